package io.quantide.model.ets;

/** The covariance of the level and the slope, and how a step changes it. */
record Spread(double level, double both, double slope) {
  static final Spread ZERO = new Spread(0, 0, 0);

  /** The variance of level + φ·slope. */
  double base(double phi) {
    return level + phi * (2 * both + phi * slope);
  }

  /** The covariance of level + φ·slope with φ·slope. */
  double baseWithSlope(double phi) {
    return phi * (both + phi * slope);
  }

  /** After a step that nothing disturbs. */
  Spread advance(double phi) {
    return new Spread(base(phi), baseWithSlope(phi), phi * phi * slope);
  }

  /** With a disturbance of this variance that moves the level and the slope in this proportion. */
  Spread plus(double variance, double ofLevel, double ofSlope) {
    return new Spread(
        level + variance * ofLevel * ofLevel,
        both + variance * ofLevel * ofSlope,
        slope + variance * ofSlope * ofSlope);
  }

  Spread plus(double factor, Spread other) {
    return new Spread(
        level + factor * other.level, both + factor * other.both, slope + factor * other.slope);
  }

  /** After the level becomes a·level + b·slope and the slope c·level + d·slope. */
  Spread mapped(double a, double b, double c, double d) {
    return new Spread(
        a * a * level + 2 * a * b * both + b * b * slope,
        a * c * level + (a * d + b * c) * both + b * d * slope,
        c * c * level + 2 * c * d * both + d * d * slope);
  }
}
