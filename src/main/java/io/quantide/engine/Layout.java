package io.quantide.engine;

import io.quantide.time.Frequency;
import java.util.List;

/** The settings whose defaults depend on the frequency, resolved. */
record Layout(int horizon, List<Integer> seasons, int kept) {
  private static final int LEAST_KEPT = 2000;

  static Layout of(SeriesSettings settings, Frequency frequency) {
    List<Integer> seasons =
        settings.seasons() != null ? settings.seasons() : frequency.defaultSeasons();
    int kept = LEAST_KEPT;
    for (int season : seasons) {
      kept = Math.max(kept, 3 * season);
    }
    return new Layout(
        settings.horizon() > 0 ? settings.horizon() : frequency.defaultHorizon(),
        seasons,
        settings.history() > 0 ? settings.history() : kept);
  }

  int season() {
    return seasons.isEmpty() ? 1 : seasons.get(0);
  }
}
