package io.quantide.model.stl;

/** How seasonal a series is. */
public final class Seasonality {
  private static final int WINDOW = 11;

  /** Steps that differ by less than this share of their size are equal but for rounding. */
  private static final double ROUNDING = 1e-9;

  private Seasonality() {}

  /**
   * 1 − Var(remainder)/Var(season + remainder) of an STL decomposition, from 0 to 1 (Wang, Smith
   * and Hyndman, 2006). It is 0 for a straight line, and with two periods of values or fewer.
   *
   * @param values one per step, NaN where missing
   */
  public static double strength(double[] values, int period) {
    Filled history = new Filled(values);
    if (period < 2 || history.observed <= 2L * period || isStraight(history.values)) {
      return 0;
    }
    Decomposition parts = new Decomposition(history, period, WINDOW, false).iterate(2, 0);
    double total = squares(parts.detrended(), history);
    return total > 0 ? Math.max(0, 1 - squares(parts.remainder(), history) / total) : 0;
  }

  private static boolean isStraight(double[] values) {
    double step = values[1] - values[0];
    for (int t = 2; t < values.length; t++) {
      if (Math.abs(values[t] - values[t - 1] - step) > ROUNDING * Math.abs(step)) {
        return false;
      }
    }
    return true;
  }

  /** The sum of squares about the mean, over the steps observed. */
  private static double squares(double[] part, Filled history) {
    double sum = 0;
    double squares = 0;
    for (int t = 0; t < part.length; t++) {
      if (history.has(t)) {
        sum += part[t];
        squares += part[t] * part[t];
      }
    }
    return squares - sum * sum / history.observed;
  }
}
