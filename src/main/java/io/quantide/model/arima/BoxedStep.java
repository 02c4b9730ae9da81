package io.quantide.model.arima;

import java.util.Arrays;

/** Finds a damped Newton step within bounds. Holds its own working space. */
final class BoxedStep {
  /** Keeps a parameter that has no effect from making the system singular. */
  private static final double RIDGE = 1e-9;

  private final double[][] system;
  private final boolean[] held;

  BoxedStep(int size) {
    system = new double[size][];
    Arrays.setAll(system, i -> new double[size + 1]);
    held = new boolean[size];
  }

  /** Holds the element that oversteps most at its bound, and solves again, until none does. */
  void solve(
      double[][] curvature,
      double[] gradient,
      double damping,
      double[] lower,
      double[] upper,
      double[] step) {
    Arrays.fill(held, false);
    while (true) {
      eliminate(curvature, gradient, damping, step);
      int worst = -1;
      double leastShare = 1;
      for (int i = 0; i < step.length; i++) {
        double share = Math.max(lower[i], Math.min(upper[i], step[i])) / step[i];
        if (!held[i] && share < leastShare) {
          worst = i;
          leastShare = share;
        }
      }
      if (worst < 0) {
        return;
      }
      held[worst] = true;
      step[worst] *= leastShare;
    }
  }

  /** Gaussian elimination; the free part is positive definite, so it needs no pivoting. */
  private void eliminate(double[][] curvature, double[] gradient, double damping, double[] step) {
    int size = step.length;
    for (int i = 0; i < size; i++) {
      double[] row = system[i];
      if (held[i]) {
        Arrays.fill(row, 0);
        row[i] = 1;
        row[size] = step[i];
        continue;
      }
      System.arraycopy(curvature[i], 0, row, 0, size);
      row[i] += damping * row[i] + RIDGE;
      row[size] = -gradient[i];
      for (int k = 0; k < i; k++) {
        double factor = row[k] / system[k][k];
        for (int j = k + 1; j <= size; j++) {
          row[j] -= factor * system[k][j];
        }
      }
    }
    for (int i = size - 1; i >= 0; i--) {
      double sum = system[i][size];
      for (int j = i + 1; j < size; j++) {
        sum -= system[i][j] * step[j];
      }
      step[i] = sum / system[i][i];
    }
  }
}
