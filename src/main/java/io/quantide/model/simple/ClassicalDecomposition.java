package io.quantide.model.simple;

/** Seasonal indices from the departures of a series from its centred moving average. */
public final class ClassicalDecomposition {
  private ClassicalDecomposition() {}

  /**
   * One index for each point of the season, the first being that of {@code values[0]}. Ratios
   * average 1 and differences 0. Missing values are bridged for the trend and otherwise left out.
   *
   * @param multiplicative whether to give ratios, which need positive values
   */
  public static double[] indices(double[] values, int period, boolean multiplicative) {
    double[] trend = movingAverage(bridged(values), period);
    double[] sums = new double[period];
    int[] counts = new int[period];
    for (int t = period / 2; t < values.length - period / 2; t++) {
      double departure = multiplicative ? values[t] / trend[t] : values[t] - trend[t];
      if (Double.isFinite(departure)) {
        sums[t % period] += departure;
        counts[t % period]++;
      }
    }
    double neutral = multiplicative ? 1 : 0;
    double mean = 0;
    for (int i = 0; i < period; i++) {
      sums[i] = counts[i] == 0 ? neutral : sums[i] / counts[i];
      mean += sums[i] / period;
    }
    for (int i = 0; i < period; i++) {
      sums[i] = multiplicative ? sums[i] / mean : sums[i] - mean;
    }
    return sums;
  }

  /** For an even period the window is one longer, and its two ends count half. */
  private static double[] movingAverage(double[] values, int period) {
    int half = period / 2;
    double[] averages = new double[values.length];
    double sum = 0;
    for (int last = 0; last < values.length; last++) {
      sum += values[last];
      int first = last - 2 * half;
      if (first >= 0) {
        double ends = period % 2 == 0 ? (values[first] + values[last]) / 2 : 0;
        averages[last - half] = (sum - ends) / period;
        sum -= values[first];
      }
    }
    return averages;
  }

  /** Straight lines across gaps, and level ones before the first value and after the last. */
  private static double[] bridged(double[] values) {
    double[] filled = values.clone();
    int before = -1;
    for (int t = 0; t < values.length; t++) {
      if (!Double.isNaN(values[t])) {
        double slope = before < 0 ? 0 : (values[t] - values[before]) / (t - before);
        for (int i = before + 1; i < t; i++) {
          filled[i] = values[t] - slope * (t - i);
        }
        before = t;
      }
    }
    for (int t = before + 1; before >= 0 && t < values.length; t++) {
      filled[t] = values[before];
    }
    return filled;
  }
}
