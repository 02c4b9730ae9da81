package io.quantide.engine.hierarchy;

import io.quantide.engine.Aggregation;
import io.quantide.engine.SeriesSettings;
import io.quantide.reconcile.IdPattern;
import io.quantide.reconcile.Method;
import java.util.function.Function;

/**
 * Everything that decides a hierarchy's output, besides its series' reports.
 *
 * @param leaves how many leaves must be known before the first total; 0 if that was not declared
 * @param settle how many milliseconds without a new leaf show that the known ones are all
 * @param patience how many steps a leaf may fall behind before it can be taken as silent
 * @param timeout how many milliseconds such a leaf must also have been unheard
 * @param retire after how many silent steps a leaf counts as zero
 * @param series the settings of each id
 */
public record HierarchySettings(
    IdPattern pattern,
    Method method,
    int leaves,
    long settle,
    int patience,
    long timeout,
    int retire,
    Function<String, SeriesSettings> series) {
  /** The model name that reconciled forecasts and their scores carry. */
  public static final String MODEL = "reconciled";

  public static final int MOST_LEAVES = 10_000;

  /** A crossed hierarchy's system fills in, at a cost of up to the cube of its aggregates. */
  int mostAggregates() {
    return pattern.isCrossed() ? 1000 : 10_000;
  }

  /**
   * What an aggregate runs under, given what the settings say for its id. Its totals come one per
   * step, a gap in them is never zero, and bounds meant for leaves do not hold for their sum.
   */
  public static SeriesSettings forAggregate(SeriesSettings given) {
    double lower = given.lower();
    if (!Double.isNaN(lower)) {
      lower = lower >= 0 ? 0 : Double.NEGATIVE_INFINITY;
    }
    return new SeriesSettings(
        given.models(),
        given.frequency(),
        given.zone(),
        given.horizon(),
        given.levels(),
        given.seasons(),
        Aggregation.NONE,
        false,
        lower,
        Double.POSITIVE_INFINITY,
        given.history(),
        given.refitEvery(),
        given.reselectEvery(),
        given.halfLife(),
        given.maxSources(),
        given.poolExternal(),
        given.questions(),
        given.paths(),
        given.alerts());
  }
}
