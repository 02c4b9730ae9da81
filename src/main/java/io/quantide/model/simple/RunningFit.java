package io.quantide.model.simple;

import io.quantide.distribution.Distribution;
import io.quantide.distribution.Normal;
import io.quantide.model.FitException;
import io.quantide.model.FittedModel;
import io.quantide.model.Residuals;

/** A method whose estimates are running sums, so that fitting is the same as updating. */
abstract class RunningFit implements FittedModel {
  private Residuals residuals = Residuals.NONE;

  /** The same method, having seen nothing. */
  abstract RunningFit blank();

  abstract void learn(double value);

  /** The mean {@code ahead} steps on, or NaN if nothing has been seen. */
  abstract double mean(int ahead);

  abstract double variance(int ahead);

  /** The variance of an error in the history is this many times {@link #unitVariance}. */
  abstract double nextVarianceRatio();

  abstract double unitVariance();

  /** A spread for want of any measured one: a quarter of the value, or 1 around zero. */
  static double guessedVariance(double value) {
    return value == 0 ? 1 : value * value / 16;
  }

  @Override
  public final void update(double value) {
    residuals = Residuals.NONE;
    learn(value);
  }

  @Override
  public final FittedModel refit(double[] history) {
    RunningFit fit = blank();
    double[] response = new double[history.length];
    double[] standardized = new double[history.length];
    for (int t = 0; t < history.length; t++) {
      response[t] = history[t] - fit.mean(1);
      standardized[t] = response[t] / Math.sqrt(fit.nextVarianceRatio());
      fit.learn(history[t]);
    }
    if (Double.isNaN(fit.mean(1))) {
      throw new FitException(FitException.Kind.TOO_SHORT, "there are no values yet");
    }
    double sd = Math.sqrt(fit.unitVariance());
    for (int t = 0; t < history.length; t++) {
      standardized[t] *= sd > 0 ? 1 / sd : 0;
    }
    fit.residuals = new Residuals(response, standardized);
    return fit;
  }

  @Override
  public final FittedModel reselect(double[] history) {
    return refit(history);
  }

  @Override
  public final Distribution[] forecast(int horizon) {
    Distribution[] steps = new Distribution[horizon];
    for (int i = 0; i < horizon; i++) {
      steps[i] = new Normal(mean(i + 1), Math.sqrt(variance(i + 1)));
    }
    return steps;
  }

  @Override
  public final Residuals residuals() {
    return residuals;
  }
}
