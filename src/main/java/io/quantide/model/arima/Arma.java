package io.quantide.model.arima;

import io.quantide.model.arima.Order.Factor;

/** The polynomials of φ(B) Φ(B^m) w = θ(B) Θ(B^m) e, for one order and changing parameters. */
final class Arma {
  final Order order;
  final double[] ar;
  final double[] ma;
  final double[] seasonalAr;
  final double[] seasonalMa;
  final double[] fullAr;
  final double[] fullMa;

  Arma(Order order) {
    this.order = order;
    ar = new double[order.p() + 1];
    ma = new double[order.q() + 1];
    seasonalAr = new double[order.seasonalP() + 1];
    seasonalMa = new double[order.seasonalQ() + 1];
    fullAr = new double[ar.length + order.period() * order.seasonalP()];
    fullMa = new double[ma.length + order.period() * order.seasonalQ()];
  }

  static Arma of(Order order, double[] parameters) {
    Arma arma = new Arma(order);
    arma.set(parameters);
    return arma;
  }

  void set(double[] parameters) {
    Polynomials.fromPartials(parameters, order.offset(Factor.AR), ar);
    Polynomials.fromPartials(parameters, order.offset(Factor.MA), ma);
    Polynomials.fromPartials(parameters, order.offset(Factor.SEASONAL_AR), seasonalAr);
    Polynomials.fromPartials(parameters, order.offset(Factor.SEASONAL_MA), seasonalMa);
    Polynomials.product(ar, seasonalAr, order.period(), fullAr);
    Polynomials.product(ma, seasonalMa, order.period(), fullMa);
  }

  /** The higher of the two expanded degrees. */
  int degree() {
    return Math.max(fullAr.length, fullMa.length) - 1;
  }

  /** Applies the whole autoregressive polynomial in place. */
  void applyAr(double[] series) {
    Polynomials.multiply(series, ar, 1);
    Polynomials.multiply(series, seasonalAr, order.period());
  }

  /** Undoes the autoregression and the differences in place: shocks become their effects. */
  void integrate(double[] series) {
    Polynomials.divide(series, 0, ar, 1);
    Polynomials.divide(series, 0, seasonalAr, order.period());
    for (int pass = 0; pass < order.d() + order.seasonalD(); pass++) {
      int lag = pass < order.d() ? 1 : order.period();
      for (int t = lag; t < series.length; t++) {
        series[t] += series[t - lag];
      }
    }
  }

  boolean arRootsBeyond(double radius) {
    return rootsBeyond(ar, seasonalAr, radius);
  }

  boolean maRootsBeyond(double radius) {
    return rootsBeyond(ma, seasonalMa, radius);
  }

  private boolean rootsBeyond(double[] ordinary, double[] seasonal, double radius) {
    return Polynomials.rootsBeyond(ordinary, radius)
        && Polynomials.rootsBeyond(seasonal, StrictMath.pow(radius, order.period()));
  }
}
