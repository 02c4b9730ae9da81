package io.quantide.model.empirical;

import java.util.Arrays;

/** Evidence that a series repeats. */
final class Cycles {
  private static final int LONGEST = 48;
  private static final int WINDOW = 600;
  private static final int LEAST_REPEATS = 6;

  /** A cycle's changes must differ from those a period before by this share of the usual. */
  private static final double CLEAR = 0.85;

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
    double usual = sorted[sorted.length * 3 / 4];
    for (int lag = 2; lag <= longest; lag++) {
      if (mismatch[lag - 2] < CLEAR * usual && BETTER * mismatch[lag - 2] <= sorted[0]) {
        return lag;
      }
    }
    return 1;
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
