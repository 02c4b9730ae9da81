package io.quantide.engine;

import io.quantide.distribution.Distribution;
import io.quantide.distribution.Levels;
import io.quantide.engine.Forecast.Status;
import io.quantide.engine.Forecast.Step;
import io.quantide.time.Frequency;
import io.quantide.time.Grid;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds the parts of a {@link Forecast}. */
final class Forecasts {
  private Forecasts() {}

  static List<Step> steps(
      Grid grid, long origin, Levels levels, @Nullable Distribution[] byHorizon) {
    List<Step> steps = new ArrayList<>(byHorizon.length);
    for (int h = 1; h <= byHorizon.length; h++) {
      Distribution step = byHorizon[h - 1];
      if (step != null) {
        steps.add(new Step(grid.label(origin + h), h, step.mean(), levels.quantilesOf(step), step));
      }
    }
    return steps;
  }

  /** Says why there are no steps yet. */
  static Forecast empty(
      String series,
      OffsetDateTime origin,
      @Nullable Frequency frequency,
      SeriesSettings settings,
      String reason) {
    String model = settings.models().get(settings.models().size() - 1).name();
    return new Forecast(
        series,
        origin,
        frequency,
        Status.WARMING,
        reason,
        model,
        settings.levels(),
        List.of(),
        List.of(),
        List.of());
  }
}
