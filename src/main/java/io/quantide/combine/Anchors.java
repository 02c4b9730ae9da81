package io.quantide.combine;

import java.util.stream.IntStream;

/** The few horizons at which a pool learns. Between them it interpolates, and beyond them holds. */
final class Anchors {
  private final int[] steps;

  Anchors(int horizon) {
    steps = IntStream.of(1, (horizon + 3) / 4, (3 * horizon + 3) / 4).distinct().toArray();
  }

  int size() {
    return steps.length;
  }

  int step(int anchor) {
    return steps[anchor];
  }

  int last() {
    return steps[steps.length - 1];
  }

  /** The value for a horizon, from one row of a table for each anchor. */
  double[] interpolate(double[][] table, int horizon) {
    int far = 0;
    while (far < steps.length - 1 && steps[far] < horizon) {
      far++;
    }
    if (horizon >= steps[far]) {
      return table[far];
    }
    double from = Math.sqrt(steps[far - 1]);
    double share = (Math.sqrt(horizon) - from) / (Math.sqrt(steps[far]) - from);
    double[] row = new double[table[far].length];
    for (int i = 0; i < row.length; i++) {
      row[i] = table[far - 1][i] + share * (table[far][i] - table[far - 1][i]);
    }
    return row;
  }
}
