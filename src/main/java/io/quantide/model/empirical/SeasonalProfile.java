package io.quantide.model.empirical;

import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.state.StateReader;

/**
 * A median regression, direct for each horizon, on the series' smoothed levels and seasonal
 * profiles and on how far it now stands from them. Its errors give the quantiles.
 */
public final class SeasonalProfile implements Model {
  @Override
  public FittedModel fit(double[] history, ModelContext context) {
    return ProfileFit.fit(history, context);
  }

  @Override
  public FittedModel restore(StateReader in, ModelContext context) {
    return FittedProfile.read(in, context);
  }

  @Override
  public String expression() {
    return "profile";
  }
}
