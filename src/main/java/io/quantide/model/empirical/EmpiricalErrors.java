package io.quantide.model.empirical;

import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.state.StateReader;

/** The last value, plus the quantiles of the series' past changes over as many steps. */
public final class EmpiricalErrors implements Model {
  private static final Outcomes.Design DESIGN =
      new Outcomes.Design("empirical", 1, 1, new double[] {1});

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
