package io.quantide.model.stl;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A history ready for smoothing: less its last value, for precision, and with gaps bridged. */
final class Filled {
  /** A remainder of this many times the median size has no robust weight. */
  static final double OUTLIER = 6;

  /** A bridged value counts only where no real one is near. */
  private static final double BRIDGE_WEIGHT = 1e-9;

  final double origin;
  final double[] values;
  final int observed;

  /** Null if nothing is missing. */
  final double @Nullable [] weights;

  Filled(double[] history) {
    int last = history.length - 1;
    while (last >= 0 && Double.isNaN(history[last])) {
      last--;
    }
    origin = last < 0 ? 0 : history[last];
    values = new double[history.length];
    int count = 0;
    int previous = -1;
    for (int t = 0; t <= last; t++) {
      if (!Double.isNaN(history[t])) {
        values[t] = history[t] - origin;
        bridge(previous, t);
        previous = t;
        count++;
      }
    }
    observed = count;
    weights =
        count == history.length
            ? null
            : Arrays.stream(history).map(y -> Double.isNaN(y) ? BRIDGE_WEIGHT : 1).toArray();
  }

  private void bridge(int from, int to) {
    for (int t = from + 1; t < to; t++) {
      values[t] =
          from < 0
              ? values[to]
              : values[from] + (values[to] - values[from]) * (t - from) / (to - from);
    }
  }

  /** How far the values reach from the origin. */
  double range() {
    double range = 0;
    for (double value : values) {
      range = Math.max(range, Math.abs(value));
    }
    return range;
  }

  boolean has(int t) {
    return weights == null || weights[t] == 1;
  }

  double medianSize(double[] remainder) {
    double[] sizes = new double[observed];
    int count = 0;
    for (int t = 0; t < values.length; t++) {
      if (has(t)) {
        sizes[count++] = Math.abs(remainder[t]);
      }
    }
    Arrays.sort(sizes);
    return (sizes[count / 2] + sizes[(count - 1) / 2]) / 2;
  }

  /** The weights of STL's outer loop: bisquare in the remainder over six times its median size. */
  double[] robustWeights(double[] remainder, double median) {
    double limit = OUTLIER * median;
    double[] robust = new double[values.length];
    for (int t = 0; t < robust.length; t++) {
      double share = remainder[t] == 0 ? 0 : Math.abs(remainder[t]) / limit;
      double rest = 1 - share * share;
      double weight = share <= 0.001 ? 1 : share <= 0.999 ? rest * rest : 0;
      robust[t] = has(t) ? weight : BRIDGE_WEIGHT;
    }
    return robust;
  }
}
