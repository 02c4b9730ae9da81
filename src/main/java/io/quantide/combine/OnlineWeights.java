package io.quantide.combine;

import io.quantide.distribution.Levels;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;

/**
 * Exponential weights on discounted regret in the quantile score, for each band of levels and each
 * anchor, after Berrisch and Ziel's CRPS learning (2023). As there, the regret is taken along the
 * score's gradient, which seeks the best blend rather than the best member, and the weights are
 * smoothed across levels and horizons.
 */
final class OnlineWeights implements Weights {
  /** The share of the plain difference in scores beside the gradient's, which is blind to noise. */
  static double PLAIN = 0.15;

  /** The most that one actual can count, in usual scores. */
  static double CAP = 3;

  static double RATE = 2;
  static double OVERLAP = 0.5;
  static double ACROSS_BANDS = 0.5;
  static double ACROSS_ANCHORS = 0.5;
  static double SCALE_RATE = 0.05;
  static double FLOOR = 12;
  static double DOUBT = 5;

  private static final int[] BAND = {0, 0, 1, 2, 2};
  private static final double[] SHARE = {0.5, 0.5, 1, 0.5, 0.5};

  private final Anchors anchors;
  private final int seats;
  private final double discount;
  private final double rate;

  /** By anchor, then band, then seat: how much better the seat did than the pool. */
  private float[] regrets;

  /** By anchor: the pool's usual score, which is the unit of regret. */
  private float[] scales;

  OnlineWeights(Weighting weighting, Anchors anchors, int seats) {
    this.anchors = anchors;
    this.seats = seats;
    this.discount = weighting.discount();
    this.rate = RATE / (1 + weighting.penalty());
    this.regrets = new float[anchors.size() * Grid.BANDS * seats];
    this.scales = new float[anchors.size()];
  }

  @Override
  public int width() {
    return Issued.SCORED.length;
  }

  @Override
  public void learn(int anchor, Issued issued, double error) {
    float[][] votes = issued.votes();
    double[] gains = new double[Grid.BANDS * votes.length];
    double[] curves = new double[gains.length];
    double score = 0;
    for (int i = 0; i < Issued.SCORED.length; i++) {
      double level = Levels.STANDARD.get(Issued.SCORED[i]);
      double pooled = issued.pooled()[i + 1];
      double own = pinball(level, pooled, error);
      double slope = (error < pooled ? 1 : error > pooled ? 0 : level) - level;
      score += own / Issued.SCORED.length;
      for (int v = 0; v < votes.length; v++) {
        double plain = own - pinball(level, votes[v][i], error);
        double linear = error == pooled ? plain : slope * (pooled - votes[v][i]);
        gains[BAND[i] * votes.length + v] += SHARE[i] * linear;
        curves[BAND[i] * votes.length + v] += SHARE[i] * (linear - plain);
      }
    }
    double usual = scales[anchor] > 0 ? scales[anchor] : score;
    scales[anchor] = (float) (usual + SCALE_RATE * (Math.min(score, 10 * usual) - usual));
    double unit = Math.max(scales[anchor], score / CAP);
    // Errors h steps ahead overlap, so each says less.
    double worth = 1 / (1 + OVERLAP * (Math.sqrt(anchors.step(anchor)) - 1));
    for (int band = 0; band < Grid.BANDS; band++) {
      for (int v = 0; v < votes.length; v++) {
        double gain = gains[band * votes.length + v];
        gain = gain == 0 ? 0 : Math.max(-CAP, Math.min(CAP, gain / unit));
        double curve = curves[band * votes.length + v];
        gain -= curve == 0 ? 0 : Math.min(CAP, PLAIN * curve / unit);
        int at = (anchor * Grid.BANDS + band) * seats + issued.seats()[v];
        // A floor lets a member that was long bad come back soon.
        regrets[at] = (float) Math.max(-FLOOR / rate, discount * regrets[at] + worth * gain);
      }
    }
  }

  private static double pinball(double level, double quantile, double actual) {
    return ((actual < quantile ? 1 : 0) - level) * (quantile - actual);
  }

  @Override
  public double[][] factors() {
    int row = Grid.BANDS * seats;
    double[] overall = new double[row];
    for (int at = 0; at < regrets.length; at++) {
      overall[at % row] += regrets[at] / (double) anchors.size();
    }
    double[][] factors = new double[anchors.size()][row];
    for (int a = 0; a < factors.length; a++) {
      double[] blended = factors[a];
      for (int i = 0; i < row; i++) {
        blended[i] = regrets[a * row + i] + ACROSS_ANCHORS * (overall[i] - regrets[a * row + i]);
      }
      for (int seat = 0; seat < seats; seat++) {
        double mean = (blended[seat] + blended[seats + seat] + blended[2 * seats + seat]) / 3;
        for (int i = seat; i < row; i += seats) {
          double regret = blended[i] + ACROSS_BANDS * (mean - blended[i]);
          double exponent =
              regret == 0 ? 0 : rate * regret * Math.abs(regret) / (Math.abs(regret) + DOUBT);
          blended[i] = exponent == 0 ? 1 : StrictMath.exp(Math.min(exponent, 100));
        }
      }
    }
    return factors;
  }

  @Override
  public void forget(int seat) {
    for (int at = seat; at < regrets.length; at += seats) {
      regrets[at] = 0;
    }
  }

  @Override
  public void write(StateWriter out) {
    out.writeFloats(regrets);
    out.writeFloats(scales);
  }

  @Override
  public void read(StateReader in) {
    regrets = in.readFloats();
    scales = in.readFloats();
  }
}
