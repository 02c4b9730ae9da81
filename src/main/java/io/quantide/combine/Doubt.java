package io.quantide.combine;

import io.quantide.combine.Panel.Vote;
import io.quantide.distribution.Levels;

/**
 * What the members leave out by taking their forms and parameters as known. It shows in how far
 * they disagree. It also falls with the length of the history, grows with the horizon, and weighs
 * most in the tails, as in Student's t.
 */
final class Doubt {
  static double DISSENT = 1.25;
  static double BODY = 1;
  static double TAILS = 1;
  static double POWER = 0.5;

  private Doubt() {}

  static void widen(double[] quantiles, Vote[] votes, double[] weights, int horizon, int observed) {
    double median = quantiles[Grid.MEDIAN];
    double dissent = 0;
    for (int v = 0; v < votes.length; v++) {
      double gap = votes[v].quantiles()[Grid.MEDIAN] - median;
      dissent += DISSENT * weights[v] * Math.abs(gap);
    }
    double doubt = 1.0 / (observed + 4);
    double body = 1 + BODY * doubt * Math.pow(horizon, POWER);
    for (int i = 0; i < Grid.SIZE; i++) {
      double z = Levels.STANDARD.z(i);
      double reach = (quantiles[i] - median) * (body + TAILS * doubt * z * z);
      quantiles[i] = median + Math.signum(z) * Math.sqrt(reach * reach + dissent * dissent * z * z);
    }
  }
}
