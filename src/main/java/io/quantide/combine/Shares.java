package io.quantide.combine;

import io.quantide.combine.Panel.Vote;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The weights of a pool's seats at one origin: their priors, times what has been learned. */
final class Shares {
  /** How far each level takes its band's weights rather than the middle's. */
  private static final double[] OUTER =
      IntStream.range(0, Grid.SIZE)
          .mapToDouble(i -> Math.min(1, Math.abs(i - Grid.MEDIAN) / 3.0))
          .toArray();

  private final double[] priors;
  private final Anchors anchors;
  private final double[][] factors;

  /** Only a combination has a meaning with negative weights. */
  private final boolean signed;

  Shares(double[] priors, Anchors anchors, double[][] factors, boolean signed) {
    this.priors = priors;
    this.anchors = anchors;
    this.factors = factors;
    this.signed = signed;
  }

  /** The weights of the votes over all levels. They sum to 1. */
  double[] overall(Vote[] votes, int horizon) {
    double[] row = anchors.interpolate(factors, horizon);
    double[] weights = new double[votes.length];
    for (int band = 0; band < Grid.BANDS; band++) {
      double[] inBand = band(votes, row, band, signed);
      for (int v = 0; v < votes.length; v++) {
        weights[v] += inBand[v] / Grid.BANDS;
      }
    }
    return weights;
  }

  /** The weighted average of the votes' quantiles, with weights that pass from band to band. */
  double[] average(Vote[] votes, int horizon) {
    double[] row = anchors.interpolate(factors, horizon);
    double[] low = band(votes, row, 0, false);
    double[] middle = band(votes, row, 1, false);
    double[] high = band(votes, row, 2, false);
    // Summing differences from one member keeps a value on which all agree exact.
    double[] first = votes[0].quantiles();
    double[] sums = new double[Grid.SIZE];
    for (int v = 1; v < votes.length; v++) {
      double[] quantiles = votes[v].quantiles();
      for (int i = 0; i < Grid.SIZE; i++) {
        double outer = i < Grid.MEDIAN ? low[v] : high[v];
        sums[i] += (middle[v] + OUTER[i] * (outer - middle[v])) * (quantiles[i] - first[i]);
      }
    }
    for (int i = 0; i < Grid.SIZE; i++) {
      sums[i] += first[i];
    }
    Grid.order(sums);
    return sums;
  }

  private double[] band(Vote[] votes, double[] row, int band, boolean negative) {
    double[] weights = new double[votes.length];
    double total = 0;
    for (int v = 0; v < votes.length; v++) {
      int seat = votes[v].seat();
      double weight = priors[seat] * row[band * priors.length + seat];
      weights[v] = negative || weight > 0 ? weight : 0;
      total += weights[v];
    }
    if (!(total > 0)) {
      Arrays.fill(weights, 1);
      total = votes.length;
    }
    for (int v = 0; v < votes.length; v++) {
      weights[v] /= total;
    }
    return weights;
  }
}
