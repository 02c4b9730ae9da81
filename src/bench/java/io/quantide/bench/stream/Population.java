package io.quantide.bench.stream;

import io.quantide.config.Settings;
import io.quantide.engine.Event;
import io.quantide.engine.Input;
import io.quantide.streams.ObservationSender;
import io.quantide.streams.Seeder;
import io.quantide.testing.Shared;
import io.quantide.time.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;

/**
 * Any number of five-minute series that are past their warm-up. Each is a real series of ops.csv,
 * stopped at one of a range of ages, so that they are at all stages of their refit cycles. What it
 * is sent next is what came next in the file.
 */
public final class Population {
  private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");
  private static final Duration STEP = Duration.ofMinutes(5);

  private record Template(double[] values, int age, Map<Integer, byte[]> records) {}

  private final List<Template> templates = new ArrayList<>();
  private final List<Output> outputs = new ArrayList<>();

  /** Runs the engine over each series, and keeps its state at {@code ages} ages from the least. */
  public Population(Settings settings, int youngest, int ages) {
    Shared.values("ops")
        .forEach((id, values) -> grow(new Seeder.Stored(id, settings), values, youngest, ages));
    // A fixed shuffle, so that a small population is a fair sample and neighbours are unlike.
    Collections.shuffle(templates, new Random(1));
    Collections.shuffle(outputs, new Random(1));
  }

  private void grow(Seeder.Stored series, double[] values, int youngest, int ages) {
    for (int step = 0; step < youngest + ages; step++) {
      List<Event> events = series.apply(new Input.Observation(time(step), values[step]));
      if (step >= youngest) {
        templates.add(new Template(values, step + 1, series.records()));
        outputs.add(Output.of(events, series.written()));
      }
    }
  }

  /** What each of the templates' steps wrote. */
  List<Output> outputs() {
    return outputs;
  }

  /** The mean size of a series' records. */
  public double storedBytes() {
    return templates.stream()
        .mapToInt(each -> each.records().values().stream().mapToInt(value -> value.length).sum())
        .average()
        .orElseThrow();
  }

  /** The mean size of a step's forecast and score messages together, before compression. */
  public double messageBytes() {
    return outputs.stream()
        .mapToInt(each -> each.forecast().length + each.score().length)
        .average()
        .orElseThrow();
  }

  void seed(Settings settings, int size) {
    try (Seeder seeder = new Seeder(settings)) {
      for (int series = 0; series < size; series++) {
        seeder.put(id(series), templates.get(series % templates.size()).records());
      }
    }
  }

  /** Sends a series' observation of some round, the first of which is 0. */
  CompletableFuture<Void> send(ObservationSender sender, int series, int round) {
    Template template = templates.get(series % templates.size());
    int step = template.age() + round;
    return sender.send(id(series), time(step), template.values()[step % template.values().length]);
  }

  static int number(String id) {
    return Integer.parseInt(id.substring(id.indexOf('-') + 1));
  }

  private static String id(int series) {
    return "metric-" + series;
  }

  private static Timestamp time(int step) {
    return Timestamp.of(START.plus(STEP.multipliedBy(step)));
  }
}
