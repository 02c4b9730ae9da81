package io.quantide.model.empirical;

import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.state.StateReader;

/**
 * The quantiles of what followed whenever the series stood at about its present level. So a burst
 * may be expected to fade, and a quiet spell to last, each with a spread and skew of its own.
 */
public final class Analogues implements Model {
  private static final Outcomes.Design DESIGN =
      new Outcomes.Design("analogues", 0.25, 6, new double[] {0, 0.5, 1});

  @Override
  public FittedModel fit(double[] history, ModelContext context) {
    return Outcomes.fit(DESIGN, history, context.horizon());
  }

  @Override
  public FittedModel restore(StateReader in, ModelContext context) {
    return Outcomes.read(DESIGN, in, context.horizon());
  }

  @Override
  public String expression() {
    return DESIGN.name();
  }
}
