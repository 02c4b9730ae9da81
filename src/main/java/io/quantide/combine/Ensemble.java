package io.quantide.combine;

import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.model.arima.Arima;
import io.quantide.model.empirical.Analogues;
import io.quantide.model.empirical.EmpiricalErrors;
import io.quantide.model.empirical.RecentQuantiles;
import io.quantide.model.empirical.SeasonalProfile;
import io.quantide.model.ets.Ets;
import io.quantide.model.intermittent.Intermittent;
import io.quantide.model.theta.Theta;
import io.quantide.state.StateReader;
import java.util.List;

/**
 * The default model: a calibrated average of the quantiles of those members that suit the series,
 * with weights learned from their scores.
 */
public final class Ensemble implements Model {
  private static final Ensemble AUTO =
      new Ensemble(
          List.of(
              new Candidate(Ets.auto(), t -> t.sparse() ? 0.1 : 1),
              new Candidate(Arima.auto(), t -> t.ample() || t.sparse() ? 0 : 1),
              new Candidate(new Theta(), t -> t.ample() ? 0 : t.sparse() ? 0.1 : 1),
              new Candidate(new Intermittent(), t -> t.sparse() ? 3 : 0),
              new Candidate(new RecentQuantiles(), t -> t.ample() || t.length() < 8 ? 1 : 0),
              new Candidate(new EmpiricalErrors(), t -> t.length() < 8 ? 1 : 0),
              new Candidate(new Analogues(), t -> t.ample() ? 1 : 0),
              new Candidate(new SeasonalProfile(), t -> t.ample() ? 2 : 0)));

  private final Recipe recipe;

  Ensemble(List<Candidate> candidates) {
    recipe =
        new Recipe(Rule.QUANTILE_MIXTURE, candidates, Weighting.named("online"), true, true, true);
  }

  public static Model auto() {
    return AUTO;
  }

  @Override
  public FittedModel fit(double[] history, ModelContext context) {
    return FittedPool.fit(recipe, history, context);
  }

  @Override
  public FittedModel restore(StateReader in, ModelContext context) {
    return FittedPool.read(recipe, in, context);
  }

  @Override
  public String expression() {
    return "ensemble";
  }
}
