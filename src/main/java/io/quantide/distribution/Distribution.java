package io.quantide.distribution;

/** An immutable distribution on the real line. It may have atoms. */
public interface Distribution {
  /** P(X ≤ x). */
  double cdf(double x);

  /** P(X &lt; x), which differs from {@link #cdf} at an atom. */
  double cdfBelow(double x);

  /** The least x with P(X ≤ x) ≥ p, for p strictly between 0 and 1. */
  double quantile(double p);

  /** The quantiles at increasing levels. */
  default double[] quantiles(double[] levels) {
    double[] values = new double[levels.length];
    for (int i = 0; i < levels.length; i++) {
      values[i] = quantile(levels[i]);
    }
    return values;
  }

  double mean();

  double variance();

  /** The continuous ranked probability score: the quantile score integrated over all levels. */
  double crps(double actual);
}
