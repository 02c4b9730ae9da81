package io.quantide.model.simple;

import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.state.StateReader;

/** Forecasts the latest value, as a random walk. One value is enough to fit it. */
public final class Naive implements Model {
  @Override
  public FittedModel fit(double[] history, ModelContext context) {
    return new RandomWalk().refit(history);
  }

  @Override
  public FittedModel restore(StateReader in, ModelContext context) {
    return RandomWalk.read(in);
  }

  @Override
  public String expression() {
    return "naive";
  }
}
