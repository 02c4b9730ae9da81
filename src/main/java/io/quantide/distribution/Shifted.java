package io.quantide.distribution;

/** The distribution of shift + scale·X, for a positive scale. */
record Shifted(Distribution inner, double shift, double scale) implements Distribution {
  @Override
  public double cdf(double x) {
    return inner.cdf((x - shift) / scale);
  }

  @Override
  public double cdfBelow(double x) {
    return inner.cdfBelow((x - shift) / scale);
  }

  @Override
  public double quantile(double p) {
    return shift + scale * inner.quantile(p);
  }

  @Override
  public double mean() {
    return shift + scale * inner.mean();
  }

  @Override
  public double variance() {
    return scale * scale * inner.variance();
  }

  @Override
  public double crps(double actual) {
    return scale * inner.crps((actual - shift) / scale);
  }
}
