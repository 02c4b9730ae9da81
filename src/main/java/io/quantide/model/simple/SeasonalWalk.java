package io.quantide.model.simple;

import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.Arrays;
import java.util.SplittableRandom;

/** A random walk for each point of the season, all with one variance. */
final class SeasonalWalk extends RunningFit {
  private final RandomWalk plain;
  private final double[] last;

  /** Seasons missed since each value in {@link #last}, up to the most a byte holds. */
  private final byte[] missed;

  /** Steps since the first value. */
  private long steps;

  private long changes;
  private double squares;

  SeasonalWalk(int season) {
    this(new RandomWalk(), new double[season], new byte[season]);
    Arrays.fill(last, Double.NaN);
  }

  private SeasonalWalk(RandomWalk plain, double[] last, byte[] missed) {
    this.plain = plain;
    this.last = last;
    this.missed = missed;
  }

  static SeasonalWalk read(StateReader in) {
    long steps = in.readLong();
    long changes = in.readLong();
    double squares = in.readDouble();
    SeasonalWalk walk = new SeasonalWalk(RandomWalk.read(in), in.readDoubles(), in.readBytes());
    walk.steps = steps;
    walk.changes = changes;
    walk.squares = squares;
    return walk;
  }

  @Override
  public void write(StateWriter out) {
    out.writeLong(steps);
    out.writeLong(changes);
    out.writeDouble(squares);
    plain.write(out);
    out.writeDoubles(last);
    out.writeBytes(missed);
  }

  @Override
  RunningFit blank() {
    return new SeasonalWalk(last.length);
  }

  @Override
  void learn(double value) {
    if (steps == 0 && Double.isNaN(value)) {
      return;
    }
    plain.learn(value);
    int slot = slot(1);
    steps++;
    if (Double.isNaN(value)) {
      missed[slot] = (byte) Math.min(missed[slot] + 1, Byte.MAX_VALUE);
      return;
    }
    if (!Double.isNaN(last[slot])) {
      double change = value - last[slot];
      squares += change * change / (missed[slot] + 1);
      changes++;
    }
    last[slot] = value;
    missed[slot] = 0;
  }

  private boolean seasonal() {
    return steps >= last.length;
  }

  private int slot(int ahead) {
    return (int) ((steps + ahead - 1) % last.length);
  }

  @Override
  double mean(int ahead) {
    double value = seasonal() ? last[slot(ahead)] : Double.NaN;
    return Double.isNaN(value) ? plain.mean(ahead) : value;
  }

  @Override
  double variance(int ahead) {
    if (!seasonal()) {
      return plain.variance(ahead);
    }
    int slot = slot(ahead);
    int laterSeasons = (ahead - 1) / last.length;
    double first =
        Double.isNaN(last[slot])
            ? plain.variance(ahead - laterSeasons * last.length)
            : unitVariance() * (missed[slot] + 1);
    return first + laterSeasons * unitVariance();
  }

  /** Once there are seasonal errors, those of the first season are of another kind: left out. */
  @Override
  double nextVarianceRatio() {
    return Double.isNaN(last[slot(1)]) ? Double.NaN : missed[slot(1)] + 1;
  }

  @Override
  double unitVariance() {
    return changes == 0 ? plain.unitVariance() : squares / (double) changes;
  }

  @Override
  public void simulate(double[] shocks, SplittableRandom random, double[] path) {
    if (!seasonal()) {
      plain.simulate(shocks, random, path);
      return;
    }
    double sd = Math.sqrt(unitVariance());
    for (int i = 0; i < path.length; i++) {
      path[i] =
          i < last.length
              ? mean(i + 1) + Math.sqrt(variance(i + 1)) * shocks[i]
              : path[i - last.length] + sd * shocks[i];
    }
  }

  @Override
  public String form() {
    return seasonal() ? "SNAIVE[" + last.length + "]" : plain.form();
  }
}
