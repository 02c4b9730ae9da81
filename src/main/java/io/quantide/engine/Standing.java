package io.quantide.engine;

/**
 * A model's running scores. All-time figures are means over {@code count} forecasts; recent ones
 * are exponentially weighted. A figure that is undefined, such as skill against a baseline that has
 * never erred, is NaN.
 *
 * @param horizon the one horizon covered, or 0 for all together
 */
public record Standing(
    String model,
    int horizon,
    long count,
    double crps,
    double recentCrps,
    double quantileScore,
    double winkler80,
    double rmse,
    double mase,
    double skill,
    double recentSkill,
    double coverage80,
    double recentCoverage80,
    double coverage95) {}
