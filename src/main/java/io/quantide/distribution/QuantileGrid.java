package io.quantide.distribution;

import java.util.Arrays;

/**
 * A distribution given by its quantiles. The quantile function is linear between them, so equal
 * neighbours make an atom. Each tail is exponential, in proportion to the outermost gap.
 */
public final class QuantileGrid implements Distribution {
  private final Levels levels;
  private final double[] probabilities;
  private final int last;
  final double[] values;
  final double lowerScale;
  final double upperScale;

  /** The values must be finite and must not decrease. */
  public QuantileGrid(Levels levels, double[] values) {
    if (values.length != levels.size() || !isOrdered(values)) {
      throw new IllegalArgumentException(
          "%d levels need as many finite quantiles that never decrease, not %s"
              .formatted(levels.size(), Arrays.toString(values)));
    }
    this.levels = levels;
    this.probabilities = levels.probabilities;
    this.values = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      // Adding zero turns −0 into 0.
      this.values[i] = values[i] + 0.0;
    }
    last = values.length - 1;
    lowerScale = last == 0 ? 0 : levels.lowerTail * (values[1] - values[0]);
    upperScale = last == 0 ? 0 : levels.upperTail * (values[last] - values[last - 1]);
  }

  /** A distribution's quantiles at the standard levels. */
  public static QuantileGrid of(Distribution distribution) {
    return rearranged(Levels.STANDARD, Levels.STANDARD.quantilesOf(distribution));
  }

  /** A grid from values that may cross. Sorting them never worsens their quantile score. */
  static QuantileGrid rearranged(Levels levels, double[] values) {
    if (isOrdered(values)) {
      return new QuantileGrid(levels, values);
    }
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return new QuantileGrid(levels, sorted);
  }

  static boolean isOrdered(double[] values) {
    double previous = -Double.MAX_VALUE;
    for (double value : values) {
      if (!(value >= previous)) {
        return false;
      }
      previous = value;
    }
    return previous <= Double.MAX_VALUE;
  }

  public Levels levels() {
    return levels;
  }

  public double value(int index) {
    return values[index];
  }

  public double[] values() {
    return values.clone();
  }

  @Override
  public double cdf(double x) {
    int passed = 0;
    while (passed <= last && values[passed] <= x) {
      passed++;
    }
    return probability(x, passed);
  }

  @Override
  public double cdfBelow(double x) {
    int passed = 0;
    while (passed <= last && values[passed] < x) {
      passed++;
    }
    return probability(x, passed);
  }

  private double probability(double x, int passed) {
    if (passed == 0) {
      return lowerScale == 0 ? 0 : probabilities[0] * Math.exp((x - values[0]) / lowerScale);
    }
    if (passed > last) {
      double mass = 1 - probabilities[last];
      return upperScale == 0 ? 1 : 1 - mass * Math.exp((values[last] - x) / upperScale);
    }
    return between(x, passed);
  }

  private double between(double x, int right) {
    double share = (x - values[right - 1]) / (values[right] - values[right - 1]);
    return probabilities[right - 1] + share * (probabilities[right] - probabilities[right - 1]);
  }

  @Override
  public double quantile(double p) {
    return quantile(p, seek(p, 0));
  }

  @Override
  public double[] quantiles(double[] wanted) {
    double[] found = new double[wanted.length];
    int right = 0;
    for (int i = 0; i < found.length; i++) {
      right = seek(wanted[i], right);
      found[i] = quantile(wanted[i], right);
    }
    return found;
  }

  private int seek(double p, int from) {
    int right = from;
    while (right <= last && probabilities[right] < p) {
      right++;
    }
    return right;
  }

  private double quantile(double p, int right) {
    if (right > last) {
      return values[last] - upperScale * Math.log((1 - p) / (1 - probabilities[last]));
    }
    if (p == probabilities[right]) {
      return values[right];
    }
    if (right == 0) {
      return values[0] + lowerScale * Math.log(p / probabilities[0]);
    }
    int left = right - 1;
    double share = (p - probabilities[left]) / (probabilities[right] - probabilities[left]);
    return Math.min(values[right], values[left] + share * (values[right] - values[left]));
  }

  @Override
  public double mean() {
    // Summed about the middle knot, so that a large offset costs no precision.
    double centre = values[last / 2];
    double sum = probabilities[0] * (values[0] - centre - lowerScale);
    for (int i = 0; i < last; i++) {
      double middle = ((values[i] - centre) + (values[i + 1] - centre)) / 2;
      sum += (probabilities[i + 1] - probabilities[i]) * middle;
    }
    return centre + (sum + (1 - probabilities[last]) * (values[last] - centre + upperScale));
  }

  @Override
  public double variance() {
    double mean = mean();
    double low = values[0] - mean - lowerScale;
    double high = values[last] - mean + upperScale;
    double sum =
        probabilities[0] * (low * low + lowerScale * lowerScale)
            + (1 - probabilities[last]) * (high * high + upperScale * upperScale);
    for (int i = 0; i < last; i++) {
      double mass = probabilities[i + 1] - probabilities[i];
      sum += mass * meanPower(values[i] - mean, values[i + 1] - mean, true);
    }
    return sum;
  }

  @Override
  public double crps(double actual) {
    return areaBelow(actual, true) + areaAbove(actual, true);
  }

  /** The integral of F, or of F², up to x. */
  double areaBelow(double x, boolean squared) {
    double area = tailArea(probabilities[0], lowerScale, values[0] - x, squared);
    for (int i = 0; i < last && values[i] < x; i++) {
      double end = Math.min(x, values[i + 1]);
      double reached = x < values[i + 1] ? between(x, i + 1) : probabilities[i + 1];
      area += (end - values[i]) * meanPower(probabilities[i], reached, squared);
    }
    return area + farArea(1 - probabilities[last], upperScale, x - values[last], squared);
  }

  /** The integral of 1 − F, or of its square, from x on. */
  double areaAbove(double x, boolean squared) {
    double area = tailArea(1 - probabilities[last], upperScale, x - values[last], squared);
    for (int i = last; i > 0 && values[i] > x; i--) {
      double start = Math.max(x, values[i - 1]);
      double reached = x > values[i - 1] ? between(x, i) : probabilities[i - 1];
      area += (values[i] - start) * meanPower(1 - probabilities[i], 1 - reached, squared);
    }
    return area + farArea(probabilities[0], lowerScale, values[0] - x, squared);
  }

  /** The mean of t, or of t², as t runs evenly from a to b. */
  private static double meanPower(double a, double b, boolean squared) {
    return squared ? (a * a + a * b + b * b) * (1.0 / 3) : (a + b) / 2;
  }

  /** The integral of mass·exp(−t/scale), or of its square, over t beyond max(depth, 0). */
  private static double tailArea(double mass, double scale, double depth, boolean squared) {
    if (scale == 0) {
      return 0;
    }
    double left = depth > 0 ? mass * Math.exp(-depth / scale) : mass;
    return scale * (squared ? left * left / 2 : left);
  }

  /** The integral of 1 − mass·exp(−t/scale), or of its square, over t from 0 to depth. */
  private static double farArea(double mass, double scale, double depth, boolean squared) {
    if (depth <= 0 || scale == 0) {
      return Math.max(depth, 0);
    }
    double left = mass * Math.exp(-depth / scale);
    return depth - scale * (mass - left) * (squared ? 2 - (mass + left) / 2 : 1);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof QuantileGrid that
        && levels.equals(that.levels)
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return 31 * levels.hashCode() + Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return "QuantileGrid[levels=" + levels + ", values=" + Arrays.toString(values) + "]";
  }
}
