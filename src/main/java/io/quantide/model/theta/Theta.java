package io.quantide.model.theta;

import io.quantide.model.FitException;
import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.state.StateReader;
import java.util.Arrays;

/**
 * Simple exponential smoothing with a drift of half the least-squares slope, which Hyndman and
 * Billah (2003) showed the Theta method to be. A season that the history shows is taken out first.
 */
public final class Theta implements Model {
  private static final int VALUES_NEEDED = 4;

  /** The normal quantile for a two-sided test at 90%. */
  private static final double CRITICAL = 1.6448536269514722;

  @Override
  public FittedModel fit(double[] history, ModelContext context) {
    return select(history, context.season());
  }

  @Override
  public FittedModel restore(StateReader in, ModelContext context) {
    return FittedTheta.read(in, context.season());
  }

  @Override
  public String expression() {
    return "theta";
  }

  static FittedTheta select(double[] history, int season) {
    double[] values = usable(history);
    return FittedTheta.fit(values, season, seasonal(values, season), Double.NaN);
  }

  /** The history from its first value on. */
  static double[] usable(double[] history) {
    int observed = observed(history);
    if (observed < VALUES_NEEDED) {
      throw new FitException(
          FitException.Kind.TOO_SHORT,
          "theta needs " + VALUES_NEEDED + " values, and has " + observed);
    }
    int first = 0;
    while (Double.isNaN(history[first])) {
      first++;
    }
    return Arrays.copyOfRange(history, first, history.length);
  }

  static int observed(double[] values) {
    int count = 0;
    for (double value : values) {
      count += Double.isNaN(value) ? 0 : 1;
    }
    return count;
  }

  /** Whether the autocorrelation one season apart is significant, by Bartlett's formula. */
  private static boolean seasonal(double[] values, int season) {
    int observed = observed(values);
    if (season == 1 || observed <= 2 * season) {
      return false;
    }
    double mean = Arrays.stream(values).filter(y -> !Double.isNaN(y)).sum() / observed;
    double[] centred = Arrays.stream(values).map(y -> Double.isNaN(y) ? 0 : y - mean).toArray();
    double total = product(centred, 0);
    double correlation = product(centred, season) / total;
    double allowance = observed * correlation * correlation / (CRITICAL * CRITICAL) - 1;
    for (int lag = 1; lag < season && allowance > 0; lag++) {
      double shorter = product(centred, lag) / total;
      allowance -= 2 * shorter * shorter;
    }
    return allowance > 0;
  }

  private static double product(double[] values, int lag) {
    double sum = 0;
    for (int t = lag; t < values.length; t++) {
      sum += values[t] * values[t - lag];
    }
    return sum;
  }
}
