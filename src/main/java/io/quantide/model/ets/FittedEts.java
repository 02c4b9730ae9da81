package io.quantide.model.ets;

import io.quantide.distribution.Distribution;
import io.quantide.model.FittedModel;
import io.quantide.model.Residuals;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.SplittableRandom;

/** A {@link Filter} with the running variance of its errors. */
final class FittedEts implements FittedModel {
  /** A value this many times above or below its forecast is no proportional error. */
  private static final double WILD = 20;

  private final Ets model;
  private final int season;
  private final Filter filter;
  private long degreesOfFreedom;

  /** The sums of squared errors: in the series' units, and as shares of the forecast. */
  private double squares;

  private double relativeSquares;
  private Residuals residuals = Residuals.NONE;

  private FittedEts(Ets model, int season, Filter filter) {
    this.model = model;
    this.season = season;
    this.filter = filter;
  }

  /** Runs a filter that stands before the first of {@code values} to their end. */
  static FittedEts over(double[] values, Ets model, int season, Filter filter) {
    FittedEts fit = new FittedEts(model, season, filter);
    fit.degreesOfFreedom = -filter.form.estimated();
    double[] response = new double[values.length];
    double[] standardized = new double[values.length];
    for (int t = 0; t < values.length; t++) {
      if (filter.form.relative() && !filter.positive()) {
        fit.makeAdditive(); // Only around a gap: the search rules it out otherwise.
        System.arraycopy(response, 0, standardized, 0, t);
      }
      response[t] = values[t] - filter.mean();
      standardized[t] = response[t] / fit.errorSize();
      fit.learn(values[t]);
    }
    double sd = Math.sqrt(fit.variance());
    for (int t = 0; t < values.length; t++) {
      standardized[t] *= sd > 0 ? 1 / sd : 0;
    }
    fit.residuals = new Residuals(response, standardized);
    return fit;
  }

  static FittedEts read(StateReader in, Ets model, int season) {
    FittedEts fit = new FittedEts(model, season, Filter.read(in));
    fit.degreesOfFreedom = in.readLong();
    fit.squares = in.readDouble();
    fit.relativeSquares = in.readDouble();
    return fit;
  }

  @Override
  public void write(StateWriter out) {
    filter.write(out);
    out.writeLong(degreesOfFreedom);
    out.writeDouble(squares);
    out.writeDouble(relativeSquares);
  }

  private double variance() {
    return (filter.form.relative() ? relativeSquares : squares) / (double) degreesOfFreedom;
  }

  /** The next error's standard deviation, over that which {@link #variance} gives. */
  private double errorSize() {
    return Math.sqrt(filter.inflation()) * (filter.form.relative() ? filter.mean() : 1);
  }

  /** A multiplicative form turns additive when it meets what it cannot describe. */
  @Override
  public void update(double value) {
    residuals = Residuals.NONE;
    if (filter.form.relative()) {
      double mean = filter.mean();
      if (!filter.positive() || value > mean * WILD || value < mean / WILD) {
        makeAdditive();
      }
    }
    learn(value);
    if (filter.form.relative() && !filter.positive()) {
      makeAdditive();
    }
  }

  private void makeAdditive() {
    squares = Math.max(squares, relativeSquares * filter.level * filter.level);
    filter.makeAdditive();
  }

  private void learn(double value) {
    if (Double.isNaN(value)) {
      filter.skip();
      return;
    }
    double mean = filter.mean();
    double error = value - mean;
    double square = error * error / filter.inflation();
    squares += square;
    relativeSquares += filter.form.relative() ? square / (mean * mean) : 0;
    degreesOfFreedom++;
    filter.correct(error);
  }

  @Override
  public FittedModel refit(double[] history) {
    return model.refit(history, season, filter);
  }

  @Override
  public FittedModel reselect(double[] history) {
    return model.select(new Window(history), season);
  }

  @Override
  public Distribution[] forecast(int horizon) {
    return Moments.forecast(filter, variance(), horizon);
  }

  @Override
  public void simulate(double[] shocks, SplittableRandom random, double[] path) {
    Filter future = filter.copy();
    double variance = variance();
    for (int i = 0; i < path.length; i++) {
      int missed = i < filter.form.period() ? filter.seasonsMissed(i + 1) : 0;
      double inflation = future.inflation() + filter.gamma * filter.gamma * missed;
      double mean = future.mean();
      double size = filter.form.relative() ? Math.abs(mean) : 1;
      double error = size * Math.sqrt(variance * inflation) * shocks[i];
      path[i] = mean + error;
      if (error == 0 && mean == 0) {
        future.skip(); // A proportional season would divide zero by zero.
      } else {
        future.correct(error);
      }
    }
  }

  @Override
  public Residuals residuals() {
    return residuals;
  }

  @Override
  public String form() {
    return filter.form.toString();
  }
}
