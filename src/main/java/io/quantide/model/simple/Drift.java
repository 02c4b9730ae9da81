package io.quantide.model.simple;

import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.SplittableRandom;

/**
 * Extends the line from the first value to the latest. The variance h steps on is hσ²(1 + h/T),
 * where T steps lie between those two values.
 */
public final class Drift implements Model {
  @Override
  public FittedModel fit(double[] history, ModelContext context) {
    return new Fit().refit(history);
  }

  @Override
  public FittedModel restore(StateReader in, ModelContext context) {
    Fit fit = new Fit();
    fit.last = in.readDouble();
    fit.missed = in.readDouble();
    fit.span = in.readDouble();
    fit.changes = in.readLong();
    fit.slope = in.readDouble();
    fit.squares = in.readDouble();
    return fit;
  }

  @Override
  public String expression() {
    return "drift";
  }

  private static final class Fit extends RunningFit {
    private double last = Double.NaN;
    private double missed;
    private double span;
    private long changes;
    private double slope;
    private double squares;

    @Override
    RunningFit blank() {
      return new Fit();
    }

    /** Welford's recurrence on the change per step, weighted by the steps that it spans. */
    @Override
    void learn(double value) {
      if (Double.isNaN(value)) {
        missed++;
        return;
      }
      if (!Double.isNaN(last)) {
        double steps = missed + 1;
        double rate = (value - last) / steps;
        double error = rate - slope;
        span += steps;
        slope += error * (steps / span);
        squares += steps * error * (rate - slope);
        changes++;
      }
      last = value;
      missed = 0;
    }

    @Override
    double mean(int ahead) {
      return last + slope * (missed + ahead);
    }

    @Override
    double variance(int ahead) {
      return unitVariance() * ratio(missed + ahead, span);
    }

    private static double ratio(double steps, double span) {
      return steps * (1 + steps / Math.max(span, 1));
    }

    @Override
    double nextVarianceRatio() {
      return ratio(missed + 1, span);
    }

    @Override
    double unitVariance() {
      if (changes < 2) {
        return changes == 0 ? guessedVariance(last) : slope * slope * span;
      }
      return Math.max(0, squares) / (double) (changes - 1);
    }

    /** Each step revises the slope, so that the steps share the error in it. */
    @Override
    public void simulate(double[] shocks, SplittableRandom random, double[] path) {
      double value = last;
      double rate = slope;
      double seen = Math.max(span, 1);
      for (int i = 0; i < path.length; i++) {
        double steps = i == 0 ? missed + 1 : 1;
        double error = Math.sqrt(unitVariance() * ratio(steps, seen)) * shocks[i];
        value += rate * steps + error;
        seen += steps;
        rate += error / seen;
        path[i] = value;
      }
    }

    @Override
    public String form() {
      return "DRIFT";
    }

    @Override
    public void write(StateWriter out) {
      out.writeDouble(last);
      out.writeDouble(missed);
      out.writeDouble(span);
      out.writeLong(changes);
      out.writeDouble(slope);
      out.writeDouble(squares);
    }
  }
}
