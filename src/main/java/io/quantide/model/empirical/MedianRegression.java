package io.quantide.model.empirical;

import io.quantide.model.Products;
import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;

/** Least absolute deviations with a ridge penalty, by a few rounds of reweighted least squares. */
final class MedianRegression {
  private static final int ROUNDS = 3;

  /** What a row counts for beside the next, so that the fit follows a series that changes. */
  private static final double DISCOUNT = 0.999;

  /** Errors below this share of the mean error count as squares, as in Huber's loss. */
  private static final double SMOOTH = 0.5;

  private final double[][] terms;
  private final double[] targets;
  private final double[] residuals;
  private double[] coefficients;

  /**
   * @param terms one column for each coefficient, in the targets' units and at least as long
   * @param targets NaN where a row is to be left out
   * @param penalty the prior precision of each coefficient about zero
   */
  MedianRegression(double[][] terms, double[] targets, double penalty) {
    this.terms = terms;
    this.targets = targets;
    this.residuals = targets.clone();
    this.coefficients = new double[terms.length];
    for (int round = 0; round < ROUNDS; round++) {
      double size = meanSize();
      if (size > 0 && round == 0) {
        // The first residuals are the targets, which overstate the noise: nearly least squares.
        solve(size, penalty / 50, 2);
      } else if (size > 0) {
        solve(size, penalty, SMOOTH);
      }
    }
  }

  double[] coefficients() {
    return coefficients;
  }

  double[] residuals() {
    return residuals;
  }

  private double meanSize() {
    double sum = 0;
    int count = 0;
    for (double residual : residuals) {
      if (!Double.isNaN(residual)) {
        sum += Math.abs(residual);
        count++;
      }
    }
    return sum / count;
  }

  private void solve(double size, double penalty, double smooth) {
    int rows = targets.length;
    double[] weights = new double[rows];
    double[] known = new double[rows];
    double recency = 1;
    for (int i = rows - 1; i >= 0; i--, recency *= DISCOUNT) {
      if (!Double.isNaN(targets[i])) {
        weights[i] = recency * size / Math.max(Math.abs(residuals[i]), smooth * size);
        known[i] = targets[i];
      }
    }
    double[][] gram = new double[terms.length][terms.length];
    double[] moments = new double[terms.length];
    double[] weighted = new double[rows];
    for (int j = 0; j < terms.length; j++) {
      double[] column = terms[j];
      for (int i = 0; i < rows; i++) {
        weighted[i] = weights[i] * column[i];
      }
      for (int k = 0; k <= j; k++) {
        gram[j][k] = Products.dot(weighted, terms[k]);
        gram[k][j] = gram[j][k];
      }
      // The relative and absolute floors keep collinear and empty columns solvable.
      gram[j][j] += penalty * size * size + 1e-10 * gram[j][j] + 1e-30;
      moments[j] = Products.dot(weighted, known);
    }
    coefficients =
        new CholeskyDecomposition(new Array2DRowRealMatrix(gram, false), 0, 0)
            .getSolver()
            .solve(new ArrayRealVector(moments, false))
            .toArray();
    Arrays.setAll(residuals, i -> targets[i]);
    for (int j = 0; j < terms.length; j++) {
      double[] column = terms[j];
      double coefficient = coefficients[j];
      for (int i = 0; i < rows; i++) {
        residuals[i] -= coefficient * column[i];
      }
    }
  }
}
