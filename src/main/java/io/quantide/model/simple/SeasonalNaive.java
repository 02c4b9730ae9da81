package io.quantide.model.simple;

import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.state.StateReader;

/**
 * Forecasts the latest value at the same point of the main season. Until a whole season has passed,
 * and for a point never observed, it is {@link Naive}. One value is enough to fit it.
 */
public final class SeasonalNaive implements Model {
  @Override
  public FittedModel fit(double[] history, ModelContext context) {
    int season = context.season();
    return (season == 1 ? new RandomWalk() : new SeasonalWalk(season)).refit(history);
  }

  @Override
  public FittedModel restore(StateReader in, ModelContext context) {
    return context.season() == 1 ? RandomWalk.read(in) : SeasonalWalk.read(in);
  }

  @Override
  public String expression() {
    return "snaive";
  }
}
