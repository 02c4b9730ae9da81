package io.quantide.model.intermittent;

import io.quantide.distribution.Counts;
import io.quantide.distribution.Distribution;
import io.quantide.distribution.Gaussian;
import io.quantide.distribution.Normal;
import io.quantide.distribution.Sample;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.Arrays;

/** The latest sizes of demand, and the distribution that they suggest for the next. */
final class Sizes {
  private static final int KEPT = 32;
  private static final double DISCOUNT = 0.9;

  /** Counts up to this get a mass each; larger or fractional sizes get {@link #POINTS} points. */
  private static final int SMALL = 60;

  private static final int POINTS = 200;

  /** The share of the smooth law beside the sizes as seen. */
  private static final double SMOOTH = 0.5;

  private final double[] sizes;
  private long count;

  Sizes() {
    this.sizes = new double[KEPT];
  }

  Sizes(StateReader in) {
    this.sizes = in.readDoubles();
    this.count = in.readLong();
  }

  void write(StateWriter out) {
    out.writeDoubles(sizes);
    out.writeLong(count);
  }

  void add(double size) {
    sizes[(int) (count++ % KEPT)] = size;
  }

  boolean whole() {
    for (double size : sizes) {
      if (size != Math.rint(size)) {
        return false;
      }
    }
    return true;
  }

  double mean() {
    double[] weights = weights();
    double mean = 0;
    for (int i = 0; i < weights.length; i++) {
      mean += weights[i] * sizes[i];
    }
    return mean;
  }

  /** Where a size stands among those kept, strictly between 0 and 1. */
  double rank(double size) {
    double below = 0.5;
    for (int i = 0; i < kept(); i++) {
      below += sizes[i] < size ? 1 : sizes[i] == size ? 0.5 : 0;
    }
    return below / (kept() + 1);
  }

  /** The demand of a step that has some with the given chance. */
  Distribution demand(double chance) {
    if (count == 0) {
      return new Normal(0, 0);
    }
    double largest = Arrays.stream(sizes).max().orElseThrow();
    return whole() && largest <= SMALL ? counts(chance, (int) largest) : points(chance);
  }

  private int kept() {
    return (int) Math.min(count, KEPT);
  }

  /** For each size kept; they fall with age and sum to 1. */
  private double[] weights() {
    double[] weights = new double[kept()];
    double weight = (1 - DISCOUNT) / (1 - StrictMath.pow(DISCOUNT, weights.length));
    for (int age = 0; age < weights.length; age++) {
      weights[(int) ((count - 1 - age) % KEPT)] = weight;
      weight *= DISCOUNT;
    }
    return weights;
  }

  /** The sizes as seen, mixed with one plus a negative binomial of their mean and variance. */
  private Distribution counts(double chance, int largest) {
    double[] weights = weights();
    double mean = mean();
    double seen = 0;
    for (int i = 0; i < weights.length; i++) {
      seen += weights[i] * (sizes[i] - mean) * (sizes[i] - mean);
    }
    // A few sizes say little, so they are drawn toward a geometric law with room above one.
    double excess = mean - 1 + 0.5 / (count + 1);
    double variance = (count * seen + excess * (1 + excess)) / (count + 1);
    double failure = 1 - excess / Math.max(variance, 1.001 * excess);
    double shape = excess * (1 - failure) / failure;

    double[] masses = new double[Math.max(largest, (int) (mean + 8 * Math.sqrt(variance))) + 2];
    masses[0] = 1 - chance;
    double mass = StrictMath.pow(1 - failure, shape);
    double total = 0;
    for (int size = 1; size < masses.length; size++) {
      masses[size] = mass;
      total += mass;
      mass *= failure * (size - 1 + shape) / size;
    }
    for (int size = 1; size < masses.length; size++) {
      masses[size] *= chance * SMOOTH / total;
    }
    for (int i = 0; i < weights.length; i++) {
      masses[(int) sizes[i]] += chance * (1 - SMOOTH) * weights[i];
    }
    return Counts.of(masses);
  }

  /** The quantiles of the sizes as seen, averaged with those of a log-normal law fitted to them. */
  private Distribution points(double chance) {
    double[] weights = weights();
    double mean = mean();
    double spread = 0;
    for (int i = 0; i < weights.length; i++) {
      spread += weights[i] * (sizes[i] / mean - 1) * (sizes[i] / mean - 1);
    }
    // The first few sizes understate their own spread.
    double sigma = Math.sqrt(StrictMath.log1p(spread + 0.05 * Math.max(0, 5 - count)));
    double[] sorted = Arrays.copyOf(sizes, weights.length);
    Arrays.sort(sorted);
    boolean whole = whole();
    double[] points = new double[POINTS];
    int demands = (int) Math.round(chance * POINTS);
    for (int i = 0; i < demands; i++) {
      double level = (i + 0.5) / demands;
      double smooth = mean * StrictMath.exp(sigma * (Gaussian.quantile(level) - sigma / 2));
      double size = SMOOTH * smooth + (1 - SMOOTH) * sorted[(int) (level * sorted.length)];
      points[POINTS - demands + i] = whole ? Math.max(1, Math.rint(size)) : size;
    }
    return Sample.of(points);
  }
}
