package io.quantide.combine;

import io.quantide.combine.Panel.Vote;
import java.util.Arrays;

/** The weights of a pool's seats at one origin: their priors, times what has been learned. */
final class Shares {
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

  Blend at(Vote[] votes, int horizon) {
    double[][] bands = new double[Grid.BANDS][];
    double[] overall = new double[votes.length];
    for (int band = 0; band < Grid.BANDS; band++) {
      bands[band] = band(votes, horizon, band);
      for (int v = 0; v < votes.length; v++) {
        overall[v] += bands[band][v] * (1.0 / Grid.BANDS);
      }
    }
    return new Blend(bands[0], bands[1], bands[2], overall);
  }

  private double[] band(Vote[] votes, int horizon, int band) {
    double[] weights = new double[votes.length];
    double total = 0;
    for (int v = 0; v < votes.length; v++) {
      int seat = votes[v].seat();
      double weight = priors[seat] * anchors.between(factors, horizon, band * priors.length + seat);
      weights[v] = signed || weight > 0 ? weight : 0;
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
