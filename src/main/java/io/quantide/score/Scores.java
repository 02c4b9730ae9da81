package io.quantide.score;

import io.quantide.distribution.Distribution;

/** The scoring rules. The CRPS is {@link Distribution#crps}. */
public final class Scores {
  private Scores() {}

  /** Twice the pinball loss, so that at the median it is the absolute error. */
  public static double quantileScore(double level, double quantile, double actual) {
    return actual < quantile
        ? 2 * (1 - level) * (quantile - actual)
        : 2 * level * (actual - quantile);
  }

  /** The mean quantile score over the levels. */
  public static double quantileScore(double[] levels, double[] quantiles, double actual) {
    double sum = 0;
    for (int i = 0; i < levels.length; i++) {
      sum += quantileScore(levels[i], quantiles[i], actual);
    }
    return sum / levels.length;
  }

  /** For a (1 − α) interval: its width, plus 2/α times the distance by which it missed. */
  public static double winkler(double alpha, double lower, double upper, double actual) {
    return upper - lower + 2 / alpha * Math.max(0, Math.max(lower - actual, actual - upper));
  }

  /** The probability integral transform. At an atom it is the middle of the jump. */
  public static double pit(Distribution forecast, double actual) {
    return (forecast.cdfBelow(actual) + forecast.cdf(actual)) / 2;
  }

  /** The share of the baseline's score that is saved, or NaN if the baseline never erred. */
  public static double skill(double score, double baseline) {
    return baseline > 0 ? 1 - score / baseline : Double.NaN;
  }
}
