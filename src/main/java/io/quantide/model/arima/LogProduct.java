package io.quantide.model.arima;

/** The logarithm of a long product, taking few logarithms. */
final class LogProduct {
  private double product = 1;
  private double logarithm;

  void reset() {
    product = 1;
    logarithm = 0;
  }

  void times(double factor) {
    product *= factor;
    if (product > 1e200) {
      logarithm += StrictMath.log(product);
      product = 1;
    }
  }

  double value() {
    return logarithm + StrictMath.log(product);
  }
}
