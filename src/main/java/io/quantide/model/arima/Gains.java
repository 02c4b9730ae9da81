package io.quantide.model.arima;

import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.Arrays;

/**
 * The Kalman gains of a stationary ARMA process seen without gaps, from two vectors in place of a
 * covariance matrix: the Chandrasekhar recursions (Morf, Sidhu and Kailath, 1974) in Schur's form.
 *
 * <p>Let A(z) generate the covariances of the next innovation with the values from then on, and
 * B(z) those of the backward innovation. With ρ = B(0) / A(0), a step is A ← A − ρB and B ← (B −
 * ρA) / z. Both are held times the autoregressive polynomial, which makes them finite. A(0) is the
 * innovation's variance, and A / A(0) is a moving-average polynomial that tends to the model's own.
 */
final class Gains {
  private final Arma arma;
  private final double[] forward;
  private final double[] backward;
  private boolean settled;

  Gains(Arma arma) {
    this.arma = arma;
    forward = new double[arma.degree() + 1];
    backward = new double[arma.degree() + 1];
  }

  /** Returns to the first step, under the polynomials' present values. */
  void start(Autocovariances autocovariances) {
    autocovariances.compute(forward);
    arma.applyAr(forward);
    for (int i = 1; i < forward.length; i++) {
      backward[i - 1] = forward[i] - forward[0] * Polynomials.term(arma.fullAr, i);
    }
    settled = false;
  }

  double variance() {
    return forward[0];
  }

  /**
   * Adds the next innovation's weights from lag 1 on, times {@code factor}, to {@code target} from
   * element 0 on.
   */
  void addWeights(double factor, double[] target) {
    double scaled = factor / forward[0];
    for (int i = 1; i < forward.length; i++) {
      target[i - 1] += scaled * forward[i];
    }
  }

  /**
   * Moves to the steady state once the variance has fallen to within {@code tolerance} of its limit
   * of 1, or rounding has taken it below.
   */
  boolean settleWithin(double tolerance) {
    if (!settled && forward[0] - 1 < tolerance) {
      Arrays.setAll(forward, i -> Polynomials.term(arma.fullMa, i));
      freeze();
    }
    return settled;
  }

  /**
   * Keeps the present gains for good. They give a stable filter at any step, because the state's
   * covariance only falls from a stationary start (Bitmead, Gevers, Petersen and Kaye, 1985).
   */
  void freeze() {
    Arrays.fill(backward, 0);
    settled = true;
  }

  void advance() {
    if (!settled) {
      rotate(forward, backward, forward.length);
    }
  }

  /**
   * Turns an autoregression's residuals into standardised innovations in place, until the gains
   * settle or {@code limit} is reached. Later elements are left less the effects of those.
   *
   * @param determinant receives each innovation's variance
   * @return how many were turned
   */
  int whiten(double[] series, int limit, double tolerance, LogProduct determinant) {
    double[] a = forward;
    double[] b = backward;
    int t = 0;
    for (; t < limit && !(a[0] - 1 < tolerance); t++) {
      double precision = 1 / a[0];
      double rho = b[0] * precision;
      double gain = series[t] * precision;
      determinant.times(a[0]);
      series[t] *= Math.sqrt(precision);
      a[0] -= rho * b[0];
      // Terms beyond the series' end can no longer reach it.
      int reach = Math.min(a.length, series.length - t);
      for (int i = 1; i < reach; i++) {
        double ai = a[i];
        double bi = b[i];
        series[t + i] -= gain * ai;
        a[i] = ai - rho * bi;
        b[i - 1] = bi - rho * ai;
      }
    }
    return t;
  }

  /** The variance that the coming innovations give each of the next steps of the series. */
  double[] forecastVariances(int horizon) {
    double[] variances = new double[horizon];
    // Multiplying A and B by a power series commutes with the recursion.
    double[] a = Arrays.copyOf(forward, horizon);
    arma.integrate(a);
    if (settled) {
      double precision = 1 / forward[0];
      double sum = 0;
      for (int h = 0; h < horizon; h++) {
        sum += a[h] * a[h];
        variances[h] = sum * precision;
      }
      return variances;
    }
    double[] b = Arrays.copyOf(backward, horizon);
    arma.integrate(b);
    for (int step = 0; step < horizon; step++) {
      double precision = 1 / a[0];
      for (int h = step; h < horizon; h++) {
        variances[h] += a[h - step] * a[h - step] * precision;
      }
      rotate(a, b, horizon - step);
    }
    return variances;
  }

  private static void rotate(double[] a, double[] b, int length) {
    double rho = b[0] / a[0];
    a[0] -= rho * b[0];
    for (int i = 1; i < length; i++) {
      b[i - 1] = b[i] - rho * a[i];
      a[i] -= rho * b[i];
    }
  }

  /** A copy that may be advanced; settled gains never change, so they are shared. */
  Gains fork() {
    if (settled) {
      return this;
    }
    Gains copy = new Gains(arma);
    System.arraycopy(forward, 0, copy.forward, 0, forward.length);
    System.arraycopy(backward, 0, copy.backward, 0, backward.length);
    return copy;
  }

  void write(StateWriter out) {
    out.writeBoolean(settled);
    for (int i = 0; i < forward.length; i++) {
      out.writeDouble(forward[i]);
      out.writeDouble(backward[i]);
    }
  }

  static Gains read(StateReader in, Arma arma) {
    Gains gains = new Gains(arma);
    gains.settled = in.readBoolean();
    for (int i = 0; i < gains.forward.length; i++) {
      gains.forward[i] = in.readDouble();
      gains.backward[i] = in.readDouble();
    }
    return gains;
  }
}
