package io.quantide.combine;

import io.quantide.distribution.Levels;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.Arrays;

/**
 * Exponential weights on discounted regret in the quantile score, for each band of levels and each
 * anchor, after Berrisch and Ziel's CRPS learning (2023). As there, the regret is taken along the
 * score's gradient, which seeks the best blend rather than the best member; a member that strays
 * far from the pool pays for it; and the weights are smoothed across levels and horizons.
 */
final class OnlineWeights implements Weights {
  /** The share that a member pays of its score's excess over the gradient's estimate of it. */
  private static final double STRAYING = 0.15;

  /** The most that one actual can count, in usual scores. */
  private static final double CAP = 3;

  /** The learning rate with no penalty. */
  private static final double RATE = 2;

  /** A regret of fewer usual scores than this may well be chance, and counts for less. */
  private static final double CHANCE = 5;

  /** No weight falls below about e to minus this, so a member that was long bad can come back. */
  private static final double FLOOR = 12;

  private static final double LARGEST_EXPONENT = 100;
  private static final double OVERLAP = 0.5;
  private static final double SCALE_RATE = 0.05;

  /** The band of each of {@link Issued#SCORED}, and its share of that band. */
  private static final int[] BAND = {0, 0, 1, 2, 2};

  private static final double[] SHARE = {0.5, 0.5, 1, 0.5, 0.5};

  private final Anchors anchors;
  private final int seats;
  private final double discount;
  private final double rate;

  /** By seat, then anchor, then band: how much better the seat did than the pool. */
  private float[] regrets;

  /** By anchor: the pool's usual score, which is the unit of regret. */
  private float[] scales;

  OnlineWeights(Weighting weighting, Anchors anchors, int seats) {
    this.anchors = anchors;
    this.seats = seats;
    this.discount = weighting.discount();
    this.rate = RATE / (1 + weighting.penalty());
    this.regrets = new float[seats * anchors.size() * Grid.BANDS];
    this.scales = new float[anchors.size()];
  }

  @Override
  public int width() {
    return Issued.SCORED.length;
  }

  @Override
  public void learn(int anchor, Issued issued, double error) {
    double score = 0;
    for (int i = 0; i < width(); i++) {
      score += pinball(i, issued.pooled()[i + 1], error) / width();
    }
    double usual = scales[anchor] > 0 ? scales[anchor] : score;
    // One spike must not set the scale for long.
    scales[anchor] = (float) (usual + SCALE_RATE * (Math.min(score, 10 * usual) - usual));
    double unit = Math.max(scales[anchor], score / CAP);
    double worth = anchors.worth(anchor, OVERLAP);
    for (int v = 0; v < issued.seats().length; v++) {
      for (int band = 0; band < Grid.BANDS; band++) {
        double gain = worth * gain(issued.pooled(), issued.votes()[v], band, error, unit);
        int at = at(issued.seats()[v], anchor) + band;
        regrets[at] = (float) Math.max(-FLOOR / rate - CHANCE, discount * regrets[at] + gain);
      }
    }
  }

  private static double gain(float[] pooled, float[] vote, int band, double error, double unit) {
    double along = 0;
    double stray = 0;
    for (int i = 0; i < vote.length; i++) {
      if (BAND[i] == band) {
        double own = pooled[i + 1];
        double plain = pinball(i, own, error) - pinball(i, vote[i], error);
        double linear = error == own ? plain : slope(i, own, error) * (own - vote[i]);
        along += SHARE[i] * linear;
        stray += SHARE[i] * (linear - plain);
      }
    }
    return capped(along, unit) - capped(STRAYING * stray, unit);
  }

  /** A pool that has never erred has a unit of zero, beside which any difference is the cap. */
  private static double capped(double amount, double unit) {
    return amount == 0 ? 0 : Math.max(-CAP, Math.min(CAP, amount / unit));
  }

  private static double slope(int scored, double quantile, double actual) {
    return (actual < quantile ? 1 : 0) - Levels.STANDARD.get(Issued.SCORED[scored]);
  }

  private static double pinball(int scored, double quantile, double actual) {
    return slope(scored, quantile, actual) * (quantile - actual);
  }

  private int at(int seat, int anchor) {
    return (seat * anchors.size() + anchor) * Grid.BANDS;
  }

  @Override
  public double[][] factors() {
    double[][] factors = new double[anchors.size()][Grid.BANDS * seats];
    double[] byBand = new double[Grid.BANDS];
    for (int seat = 0; seat < seats; seat++) {
      double overall = 0;
      for (int band = 0; band < Grid.BANDS; band++) {
        byBand[band] = 0;
        for (int a = 0; a < factors.length; a++) {
          byBand[band] += regrets[at(seat, a) + band];
        }
        byBand[band] /= factors.length;
        overall += byBand[band] * (1.0 / Grid.BANDS);
      }
      for (int a = 0; a < factors.length; a++) {
        int at = at(seat, a);
        double byAnchor = ((double) regrets[at] + regrets[at + 1] + regrets[at + 2]) * (1.0 / 3);
        for (int band = 0; band < Grid.BANDS; band++) {
          double regret = (regrets[at + band] + byBand[band] + byAnchor + overall) / 4;
          factors[a][band * seats + seat] = regret == 0 ? 1 : factor(regret);
        }
      }
    }
    return factors;
  }

  private double factor(double regret) {
    double credible = Math.abs(regret) / (Math.abs(regret) + CHANCE);
    return StrictMath.exp(Math.min(rate * regret * credible, LARGEST_EXPONENT));
  }

  @Override
  public void forget(int seat) {
    Arrays.fill(regrets, at(seat, 0), at(seat + 1, 0), 0);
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
