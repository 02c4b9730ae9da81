package io.quantide.distribution;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Integrals of a distribution function, for the cases that have no closed form. */
final class Quadrature {
  /** Eight-point Gauss–Legendre on [−1, 1]: the positive nodes and their weights. */
  private static final double[] NODES = {
    0.1834346424956498, 0.525532409916329, 0.7966664774136267, 0.9602898564975363
  };

  private static final double[] WEIGHTS = {
    0.362683783378362, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763
  };

  private static final double[] NORMAL_KNOTS = {-8.5, -6, -4, -2.5, -1.25, 0, 1.25, 2.5, 4, 6, 8.5};
  private static final double[] EXPONENTIAL_KNOTS = {2, 5, 9, 14, 21, 32};

  /** Levels a quarter of a standard deviation apart, for shapes that are not known. */
  private static final double[] FINE_LEVELS =
      IntStream.rangeClosed(-32, 32).mapToDouble(i -> Gaussian.cdf(i / 4.0)).toArray();

  private Quadrature() {}

  /** The integral of F, or of F², up to x. */
  static double areaBelow(Distribution d, double x, boolean squared) {
    double[] knots = knots(d);
    return integrate(t -> power(d.cdf(t), squared), knots, knots[0], x);
  }

  /** The integral of 1 − F, or of its square, from x on. */
  static double areaAbove(Distribution d, double x, boolean squared) {
    double[] knots = knots(d);
    return integrate(t -> power(1 - d.cdf(t), squared), knots, x, knots[knots.length - 1]);
  }

  static double variance(Distribution d) {
    double mean = d.mean();
    double[] knots = knots(d);
    return integrate(t -> 2 * (mean - t) * d.cdf(t), knots, knots[0], mean)
        + integrate(t -> 2 * (t - mean) * (1 - d.cdf(t)), knots, mean, knots[knots.length - 1]);
  }

  private static double power(double value, boolean squared) {
    return squared ? value * value : value;
  }

  private static double integrate(DoubleUnaryOperator f, double[] knots, double from, double to) {
    double sum = 0;
    double start = from;
    for (double knot : knots) {
      if (knot > start && knot < to) {
        sum += piece(f, start, knot);
        start = knot;
      }
    }
    return to > start ? sum + piece(f, start, to) : sum;
  }

  /** The integral of a smooth function over a short interval. */
  static double piece(DoubleUnaryOperator f, double from, double to) {
    double half = (to - from) / 2;
    double middle = from + half;
    double sum = 0;
    for (int i = 0; i < NODES.length; i++) {
      double step = half * NODES[i];
      sum += WEIGHTS[i] * (f.applyAsDouble(middle - step) + f.applyAsDouble(middle + step));
    }
    return half * sum;
  }

  /** Sorted points that span all the mass, with a smooth distribution function between them. */
  static double[] knots(Distribution d) {
    if (d instanceof Normal normal) {
      return spaced(normal.mean(), normal.sd(), NORMAL_KNOTS);
    }
    if (d instanceof Sample sample) {
      return sample.values;
    }
    if (d instanceof Censored censored) {
      return censored.clamp(knots(censored.inner()).clone());
    }
    if (d instanceof QuantileGrid grid) {
      return union(
          spaced(grid.values[0], -grid.lowerScale, EXPONENTIAL_KNOTS),
          grid.values,
          spaced(grid.values[grid.values.length - 1], grid.upperScale, EXPONENTIAL_KNOTS));
    }
    if (d instanceof Mixture mixture) {
      return union(Arrays.stream(mixture.parts).map(Quadrature::knots).toArray(double[][]::new));
    }
    if (d instanceof Shifted shifted) {
      return spaced(shifted.shift(), shifted.scale(), knots(shifted.inner()));
    }
    return d.quantiles(FINE_LEVELS.clone());
  }

  static double[] spaced(double origin, double unit, double[] offsets) {
    double[] points = new double[offsets.length];
    for (int i = 0; i < points.length; i++) {
      points[i] = origin + unit * offsets[i];
    }
    return points;
  }

  private static double[] union(double[]... sets) {
    double[] all = new double[Arrays.stream(sets).mapToInt(set -> set.length).sum()];
    int at = 0;
    for (double[] set : sets) {
      System.arraycopy(set, 0, all, at, set.length);
      at += set.length;
    }
    Arrays.sort(all);
    return all;
  }
}
