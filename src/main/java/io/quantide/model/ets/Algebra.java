package io.quantide.model.ets;

/** Operations on matrices so small that a library's checks and copies would cost more. */
final class Algebra {
  private Algebra() {}

  /** Over the length of {@code a}. Four sums, so that additions need not wait for each other. */
  static double dot(double[] a, double[] b) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      first += a[i] * b[i];
    }
    return (first + second) + (third + fourth);
  }

  static void addScaled(double[] target, double factor, double[] source) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * source[i];
    }
  }

  /**
   * Given y = Mx, rewrites M so that y[k] and x[k] change places (a Gauss-Jordan exchange). Doing
   * so for every k inverts M.
   */
  static void exchange(double[][] matrix, int k) {
    double[] pivotRow = matrix[k];
    double inverse = 1 / pivotRow[k];
    for (int j = 0; j < pivotRow.length; j++) {
      pivotRow[j] *= -inverse;
    }
    pivotRow[k] = inverse;
    for (int i = 0; i < matrix.length; i++) {
      double factor = matrix[i][k];
      if (i != k && factor != 0) {
        matrix[i][k] = 0;
        addScaled(matrix[i], factor, pivotRow);
      }
    }
  }
}
