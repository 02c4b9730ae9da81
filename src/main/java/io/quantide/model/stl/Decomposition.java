package io.quantide.model.stl;

import org.jspecify.annotations.Nullable;

/**
 * A history as trend + seasons + remainder. Several seasons are fitted in turn, each to what the
 * others leave (MSTL: Bandara, Hyndman and Bergmeir, 2021).
 */
final class Decomposition {
  /** Relative to the history's {@link Filled#origin}. */
  final double[] trend;

  final double[][] seasonal;

  /** One for each season: a short season's trend holds the longer seasons' waves. */
  private final double[][] trends;

  private final Filled history;
  private final SeasonSmoother[] smoothers;
  private double @Nullable [] weights;

  /** Starts with every part at 0. The periods increase, and each fits twice in the history. */
  Decomposition(Filled history, int[] periods, int[] windows) {
    this(history, periods, windows, false);
  }

  /** If {@code exact}, Loess is evaluated at every step instead of being interpolated. */
  Decomposition(Filled history, int[] periods, int[] windows, boolean exact) {
    int length = history.values.length;
    this.history = history;
    weights = history.weights;
    trends = new double[periods.length][length];
    trend = trends[periods.length - 1];
    seasonal = new double[periods.length][length];
    smoothers = new SeasonSmoother[periods.length];
    for (int k = 0; k < periods.length; k++) {
      smoothers[k] = new SeasonSmoother(length, periods[k], windows[k], exact);
    }
  }

  /**
   * Improves the parts.
   *
   * @param inner the passes over the seasons at each set of weights
   * @param outer how often outliers are weighted down
   */
  Decomposition iterate(int inner, int outer) {
    for (int round = 0; round <= outer; round++) {
      if (round > 0) {
        reweight(history.medianSize(remainder()));
      }
      for (int pass = 0; pass < inner; pass++) {
        for (int k = 0; k < smoothers.length; k++) {
          smoothers[k].pass(withoutSeasonsBut(k), weights, trends[k], seasonal[k]);
        }
      }
    }
    return this;
  }

  void reweight(double medianRemainder) {
    weights = history.robustWeights(remainder(), medianRemainder);
  }

  private double[] withoutSeasonsBut(int kept) {
    double[] rest = history.values.clone();
    for (int k = 0; k < seasonal.length; k++) {
      if (k != kept) {
        subtract(rest, seasonal[k]);
      }
    }
    return rest;
  }

  double[] remainder() {
    double[] rest = withoutSeasonsBut(-1);
    subtract(rest, trend);
    return rest;
  }

  static void subtract(double[] values, double[] part) {
    for (int t = 0; t < values.length; t++) {
      values[t] -= part[t];
    }
  }
}
