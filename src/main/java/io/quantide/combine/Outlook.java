package io.quantide.combine;

import io.quantide.combine.Panel.Vote;
import io.quantide.distribution.Distribution;
import io.quantide.distribution.Levels;
import io.quantide.distribution.Mixture;
import io.quantide.distribution.Normal;
import io.quantide.distribution.QuantileGrid;
import io.quantide.model.FitException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A pool's forecast from one origin. Each step is worked out when first asked for. */
final class Outlook {
  /** Adjusts the quantiles of a step in place. */
  interface Adjustment {
    void apply(double[] quantiles, int horizon);
  }

  private final Recipe recipe;
  private final Panel panel;
  private final Shares shares;
  private final Combination combination;

  private final Adjustment finish;
  private final @Nullable Blend[] blends;
  private final double[] @Nullable [] pooled;
  private final @Nullable Distribution[] published;

  /** A calibrated pool applies {@code finish} to the pooled quantiles. */
  Outlook(Recipe recipe, Panel panel, Shares shares, Combination combination, Adjustment finish) {

    this.recipe = recipe;
    this.panel = panel;
    this.shares = shares;
    this.combination = combination;

    this.finish = finish;
    this.blends = new Blend[panel.horizon()];
    this.pooled = new double[panel.horizon()][];
    this.published = new Distribution[panel.horizon()];
  }

  int horizon() {
    return published.length;
  }

  Panel panel() {
    return panel;
  }

  Combination combination() {
    return combination;
  }

  Vote[] votes(int horizon) {
    return panel.at(horizon);
  }

  /** The weight of each of {@link #votes}, over all levels. */
  double[] weights(int horizon) {
    return blend(horizon).overall();
  }

  private Blend blend(int horizon) {
    Blend known = blends[horizon - 1];
    if (known == null) {
      known = shares.at(votes(horizon), horizon);
      blends[horizon - 1] = known;
    }
    return known;
  }

  /**
   * The quantiles before calibration. A pool that only needs them to learn its weights takes the
   * average of its members' quantiles, whatever its rule.
   */
  double[] pooled(int horizon) {
    double[] quantiles = pooled[horizon - 1];
    if (quantiles == null) {
      Vote[] votes = votes(horizon);
      boolean averaged = recipe.rule() == Rule.QUANTILE_MIXTURE || !recipe.calibrated();
      if (votes.length == 0) {
        quantiles = new double[Grid.SIZE];
      } else {
        quantiles = averaged ? blend(horizon).average(votes) : Grid.quantiles(join(horizon));
      }
      if (recipe.automatic()) {
        Doubt.widen(quantiles, votes, weights(horizon), horizon, panel.observed());
      }
      pooled[horizon - 1] = quantiles;
    }
    return quantiles;
  }

  Distribution at(int horizon) {
    Distribution step = published[horizon - 1];
    if (step == null) {
      if (votes(horizon).length == 0) {
        throw new FitException(FitException.Kind.NUMERICAL, "no member has a finite forecast");
      }
      if (recipe.calibrated()) {
        double[] quantiles = pooled(horizon).clone();
        finish.apply(quantiles, horizon);
        step = new QuantileGrid(Levels.STANDARD, quantiles);
      } else {
        step = join(horizon);
      }
      published[horizon - 1] = step;
    }
    return step;
  }

  private Distribution join(int horizon) {
    Vote[] votes = votes(horizon);
    if (votes.length == 1) {
      return votes[0].distribution();
    }
    Distribution[] parts = new Distribution[votes.length];
    Arrays.setAll(parts, v -> votes[v].distribution());
    return switch (recipe.rule()) {
      case MIXTURE -> Mixture.of(weights(horizon), parts);
      case COMBINATION -> combination.at(this, horizon);
      case QUANTILE_MIXTURE -> averageQuantiles(parts, horizon);
    };
  }

  /** Normal quantiles average to normal ones exactly, if the weights are the same at all levels. */
  private Distribution averageQuantiles(Distribution[] parts, int horizon) {
    if (recipe.weighting().method() == Weighting.Method.ONLINE
        || !Arrays.stream(parts).allMatch(Normal.class::isInstance)) {
      return new QuantileGrid(Levels.STANDARD, pooled(horizon));
    }
    double[] share = weights(horizon);
    double mean = 0;
    double sd = 0;
    for (int v = 0; v < parts.length; v++) {
      mean += share[v] * parts[v].mean();
      sd += share[v] * ((Normal) parts[v]).sd();
    }
    return new Normal(mean, sd);
  }
}
