package io.quantide.combine;

import io.quantide.model.ModelContext;

/**
 * What kind of series a history is.
 *
 * @param length how many values were observed
 * @param season the main season, or 1
 * @param zeros the share of zeros among the latest values, or 0 if any value is negative
 */
record Traits(int length, int season, double zeros) {
  private static final int RECENT = 200;

  static Traits of(double[] history, ModelContext context) {
    int length = 0;
    int zeros = 0;
    boolean negative = false;
    for (int t = history.length - 1; t >= 0; t--) {
      if (!Double.isNaN(history[t])) {
        zeros += length++ < RECENT && history[t] == 0 ? 1 : 0;
        negative |= history[t] < 0;
      }
    }
    double share = negative || zeros == 0 ? 0 : (double) zeros / Math.min(length, RECENT);
    return new Traits(length, context.season(), share);
  }

  /** Zero is a usual value, so a value far from it is no outlier. */
  boolean sparse() {
    return zeros >= 0.25;
  }

  /** Long enough for models that rest on the series' own errors rather than on a law. */
  boolean ample() {
    return length >= 150;
  }
}
