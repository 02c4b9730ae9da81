package io.quantide.model.arima;

import java.util.Arrays;

/** Polynomials in the backshift operator, and their action on series that start from zeros. */
final class Polynomials {
  private Polynomials() {}

  /** Fills {@code polynomial} from partial autocorrelations, by the Durbin-Levinson recursion. */
  static void fromPartials(double[] partials, int from, double[] polynomial) {
    polynomial[0] = 1;
    for (int k = 1; k < polynomial.length; k++) {
      polynomial[k] = 0;
      reflect(polynomial, k, partials[from + k - 1], 1);
    }
  }

  /**
   * Inverts {@link #fromPartials} in place: element k becomes the partial autocorrelation at lag k.
   *
   * @return whether all roots lie outside the unit circle; if not, the contents mean nothing
   */
  static boolean toPartials(double[] polynomial) {
    for (int k = polynomial.length - 1; k > 0; k--) {
      double partial = -polynomial[k];
      if (!(Math.abs(partial) < 1)) {
        return false;
      }
      if (partial != 0) {
        reflect(polynomial, k, -partial, 1 / (1 - partial * partial));
      }
      polynomial[0] = 1;
      polynomial[k] = partial;
    }
    return true;
  }

  /** Subtracts {@code partial} times its own reverse from the first k + 1 terms, and scales. */
  static void reflect(double[] polynomial, int k, double partial, double scale) {
    for (int i = 0, j = k; i <= j; i++, j--) {
      double low = polynomial[i];
      double high = polynomial[j];
      polynomial[i] = (low - partial * high) * scale;
      polynomial[j] = (high - partial * low) * scale;
    }
  }

  static boolean rootsBeyond(double[] polynomial, double radius) {
    double[] scaled = polynomial.clone();
    double power = 1;
    for (int i = 1; i < scaled.length; i++) {
      power *= radius;
      scaled[i] *= power;
    }
    return toPartials(scaled);
  }

  /** Sets {@code product} to a(B) b(B^stride). */
  static void product(double[] a, double[] b, int stride, double[] product) {
    Arrays.fill(product, 0);
    for (int j = 0; j < b.length; j++) {
      for (int i = 0; i < a.length; i++) {
        product[i + j * stride] += a[i] * b[j];
      }
    }
  }

  /** Applies 1 - B^lag in place, {@code times} times. */
  static void difference(double[] series, int lag, int times) {
    for (int pass = 0; pass < times; pass++) {
      multiply(series, new double[] {1, -1}, lag);
    }
  }

  /** Applies polynomial(B^stride) in place. */
  static void multiply(double[] series, double[] polynomial, int stride) {
    int degree = polynomial.length - 1;
    int t = series.length - 1;
    if (degree == 1) {
      double c1 = polynomial[1];
      for (; t >= stride; t--) {
        series[t] += c1 * series[t - stride];
      }
    } else if (degree == 2) {
      double c1 = polynomial[1];
      double c2 = polynomial[2];
      for (; t >= 2 * stride; t--) {
        series[t] += c1 * series[t - stride] + c2 * series[t - 2 * stride];
      }
    } else if (degree > 2 && degree <= 5 && stride == 1) {
      multiplyUpToFive(series, polynomial);
      return;
    }
    for (; degree > 0 && t >= stride; t--) {
      double sum = series[t];
      for (int j = 1, at = t - stride; j <= degree && at >= 0; j++, at -= stride) {
        sum += polynomial[j] * series[at];
      }
      series[t] = sum;
    }
  }

  /** Applies 1 / polynomial(B^stride) in place to the part of a series starting at {@code from}. */
  static void divide(double[] series, int from, double[] polynomial, int stride) {
    int degree = polynomial.length - 1;
    if (degree == 0) {
      return;
    }
    if (degree <= 5 && stride == 1) {
      divideUpToFive(series, from, polynomial);
      return;
    }
    for (int t = from + stride; t < series.length; t++) {
      double sum = series[t];
      for (int j = 1, at = t - stride; j <= degree && at >= from; j++, at -= stride) {
        sum -= polynomial[j] * series[at];
      }
      series[t] = sum;
    }
  }

  // The automatic search spends most of its time on long series in the two loops below. Holding
  // the lags in registers makes them several times faster than the general ones.

  private static void multiplyUpToFive(double[] series, double[] polynomial) {
    double c1 = term(polynomial, 1);
    double c2 = term(polynomial, 2);
    double c3 = term(polynomial, 3);
    double c4 = term(polynomial, 4);
    double c5 = term(polynomial, 5);
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    for (int t = 0; t < series.length; t++) {
      double value = series[t];
      series[t] = value + s1;
      s1 = s2 + c1 * value;
      s2 = s3 + c2 * value;
      s3 = s4 + c3 * value;
      s4 = s5 + c4 * value;
      s5 = c5 * value;
    }
  }

  private static void divideUpToFive(double[] series, int from, double[] polynomial) {
    double c1 = term(polynomial, 1);
    double c2 = term(polynomial, 2);
    double c3 = term(polynomial, 3);
    double c4 = term(polynomial, 4);
    double c5 = term(polynomial, 5);
    double value = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    for (int t = from; t < series.length; t++) {
      double next = (series[t] - s2) - c1 * value;
      s2 = s3 + c2 * value;
      s3 = s4 + c3 * value;
      s4 = s5 + c4 * value;
      s5 = c5 * value;
      series[t] = next;
      value = next;
    }
  }

  static double term(double[] polynomial, int power) {
    return power < polynomial.length ? polynomial[power] : 0;
  }
}
