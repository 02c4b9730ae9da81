package io.quantide.model;

/**
 * In-sample one-step errors. Both arrays end at the history's last step, may start later than it
 * does, and hold NaN where there is no error.
 *
 * @param response the actual less the one-step mean, in the series' units
 * @param standardized the innovation over its standard deviation: the shock that reproduces it
 */
public record Residuals(double[] response, double[] standardized) {
  public static final Residuals NONE = new Residuals(new double[0], new double[0]);
}
