package io.quantide.combine;

import io.quantide.combine.Panel.Vote;
import java.util.stream.IntStream;

/** The weights of one step's votes in each band of levels, and over all. Each set sums to 1. */
record Blend(double[] low, double[] middle, double[] high, double[] overall) {
  /** How far each level takes its tail's weights rather than the middle's. */
  private static final double[] OUTER =
      IntStream.range(0, Grid.SIZE)
          .mapToDouble(i -> Math.min(1, Math.abs(i - Grid.MEDIAN) / 3.0))
          .toArray();

  /** The weighted average of the votes' quantiles. */
  double[] average(Vote[] votes) {
    // Summing differences from one member keeps a value on which all agree exact.
    double[] first = votes[0].quantiles();
    double[] sums = new double[Grid.SIZE];
    for (int v = 1; v < votes.length; v++) {
      double[] quantiles = votes[v].quantiles();
      double central = middle[v];
      double down = low[v] - central;
      double up = high[v] - central;
      for (int i = 0; i < Grid.SIZE; i++) {
        sums[i] += (central + OUTER[i] * (i < Grid.MEDIAN ? down : up)) * (quantiles[i] - first[i]);
      }
    }
    for (int i = 0; i < Grid.SIZE; i++) {
      sums[i] += first[i];
    }
    Grid.order(sums);
    return sums;
  }
}
