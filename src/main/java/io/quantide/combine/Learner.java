package io.quantide.combine;

import io.quantide.state.Page;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A pool's forecasts that await their actuals, and the weights and calibration learned so far. */
final class Learner {
  private static final double[][] STALE = new double[0][];

  private final Recipe recipe;
  private final Anchors anchors;
  private final @Nullable Weights weights;
  private final Calibration calibration;

  /** One page for each of the latest origins, holding an {@link Issued} for each anchor. */
  private final @Nullable Page[] pending;

  private int cursor;

  /** As {@link Weights#factors}; stored only if smoothing makes them depend on their own past. */
  private double[][] factors = STALE;

  Learner(Recipe recipe, int horizon) {
    this.recipe = recipe;
    this.anchors = new Anchors(horizon);
    Weighting weighting = recipe.weighting();
    this.weights =
        switch (weighting.method()) {
          case EQUAL, FIXED -> null;
          case ONLINE -> new OnlineWeights(weighting, anchors, recipe.seats());
          default -> new ErrorWeights(weighting, anchors.size(), recipe.seats());
        };
    this.calibration = new Calibration(anchors);
    this.pending = new Page[recipe.learns() ? anchors.last() : 0];
  }

  void read(StateReader in) {
    if (weights != null) {
      weights.read(in);
    }
    calibration.read(in);
    if (smooths()) {
      factors = new double[anchors.size()][];
      Arrays.setAll(factors, a -> in.readDoubles());
    }
    cursor = in.readInt();
    for (int i = 0; i < pending.length; i++) {
      pending[i] = in.readBoolean() ? in.readPage() : null;
    }
  }

  void write(StateWriter out) {
    if (weights != null) {
      weights.write(out);
    }
    calibration.write(out);
    for (int a = 0; a < anchors.size() && smooths(); a++) {
      out.writeDoubles(factors()[a]);
    }
    out.writeInt(cursor);
    for (Page page : pending) {
      out.writeBoolean(page != null);
      if (page != null) {
        out.writePage(page);
      }
    }
  }

  Anchors anchors() {
    return anchors;
  }

  double[][] stretches() {
    return calibration.stretches();
  }

  double[][] factors() {
    if (factors.length == 0) {
      factors = estimate();
    }
    return factors;
  }

  private double[][] estimate() {
    if (weights != null) {
      return weights.factors();
    }
    double[][] ones = new double[anchors.size()][Grid.BANDS * recipe.seats()];
    for (double[] row : ones) {
      Arrays.fill(row, 1);
    }
    return ones;
  }

  private boolean smooths() {
    return recipe.weighting().smoothing() > 0;
  }

  private int width() {
    return weights == null ? 0 : weights.width();
  }

  /** Keeps the forecast from the present origin, in place of any kept for it before. */
  void expect(Outlook outlook) {
    pending[cursor] =
        Page.of(
            out -> {
              for (int a = 0; a < anchors.size(); a++) {
                int horizon = anchors.step(a);
                Issued.write(outlook.pooled(horizon), outlook.votes(horizon), width(), out);
              }
            });
  }

  /** What was forecast for the coming step from as far back as an anchor. */
  @Nullable Issued issued(int anchor) {
    Page page = pending[Math.floorMod(cursor + 1 - anchors.step(anchor), pending.length)];
    if (page == null) {
      return null;
    }
    StateReader in = page.open();
    for (int a = 0; a < anchor; a++) {
      Issued.skip(width(), in);
    }
    return Issued.read(width(), in);
  }

  /** Learns from the coming step's actual, which may be missing, and moves on to that origin. */
  void learn(double actual) {
    if (!Double.isNaN(actual)) {
      double[][] before = smooths() ? factors() : factors;
      for (int a = 0; a < anchors.size(); a++) {
        Issued issued = issued(a);
        if (issued != null && issued.canJudge(actual - issued.centre())) {
          learn(a, issued, actual - issued.centre());
        }
      }
      factors = smooths() ? smooth(before, estimate()) : STALE;
    }
    cursor = (cursor + 1) % pending.length;
  }

  private void learn(int anchor, Issued issued, double error) {
    if (weights != null) {
      weights.learn(anchor, issued, error);
    }
    if (recipe.calibrated()) {
      calibration.learn(anchor, issued, error);
    }
  }

  private double[][] smooth(double[][] before, double[][] now) {
    double kept = recipe.weighting().smoothing();
    for (int a = 0; a < now.length; a++) {
      for (int i = 0; i < now[a].length; i++) {
        now[a][i] += kept * (before[a][i] - now[a][i]);
      }
    }
    return now;
  }

  void forget(int seat) {
    if (weights != null) {
      weights.forget(seat);
      trim();
    }
  }

  /** Drops the factors, unless they cannot be worked out again. */
  void trim() {
    factors = smooths() ? factors : STALE;
  }
}
