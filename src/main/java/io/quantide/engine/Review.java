package io.quantide.engine;

import java.time.OffsetDateTime;
import java.util.List;

/**
 * How a series' forecasts have fared, for display.
 *
 * @param running every model over all horizons
 * @param byHorizon every model at each horizon
 * @param trail the published model's latest one-step forecasts with their actuals, oldest first
 * @param pitCounts how many of the published model's PIT values fell in each tenth
 * @param alerts the latest alerts, oldest first; a kind is active if its last one is firing
 */
public record Review(
    List<Standing> running,
    List<Standing> byHorizon,
    List<Outcome> trail,
    long[] pitCounts,
    List<Alert> alerts) {

  /** An actual, its one-step median and 80% interval, and the recent scores just after it. */
  public record Outcome(
      OffsetDateTime timestamp,
      double actual,
      double median,
      double lower,
      double upper,
      double recentCrps,
      double baselineRecentCrps) {}
}
