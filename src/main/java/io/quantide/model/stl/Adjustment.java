package io.quantide.model.stl;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Seasonal adjustment by several seasons, shortest first, each fitted to what the last left (after
 * MSTL: Bandara, Hyndman and Bergmeir, 2021).
 *
 * @param periods the candidates
 */
record Adjustment(List<Integer> periods, boolean robust) {
  /** A fit reads this many cycles of the longest season, but no fewer steps than this. */
  private static final int CYCLES = 16;

  private static final int STEPS = 2048;

  /** A copy of the part of the history that a fit reads. */
  double[] window(double[] history) {
    long longest = periods.stream().mapToLong(Integer::longValue).max().orElse(0);
    int length = (int) Math.min(history.length, Math.max(STEPS, CYCLES * longest));
    return Arrays.copyOfRange(history, history.length - length, history.length);
  }

  /** Returns the seasons that the values show, and subtracts them in place. */
  List<Season> extract(double[] values) {
    List<Season> seasons = new ArrayList<>();
    for (int period : periods.stream().sorted().distinct().toList()) {
      SeasonSearch.extract(values, period, robust).ifPresent(seasons::add);
    }
    return seasons;
  }
}
