package io.quantide.model.empirical;

import io.quantide.model.Products;

/** Explains the size of errors by a constant and two drivers, none with a negative coefficient. */
final class ErrorScale {
  private static final int SWEEPS = 40;

  /** The share of the mean size that stays in the constant, so that no scale comes near zero. */
  private static final double FLOOR = 0.15;

  /** Errors count as at most this many times the mean size. */
  private static final double CAP = 5;

  private ErrorScale() {}

  /** The constant and the two coefficients, by coordinate descent. NaN errors are left out. */
  static double[] fit(double[] errors, double[] first, double[] second) {
    double[] observed = Samples.observed(errors);
    double mean = 0;
    for (double error : observed) {
      mean += Math.abs(error) / observed.length;
    }
    double[][] columns = new double[3][observed.length];
    double[] sizes = new double[observed.length];
    int row = 0;
    for (int i = 0; i < errors.length; i++) {
      if (!Double.isNaN(errors[i])) {
        columns[0][row] = 1;
        columns[1][row] = first[i];
        columns[2][row] = second[i];
        sizes[row++] = Math.min(Math.abs(errors[i]), CAP * mean);
      }
    }
    double[][] gram = new double[3][3];
    double[] moments = new double[3];
    for (int j = 0; j < 3; j++) {
      moments[j] = Products.dot(columns[j], sizes);
      for (int k = 0; k <= j; k++) {
        gram[j][k] = Products.dot(columns[j], columns[k]);
        gram[k][j] = gram[j][k];
      }
    }
    double[] coefficients = {mean, 0, 0};
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int j = 0; j < 3; j++) {
        if (gram[j][j] > 0) {
          double step = (moments[j] - Products.dot(gram[j], coefficients)) / gram[j][j];
          coefficients[j] = Math.max(j == 0 ? FLOOR * mean : 0, coefficients[j] + step);
        }
      }
    }
    return coefficients;
  }
}
