package io.quantide.model.ets;

/**
 * One of the 15 forms, and the layout of its parameters.
 *
 * <p>Every form has the vector α, β, γ, φ, level, slope, then the seasonal states in time order but
 * for the last, which follows from their sum. What a form lacks is 0, except φ, which is 1.
 *
 * @param relative whether the errors are multiplicative
 * @param period the season's length, or 1
 */
record Form(boolean relative, Trend trend, Season season, int period) {
  static final int ALPHA = 0;
  static final int BETA = 1;
  static final int GAMMA = 2;
  static final int PHI = 3;
  static final int LEVEL = 4;
  static final int SLOPE = 5;
  static final int SEASONS = 6;

  enum Trend {
    NONE("N"),
    ADDITIVE("A"),
    DAMPED("Ad");

    final String code;

    Trend(String code) {
      this.code = code;
    }
  }

  enum Season {
    NONE("N"),
    ADDITIVE("A"),
    MULTIPLICATIVE("M");

    final String code;

    Season(String code) {
      this.code = code;
    }
  }

  /** The form with these codes, such as M, Ad and M. Without a season, the period is not used. */
  static Form of(String error, String trend, String season, int period) {
    Trend ofTrend =
        switch (trend) {
          case "N" -> Trend.NONE;
          case "A" -> Trend.ADDITIVE;
          default -> Trend.DAMPED;
        };
    Season ofSeason =
        switch (season) {
          case "N" -> Season.NONE;
          case "A" -> Season.ADDITIVE;
          default -> Season.MULTIPLICATIVE;
        };
    return new Form(error.equals("M"), ofTrend, ofSeason, ofSeason == Season.NONE ? 1 : period);
  }

  String errorCode() {
    return relative ? "M" : "A";
  }

  boolean trended() {
    return trend != Trend.NONE;
  }

  boolean seasonal() {
    return season != Season.NONE;
  }

  /** Whether the season multiplies the level. */
  boolean proportional() {
    return season == Season.MULTIPLICATIVE;
  }

  /** The nearest form with nothing multiplicative in it. */
  Form additive() {
    return new Form(false, trend, seasonal() ? Season.ADDITIVE : season, period);
  }

  /** The length of the parameter vector. */
  int size() {
    return SEASONS + period - 1;
  }

  boolean uses(int parameter) {
    return switch (parameter) {
      case BETA, SLOPE -> trended();
      case GAMMA -> seasonal();
      case PHI -> trend == Trend.DAMPED;
      default -> true;
    };
  }

  /** How many parameters are estimated, besides the variance. */
  int estimated() {
    return 2 + (trended() ? 2 : 0) + (uses(PHI) ? 1 : 0) + (seasonal() ? period : 0);
  }

  /** The fewest values for which AICc is defined and each point of a season is seen twice. */
  int valuesNeeded() {
    return Math.max(estimated() + 3, 2 * period);
  }

  /** Writes all the initial seasonal states of a parameter vector at the start of an array. */
  void seasons(double[] parameters, double[] target) {
    double rest = proportional() ? period : 0;
    for (int i = 0; i < period - 1; i++) {
      target[i] = parameters[SEASONS + i];
      rest -= target[i];
    }
    target[period - 1] = rest;
  }

  @Override
  public String toString() {
    return "ETS(" + errorCode() + "," + trend.code + "," + season.code + ")";
  }
}
