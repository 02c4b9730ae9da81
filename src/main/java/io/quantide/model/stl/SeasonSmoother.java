package io.quantide.model.stl;

import org.jspecify.annotations.Nullable;

/** The inner loop of STL for one season (Cleveland, Cleveland, McRae and Terpenning, 1990). */
final class SeasonSmoother {
  private final int length;
  private final int period;
  private final Loess shortSubseries;
  private final Loess longSubseries;
  private final Loess lowPass;
  private final Loess trendSmoother;

  /** The smoothed subseries, with one more cycle at each end. */
  private final double[] cycles;

  private final double[] work;
  private final double[] subseries;
  private final double[] subseriesWeights;
  private final double[] smoothed;

  /**
   * @param window how many cycles each seasonal value draws on; odd
   */
  SeasonSmoother(int length, int period, int window, boolean exact) {
    this.length = length;
    this.period = period;
    int count = length / period;
    shortSubseries = new Loess(count, window, false, exact);
    longSubseries = new Loess(count + 1, window, false, exact);
    lowPass = new Loess(length, period | 1, true, exact);
    trendSmoother = new Loess(length, trendWindow(period, window), true, exact);
    cycles = new double[length + 2 * period];
    work = new double[cycles.length];
    subseries = new double[count + 1];
    subseriesWeights = new double[count + 1];
    smoothed = new double[count + 1];
  }

  /** The shortest window at which the trend does not compete with the season. */
  static int trendWindow(int period, int window) {
    return (int) Math.ceil(1.5 * period / (1 - 1.5 / window)) | 1;
  }

  /** Estimates the season given the trend, then the trend given the season. */
  void pass(double[] values, double @Nullable [] weights, double[] trend, double[] seasonal) {
    for (int phase = 0; phase < period; phase++) {
      smoothSubseries(phase, values, weights, trend);
    }
    movingAverage(cycles, cycles.length, period, work);
    movingAverage(work, length + period + 1, period, work);
    movingAverage(work, length + 2, 3, work);
    lowPass.smooth(work, null, seasonal);
    for (int t = 0; t < length; t++) {
      seasonal[t] = cycles[period + t] - seasonal[t];
      work[t] = values[t] - seasonal[t];
    }
    trendSmoother.smooth(work, weights, trend);
  }

  private void smoothSubseries(
      int phase, double[] values, double @Nullable [] weights, double[] trend) {
    int count = 0;
    for (int t = phase; t < length; t += period) {
      subseriesWeights[count] = weights == null ? 1 : weights[t];
      subseries[count++] = values[t] - trend[t];
    }
    Loess loess = count == subseries.length ? longSubseries : shortSubseries;
    double[] own = weights == null ? null : subseriesWeights;
    loess.smooth(subseries, own, smoothed);
    cycles[phase] = loess.before(subseries, own, smoothed[0]);
    for (int k = 0; k < count; k++) {
      cycles[phase + (k + 1) * period] = smoothed[k];
    }
    cycles[phase + (count + 1) * period] = loess.after(subseries, own, smoothed[count - 1]);
  }

  /** Writes the {@code count − width + 1} means, in place if need be. */
  static void movingAverage(double[] values, int count, int width, double[] out) {
    double share = 1.0 / width;
    double sum = 0;
    for (int t = 0; t < width; t++) {
      sum += values[t];
    }
    for (int t = 0; t + width < count; t++) {
      double change = values[t + width] - values[t];
      out[t] = sum * share;
      sum += change;
    }
    out[count - width] = sum * share;
  }
}
