package io.quantide.model.simple;

import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.SplittableRandom;

/** Forecasts the average of the history, with variance σ²(1 + 1/n). */
public final class Mean implements Model {
  @Override
  public FittedModel fit(double[] history, ModelContext context) {
    return new Fit().refit(history);
  }

  @Override
  public FittedModel restore(StateReader in, ModelContext context) {
    Fit fit = new Fit();
    fit.count = in.readLong();
    fit.average = in.readDouble();
    fit.squares = in.readDouble();
    return fit;
  }

  @Override
  public String expression() {
    return "mean";
  }

  private static final class Fit extends RunningFit {
    private long count;
    private double average;
    private double squares;

    @Override
    RunningFit blank() {
      return new Fit();
    }

    /** Welford's recurrence, which a large offset does not upset. */
    @Override
    void learn(double value) {
      if (!Double.isNaN(value)) {
        double error = value - average;
        average += error / (double) ++count;
        squares += error * (value - average);
      }
    }

    @Override
    double mean(int ahead) {
      return count == 0 ? Double.NaN : average;
    }

    @Override
    double variance(int ahead) {
      return unitVariance() * nextVarianceRatio();
    }

    @Override
    double nextVarianceRatio() {
      return 1 + 1 / (double) count;
    }

    @Override
    double unitVariance() {
      return count < 2 ? guessedVariance(average) : squares / (double) (count - 1);
    }

    /** Each step revises the average, so that the steps share the error in it. */
    @Override
    public void simulate(double[] shocks, SplittableRandom random, double[] path) {
      double centre = average;
      for (int i = 0; i < path.length; i++) {
        double seen = (double) count + i;
        path[i] = centre + Math.sqrt(unitVariance() * (1 + 1 / seen)) * shocks[i];
        centre += (path[i] - centre) / (seen + 1);
      }
    }

    @Override
    public String form() {
      return "MEAN";
    }

    @Override
    public void write(StateWriter out) {
      out.writeLong(count);
      out.writeDouble(average);
      out.writeDouble(squares);
    }
  }
}
