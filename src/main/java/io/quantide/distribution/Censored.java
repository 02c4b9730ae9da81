package io.quantide.distribution;

/** A distribution whose mass beyond each bound has moved onto that bound. */
record Censored(Distribution inner, double lower, double upper) implements Distribution {
  private static final double ROOT_TWO = Math.sqrt(2);

  private double clamp(double x) {
    return x < lower ? lower : x > upper ? upper : x;
  }

  /** Clamps the values in place. */
  double[] clamp(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = clamp(values[i]);
    }
    return values;
  }

  @Override
  public double cdf(double x) {
    return x < lower ? 0 : x >= upper ? 1 : inner.cdf(x);
  }

  @Override
  public double cdfBelow(double x) {
    return x <= lower ? 0 : x > upper ? 1 : inner.cdfBelow(x);
  }

  @Override
  public double quantile(double p) {
    return clamp(inner.quantile(p));
  }

  @Override
  public double[] quantiles(double[] levels) {
    return clamp(inner.quantiles(levels));
  }

  @Override
  public double mean() {
    return clamp(inner.mean() + areaBelow(false) - areaAbove(false));
  }

  @Override
  public double variance() {
    return Quadrature.variance(this);
  }

  /** The CRPS is ∫(F − 1{x ≥ y})², and censoring removes the part beyond the bounds. */
  @Override
  public double crps(double actual) {
    double inside = clamp(actual);
    return Math.abs(actual - inside)
        + Math.max(0, inner.crps(inside) - areaBelow(true) - areaAbove(true));
  }

  /** The integral of the inner F, or of F², below the lower bound. */
  private double areaBelow(boolean squared) {
    if (lower == Double.NEGATIVE_INFINITY) {
      return 0;
    }
    if (inner instanceof Normal normal) {
      return normalArea(lower - normal.mean(), normal.sd(), squared);
    }
    return inner instanceof QuantileGrid grid
        ? grid.areaBelow(lower, squared)
        : Quadrature.areaBelow(inner, lower, squared);
  }

  private double areaAbove(boolean squared) {
    if (upper == Double.POSITIVE_INFINITY) {
      return 0;
    }
    if (inner instanceof Normal normal) {
      return normalArea(normal.mean() - upper, normal.sd(), squared);
    }
    return inner instanceof QuantileGrid grid
        ? grid.areaAbove(upper, squared)
        : Quadrature.areaAbove(inner, upper, squared);
  }

  /** ∫Φ = zΦ + φ, and ∫Φ² = zΦ² + 2φΦ − Φ(√2·z)/√π. */
  private static double normalArea(double reach, double sd, boolean squared) {
    if (sd == 0) {
      return Math.max(reach, 0);
    }
    double z = reach / sd;
    double cdf = Gaussian.cdf(z);
    double pdf = Gaussian.pdf(z);
    if (!squared) {
      return reach * cdf + sd * pdf;
    }
    return reach * cdf * cdf
        + sd * (2 * pdf * cdf - Gaussian.cdf(ROOT_TWO * z) * Normal.INVERSE_ROOT_PI);
  }
}
