package io.quantide.model.stl;

import org.jspecify.annotations.Nullable;

/** A history as trend + season + remainder, by STL. */
final class Decomposition {
  /** Relative to the history's {@link Filled#origin}. */
  final double[] trend;

  final double[] seasonal;

  private final Filled history;
  private final int period;
  private final SeasonSmoother smoother;
  private double @Nullable [] weights;

  /**
   * Starts with both parts at 0. The history must be longer than two periods.
   *
   * @param window how many cycles each seasonal value draws on; odd
   * @param exact whether Loess is evaluated at every step instead of being interpolated
   */
  Decomposition(Filled history, int period, int window, boolean exact) {
    int length = history.values.length;
    this.history = history;
    this.period = period;
    weights = history.weights;
    trend = new double[length];
    seasonal = new double[length];
    smoother = new SeasonSmoother(length, period, window, exact);
  }

  /**
   * Starts the trend at the centred mean over one period, extended straight at both ends. One pass
   * then decomposes a line plus a fixed pattern exactly.
   */
  Decomposition startFromMovingAverage() {
    int length = trend.length;
    double[] means = new double[length - period + 1];
    SeasonSmoother.movingAverage(history.values, length, period, means);
    int last = means.length - 1;
    double firstSlope = (means[period] - means[0]) / period;
    double lastSlope = (means[last] - means[last - period]) / period;
    double centre = (period - 1) / 2.0;
    for (int t = 0; t < length; t++) {
      double at = t - centre;
      if (at <= 0) {
        trend[t] = means[0] + at * firstSlope;
      } else if (at >= last) {
        trend[t] = means[last] + (at - last) * lastSlope;
      } else {
        trend[t] = (means[t - period / 2] + means[t - (period - 1) / 2]) / 2;
      }
    }
    return this;
  }

  /**
   * Improves the parts.
   *
   * @param inner the passes at each set of weights
   * @param outer how often outliers are weighted down
   */
  Decomposition iterate(int inner, int outer) {
    for (int round = 0; round <= outer; round++) {
      if (round > 0) {
        reweight(history.medianSize(remainder()));
      }
      for (int pass = 0; pass < inner; pass++) {
        smoother.pass(history.values, weights, trend, seasonal);
      }
    }
    return this;
  }

  void reweight(double medianRemainder) {
    weights = history.robustWeights(remainder(), medianRemainder);
  }

  /** Season + remainder, NaN where the value is missing. */
  double[] detrended() {
    double[] detrended = new double[trend.length];
    for (int t = 0; t < detrended.length; t++) {
      detrended[t] = history.has(t) ? history.values[t] - trend[t] : Double.NaN;
    }
    return detrended;
  }

  /** NaN where the value is missing. */
  double[] remainder() {
    double[] remainder = detrended();
    for (int t = 0; t < remainder.length; t++) {
      remainder[t] -= seasonal[t];
    }
    return remainder;
  }

  /** The original history, with each remainder cut back to where its robust weight reaches 0. */
  double[] withoutOutliers() {
    double[] values = remainder();
    double limit = Filled.OUTLIER * history.medianSize(values);
    for (int t = 0; t < values.length; t++) {
      double remainder = Math.max(-limit, Math.min(limit, values[t]));
      values[t] = history.origin + (trend[t] + seasonal[t] + remainder);
    }
    return values;
  }
}
