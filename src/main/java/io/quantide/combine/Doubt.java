package io.quantide.combine;

import io.quantide.combine.Panel.Vote;
import io.quantide.distribution.Levels;

/**
 * What the members leave out by taking their forms and parameters as known. It shows in how far
 * they disagree. It also falls with the length of the history, grows with the horizon, and weighs
 * most in the tails, as in Student's t.
 */
final class Doubt {
  /** Turns a mean absolute deviation into a normal standard deviation. */
  private static final double TO_SD = Math.sqrt(Math.PI / 2);

  /** Keeps the widening finite at the first values. */
  private static final int IMAGINED = 4;

  private Doubt() {}

  static void widen(double[] quantiles, Vote[] votes, double[] weights, int horizon, int observed) {
    double median = quantiles[Grid.MEDIAN];
    double dissent = 0;
    for (int v = 0; v < votes.length; v++) {
      dissent += TO_SD * weights[v] * Math.abs(votes[v].quantiles()[Grid.MEDIAN] - median);
    }
    double doubt = 1.0 / (observed + IMAGINED);
    double ahead = Math.sqrt(horizon);
    for (int i = 0; i < Grid.SIZE; i++) {
      double z = Levels.STANDARD.z(i);
      double own = (quantiles[i] - median) * (1 + doubt * (ahead + z * z));
      double shared = dissent * z;
      quantiles[i] = median + Math.copySign(Math.sqrt(own * own + shared * shared), z);
    }
  }
}
