package io.quantide.model.arima;

/** The mean of some values and their mean distance from it, which no magnitude overflows. */
record Spread(double mean, double deviation) {
  static Spread of(double[] values) {
    double offset = 0;
    for (double value : values) {
      offset += value - values[0];
    }
    double mean = values[0] + offset / values.length;
    double distance = 0;
    for (double value : values) {
      distance += Math.abs(value - mean);
    }
    return new Spread(mean, distance / values.length);
  }
}
