package io.quantide.combine;

import io.quantide.distribution.Distribution;
import io.quantide.distribution.Levels;

/** Places in an array of quantiles at {@link Levels#STANDARD}. */
final class Grid {
  static final int SIZE = Levels.STANDARD.size();
  static final int MEDIAN = SIZE / 2;

  /** The bounds of the 80% and 95% intervals lie this many places from the median. */
  static final int TO_80 = 4;

  static final int TO_95 = 6;

  /** The lower tail, the middle and the upper tail may be weighted differently. */
  static final int BANDS = 3;

  private Grid() {}

  static double[] quantiles(Distribution distribution) {
    return Levels.STANDARD.quantilesOf(distribution);
  }

  /** Undoes any crossing, outward from the median. */
  static void order(double[] quantiles) {
    for (int i = 1; i <= MEDIAN; i++) {
      int up = MEDIAN + i;
      int down = MEDIAN - i;
      quantiles[up] = quantiles[up] < quantiles[up - 1] ? quantiles[up - 1] : quantiles[up];
      quantiles[down] =
          quantiles[down] > quantiles[down + 1] ? quantiles[down + 1] : quantiles[down];
    }
  }
}
