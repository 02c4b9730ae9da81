package io.quantide.reconcile;

import java.util.Arrays;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** The textbook computations, with whole matrices. */
final class Dense {
  private Dense() {}

  /** S(SᵀW⁻¹S)⁻¹SᵀW⁻¹ŷ. */
  static double[] reconcile(RealMatrix s, RealMatrix w, double[] base) {
    RealMatrix weighted = s.transpose().multiply(inverse(w));
    return s.multiply(inverse(weighted.multiply(s))).multiply(weighted).operate(base);
  }

  /** From the ids alone: a leaf is in a node if they agree wherever the node is not summed. */
  static RealMatrix summing(Structure structure) {
    RealMatrix s = MatrixUtils.createRealMatrix(structure.size(), structure.leafCount());
    for (int node = 0; node < structure.size(); node++) {
      String form = structure.ids().get(node).replace(IdPattern.ALL, "[^/]+");
      for (int leaf = 0; leaf < structure.leafCount(); leaf++) {
        s.setEntry(node, leaf, structure.ids().get(leaf).matches(form) ? 1 : 0);
      }
    }
    return s;
  }

  static RealMatrix covariance(Method method, RealMatrix s, double[] sd, float[][] errors) {
    double[] ones = new double[s.getColumnDimension()];
    Arrays.fill(ones, 1);
    RealMatrix scale = MatrixUtils.createRealDiagonalMatrix(sd);
    return switch (method) {
      case OLS -> MatrixUtils.createRealIdentityMatrix(sd.length);
      case STRUCTURAL -> MatrixUtils.createRealDiagonalMatrix(s.operate(ones));
      case VARIANCE -> scale.multiply(scale);
      case MINT -> scale.multiply(shrunkCorrelation(errors)).multiply(scale);
      case BOTTOM_UP -> throw new IllegalArgumentException("bottom-up has no W");
    };
  }

  /** Schäfer and Strimmer's estimator, pair by pair, about a mean of zero, then halved. */
  private static RealMatrix shrunkCorrelation(float[][] errors) {
    int n = errors.length;
    int steps = errors[0].length;
    double[][] x = new double[n][steps];
    for (int i = 0; i < n; i++) {
      double squares = 0;
      for (float error : errors[i]) {
        squares += (double) error * error;
      }
      for (int t = 0; t < steps; t++) {
        x[i][t] = errors[i][t] / Math.sqrt(squares / steps);
      }
    }
    RealMatrix data = MatrixUtils.createRealMatrix(x);
    RealMatrix r = data.multiply(data.transpose()).scalarMultiply(1.0 / steps);
    double variance = 0;
    double squares = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        squares += Math.pow(r.getEntry(i, j), 2);
        for (int t = 0; t < steps; t++) {
          variance += Math.pow(x[i][t] * x[j][t] - r.getEntry(i, j), 2) / (steps * (steps - 1.0));
        }
      }
    }
    double lambda = 1 - 0.5 * (1 - Math.min(1, variance / squares));
    return r.scalarMultiply(1 - lambda)
        .add(MatrixUtils.createRealIdentityMatrix(n).scalarMultiply(lambda));
  }

  private static RealMatrix inverse(RealMatrix matrix) {
    return new LUDecomposition(matrix).getSolver().getInverse();
  }
}
