package io.quantide.model.empirical;

import java.util.Arrays;

/** Evidence that a series repeats. */
final class Cycles {
  private static final int LONGEST = 48;
  private static final int WINDOW = 600;
  private static final int LEAST_REPEATS = 6;

  /** A cycle's changes must match those a period before better by so many standard errors. */
  private static final double CLEAR = 4;

  /** A multiple of a period must beat it by this factor. */
  private static final double BETTER = 0.93;

  private Cycles() {}

  /**
   * The period of a short cycle, such as a scheduled job leaves in a metric, or 1 if none shows.
   */
  static int shortest(double[] history) {
    int from = Math.max(0, history.length - WINDOW);
    int longest = Math.min(LONGEST, (history.length - from) / LEAST_REPEATS);
    if (longest < 4) {
      return 1;
    }
    double[] mismatch = new double[longest - 1];
    for (int lag = 2; lag <= longest; lag++) {
      mismatch[lag - 2] = mismatch(history, from + longest + 1, lag);
    }
    double[] sorted = mismatch.clone();
    Arrays.sort(sorted);
    double margin = CLEAR / Math.sqrt(history.length - from - longest);
    if (!(sorted[0] < Math.max(0.3, 1 - margin) * sorted[sorted.length * 3 / 4])) {
      return 1;
    }
    int best = 2;
    while (mismatch[best - 2] != sorted[0]) {
      best++;
    }
    int period = 2;
    while (best % period != 0 || !(BETTER * mismatch[period - 2] <= sorted[0])) {
      period++;
    }
    return period;
  }

  /**
   * Whether changes over {@code span} steps tend to go the way that they went a period before, by
   * two standard errors of a sign test.
   */
  static boolean shows(double[] history, int period, int span) {
    double agreement = 0;
    int count = 0;
    for (int t = period + span; t < history.length; t++) {
      double now = Math.signum(history[t] - history[t - span]);
      double then = Math.signum(history[t - period] - history[t - period - span]);
      if (Math.abs(now * then) == 1) {
        agreement += now * then;
        count++;
      }
    }
    // Overlapping changes are worth fewer independent ones.
    return agreement > Math.max(0.08 * count, 2 * Math.sqrt(count * Math.sqrt(span)));
  }

  private static double mismatch(double[] y, int from, int lag) {
    double sum = 0;
    int count = 0;
    for (int t = from; t < y.length; t++) {
      double gap = Math.abs((y[t] - y[t - 1]) - (y[t - lag] - y[t - lag - 1]));
      if (!Double.isNaN(gap)) {
        sum += gap;
        count++;
      }
    }
    return sum / count;
  }
}
