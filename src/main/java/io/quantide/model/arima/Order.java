package io.quantide.model.arima;

import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;

/**
 * The form ARIMA(p,d,q)(P,D,Q)[period].
 *
 * <p>Its parameters are laid out as the partial autocorrelations of each {@link Factor} in turn,
 * then the constant. Any values within ±1 give a stationary, invertible model.
 */
record Order(
    int p,
    int d,
    int q,
    int seasonalP,
    int seasonalD,
    int seasonalQ,
    int period,
    boolean constant) {

  /** The four polynomials whose coefficients are estimated. */
  enum Factor {
    AR,
    MA,
    SEASONAL_AR,
    SEASONAL_MA
  }

  int degree(Factor factor) {
    return switch (factor) {
      case AR -> p;
      case MA -> q;
      case SEASONAL_AR -> seasonalP;
      case SEASONAL_MA -> seasonalQ;
    };
  }

  /** Where a factor's parameters start. */
  int offset(Factor factor) {
    return switch (factor) {
      case AR -> 0;
      case MA -> p;
      case SEASONAL_AR -> p + q;
      case SEASONAL_MA -> p + q + seasonalP;
    };
  }

  int coefficients() {
    return p + q + seasonalP + seasonalQ;
  }

  int parameters() {
    return coefficients() + (constant ? 1 : 0);
  }

  /** How many values differencing uses up. */
  int lost() {
    return d + period * seasonalD;
  }

  /** How many steps ahead a value or an innovation acts directly. */
  int memory() {
    return Math.max(p + period * seasonalP + lost(), q + period * seasonalQ);
  }

  /** What AICc adds to the deviance of {@code count} values; the variance is a parameter too. */
  double penalty(int count) {
    int k = parameters() + 1;
    return count > k + 1 ? 2.0 * k * count / (count - k - 1) : Double.POSITIVE_INFINITY;
  }

  Order with(int p, int q, int seasonalP, int seasonalQ, boolean constant) {
    return new Order(p, d, q, seasonalP, seasonalD, seasonalQ, period, constant);
  }

  Order withConstant(boolean constant) {
    return with(p, q, seasonalP, seasonalQ, constant);
  }

  /** Carries another order's parameters over: shared ones keep their values, new ones are zero. */
  double[] adopt(Order other, double[] values) {
    double[] adopted = new double[parameters()];
    for (Factor factor : Factor.values()) {
      int shared = Math.min(degree(factor), other.degree(factor));
      System.arraycopy(values, other.offset(factor), adopted, offset(factor), shared);
    }
    if (constant && other.constant) {
      adopted[coefficients()] = values[other.coefficients()];
    }
    return adopted;
  }

  String form() {
    String form = "ARIMA(" + p + "," + d + "," + q + ")";
    if (seasonalP + seasonalD + seasonalQ > 0) {
      form += "(" + seasonalP + "," + seasonalD + "," + seasonalQ + ")[" + period + "]";
    }
    if (lost() == 0) {
      return form + (constant ? " with non-zero mean" : " with zero mean");
    }
    return constant ? form + " with drift" : form;
  }

  void write(StateWriter out) {
    for (int degree : new int[] {p, d, q, seasonalP, seasonalD, seasonalQ}) {
      out.writeByte(degree);
    }
    out.writeInt(period);
    out.writeBoolean(constant);
  }

  static Order read(StateReader in) {
    return new Order(
        in.readByte(),
        in.readByte(),
        in.readByte(),
        in.readByte(),
        in.readByte(),
        in.readByte(),
        in.readInt(),
        in.readBoolean());
  }
}
