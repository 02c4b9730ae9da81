package io.quantide.model.simple;

import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.SplittableRandom;

/** A change over k steps has variance kσ², whether those steps lie ahead or were missing. */
final class RandomWalk extends RunningFit {
  private double last = Double.NaN;
  private long missed;
  private long changes;
  private double squares;

  static RandomWalk read(StateReader in) {
    RandomWalk walk = new RandomWalk();
    walk.last = in.readDouble();
    walk.missed = in.readLong();
    walk.changes = in.readLong();
    walk.squares = in.readDouble();
    return walk;
  }

  @Override
  public void write(StateWriter out) {
    out.writeDouble(last);
    out.writeLong(missed);
    out.writeLong(changes);
    out.writeDouble(squares);
  }

  @Override
  RunningFit blank() {
    return new RandomWalk();
  }

  @Override
  void learn(double value) {
    if (Double.isNaN(value)) {
      missed++;
      return;
    }
    if (!Double.isNaN(last)) {
      squares += (value - last) * (value - last) / nextVarianceRatio();
      changes++;
    }
    last = value;
    missed = 0;
  }

  @Override
  double mean(int ahead) {
    return last;
  }

  @Override
  double variance(int ahead) {
    return unitVariance() * (double) (missed + ahead);
  }

  @Override
  double nextVarianceRatio() {
    return (double) (missed + 1);
  }

  @Override
  double unitVariance() {
    return changes == 0 ? guessedVariance(last) : squares / (double) changes;
  }

  @Override
  public void simulate(double[] shocks, SplittableRandom random, double[] path) {
    double sd = Math.sqrt(unitVariance());
    for (int i = 0; i < path.length; i++) {
      path[i] = i == 0 ? last + Math.sqrt(variance(1)) * shocks[0] : path[i - 1] + sd * shocks[i];
    }
  }

  @Override
  public String form() {
    return "NAIVE";
  }
}
