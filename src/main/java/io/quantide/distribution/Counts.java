package io.quantide.distribution;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A distribution on whole numbers. Its quantiles stay whole when it is bounded or stored. */
public final class Counts extends Sample {
  /** The standard levels and every multiple of 0.025. */
  private static final double[] KEPT_LEVELS =
      DoubleStream.concat(
              Arrays.stream(Levels.STANDARD.probabilities),
              IntStream.range(1, 40).mapToDouble(i -> i / 40.0))
          .sorted()
          .distinct()
          .toArray();

  Counts(double[] values, double[] cumulative) {
    super(values, cumulative);
  }

  /** Gives 0, 1, 2, … probabilities in proportion to {@code masses}. */
  public static Counts of(double... masses) {
    double[] values = new double[masses.length];
    Arrays.setAll(values, i -> i);
    return of(values, masses);
  }

  /** Gives increasing whole numbers probabilities in proportion to {@code masses}. */
  public static Counts of(double[] values, double[] masses) {
    if (values.length != masses.length
        || !QuantileGrid.isOrdered(values)
        || !Decimals.areWhole(values)) {
      throw new IllegalArgumentException("counts need one increasing whole number for each mass");
    }
    double total = Mixture.total(masses);
    double[] cumulative = new double[masses.length];
    double sum = 0;
    for (int i = 0; i < masses.length; i++) {
      sum += masses[i];
      cumulative[i] = sum / total;
    }
    return (Counts) merged(values.clone(), cumulative, true);
  }

  /**
   * At most 47 values: both ends and the quantiles at the kept levels. Each other value shares its
   * mass between its kept neighbours by distance, which changes neither those quantiles nor the
   * mean.
   */
  Sample thinned() {
    int size = KEPT_LEVELS.length + 2;
    if (values.length <= size) {
      return this;
    }
    double[] kept = new double[size];
    double[] reached = new double[size];
    int left = 0;
    for (int k = 0; k < size - 1; k++) {
      int right = k < KEPT_LEVELS.length ? indexAt(KEPT_LEVELS[k]) : values.length - 1;
      kept[k] = values[left];
      reached[k] = cumulative[left];
      for (int i = left + 1; i < right; i++) {
        reached[k] += mass(i) * (values[right] - values[i]) / (values[right] - values[left]);
      }
      left = right;
    }
    kept[size - 1] = values[left];
    reached[size - 1] = 1;
    return merged(kept, reached, true);
  }
}
