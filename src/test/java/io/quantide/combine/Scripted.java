package io.quantide.combine;

import io.quantide.distribution.Distribution;
import io.quantide.distribution.Normal;
import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.model.Residuals;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/** A model whose forecast of each step, counted from 0, is set in advance. */
record Scripted(String expression, IntFunction<Distribution> script, double[] errors)
    implements Model {

  Scripted(String expression, IntFunction<Distribution> script) {
    this(expression, script, new double[0]);
  }

  static Scripted normal(String name, double mean, double sd) {
    return new Scripted(name, step -> new Normal(mean, sd));
  }

  @Override
  public FittedModel fit(double[] history, ModelContext context) {
    return new Fitted(this, history.length);
  }

  @Override
  public FittedModel restore(StateReader in, ModelContext context) {
    return new Fitted(this, in.readInt());
  }

  private static final class Fitted implements FittedModel {
    private final Scripted model;
    private int next;

    Fitted(Scripted model, int next) {
      this.model = model;
      this.next = next;
    }

    @Override
    public void update(double value) {
      next++;
    }

    @Override
    public FittedModel refit(double[] history) {
      return this;
    }

    @Override
    public FittedModel reselect(double[] history) {
      return this;
    }

    @Override
    public Distribution[] forecast(int horizon) {
      Distribution[] steps = new Distribution[horizon];
      Arrays.setAll(steps, i -> model.script().apply(next + i));
      return steps;
    }

    @Override
    public void simulate(double[] shocks, SplittableRandom random, double[] path) {
      Distribution[] steps = forecast(path.length);
      Arrays.setAll(path, i -> steps[i].mean() + Math.sqrt(steps[i].variance()) * shocks[i]);
    }

    @Override
    public Residuals residuals() {
      return new Residuals(model.errors(), model.errors());
    }

    @Override
    public String form() {
      return model.expression();
    }

    @Override
    public void write(StateWriter out) {
      out.writeInt(next);
    }
  }
}
