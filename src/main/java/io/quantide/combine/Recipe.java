package io.quantide.combine;

import java.util.List;

/**
 * The definition of a pool. Its <em>seats</em> are the candidates, then any outside sources.
 *
 * @param external whether outside forecasts join
 * @param automatic whether this is the default ensemble, which shields its members from spikes,
 *     widens the forecasts of short series and keeps counts whole
 */
record Recipe(
    Rule rule,
    List<Candidate> candidates,
    Weighting weighting,
    boolean external,
    boolean calibrated,
    boolean automatic) {

  /** How many outside sources a pool can hold at once. */
  static final int GUESTS = 8;

  int seats() {
    return candidates.size() + (external ? GUESTS : 0);
  }

  boolean learns() {
    return calibrated || weighting.learns();
  }
}
