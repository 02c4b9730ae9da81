package io.quantide.combine;

import io.quantide.config.Settings;
import io.quantide.engine.Forecast;
import io.quantide.engine.Input;
import io.quantide.engine.Series;
import io.quantide.time.Timestamp;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Streams a series through the engine with the default model, as production does. */
final class Streamed {
  private static final LocalDateTime START = LocalDateTime.of(2020, 1, 1, 0, 0);

  private Streamed() {}

  /** The forecast after each value; there is none with steps after the first. */
  static List<Forecast> forecasts(double[] values, ChronoUnit unit) {
    return forecasts(
        IntStream.range(0, values.length)
            .mapToObj(t -> new Input.Observation(Timestamp.of(START.plus(t, unit)), values[t]))
            .toList());
  }

  static List<Forecast> forecasts(List<Input.Observation> observations) {
    Series series = Series.create("s", Settings.of(Map.of("horizon", "12")).forSeries("s"));
    List<Forecast> forecasts = new ArrayList<>();
    for (Input input : observations) {
      series.apply(input, event -> {});
      forecasts.add(series.forecast());
    }
    return forecasts;
  }
}
