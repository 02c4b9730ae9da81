package io.quantide.engine;

/**
 * When a series raises alerts. NaN turns a rule off.
 *
 * @param surprise fire when an actual lies beyond this one-step quantile or its mirror, as 0.999
 * @param above fire when some step within {@code within} is likely to exceed this
 * @param below likewise, to fall short of this
 * @param within how many steps ahead the thresholds are watched; 0 for the horizon
 * @param probability how likely "likely" is
 * @param minSkill fire when recent skill falls below this
 * @param minCoverage fire when the recent coverage of the 80% interval falls below this
 */
public record AlertRules(
    double surprise,
    double above,
    double below,
    int within,
    double probability,
    double minSkill,
    double minCoverage) {
  public static final AlertRules NONE =
      new AlertRules(Double.NaN, Double.NaN, Double.NaN, 0, 0.5, Double.NaN, Double.NaN);
}
