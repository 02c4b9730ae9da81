package io.quantide.bench;

import io.quantide.config.Settings;
import io.quantide.engine.Forecast;
import io.quantide.engine.Input;
import io.quantide.engine.Series;
import io.quantide.engine.SeriesSettings;
import io.quantide.testing.Shared;
import io.quantide.time.Timestamp;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.Map;

/**
 * The engine's CPU per observation on the ops set, with the default settings and every refit,
 * against R fitting ets, arima and stl for one forecast. With the argument {@code alone}, R is left
 * out.
 */
public final class EngineBench {
  private static final int ROUNDS = 4;
  private static final int R_ORIGINS = 2;

  private EngineBench() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Map<String, double[]> data = Shared.values("ops");
    double micros = 0;
    // The first rounds warm the compiler; the last is reported.
    for (int round = 1; round <= ROUNDS; round++) {
      micros = microsPerObservation(data);
      System.err.printf("round %d: %.1f µs%n", round, micros);
    }
    System.out.printf("engine  %10.1f µs of CPU per observation%n", micros);
    if (args.length == 0) {
      Map<String, Double> seconds =
          new Peer("ops", 288, 12, R_ORIGINS, 43).seconds(data.keySet(), "ets", "arima", "stl");
      double peer =
          1e6 * seconds.values().stream().mapToDouble(s -> s).sum() / (R_ORIGINS * data.size());
      System.out.printf(
          "R       %10.0f µs of CPU per forecast%nratio   %10.0f%n", peer, peer / micros);
    }
  }

  private static double microsPerObservation(Map<String, double[]> data) {
    SeriesSettings settings = Settings.defaults().forSeries("ops");
    Instant first = Instant.parse("2019-12-18T02:40:00Z");
    long[] forecasts = {0};
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    data.forEach(
        (id, values) -> {
          Series series = Series.create(id, settings);
          for (int i = 0; i < values.length; i++) {
            Input input =
                new Input.Observation(Timestamp.of(first.plusSeconds(300L * i)), values[i]);
            series.apply(input, event -> forecasts[0] += event instanceof Forecast ? 1 : 0);
          }
        });
    return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start)
        / 1e3
        / forecasts[0];
  }
}
