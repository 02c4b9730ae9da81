package io.quantide.bench;

import io.quantide.config.Settings;
import io.quantide.engine.Input;
import io.quantide.engine.Series;
import io.quantide.engine.SeriesSettings;
import io.quantide.state.StoredState;
import io.quantide.testing.MapRecords;
import io.quantide.testing.Shared;
import io.quantide.time.Frequency;
import io.quantide.time.Grid;
import io.quantide.time.Timestamp;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Objects;

/**
 * What a series stores and what a step writes and reads, with the default settings, by frequency.
 * The series is loaded from its records for every observation, as on a cache miss. Figures are over
 * the second half of each series, and leave out the records' keys.
 */
public final class StateBench {
  private static final int SERIES = 5;

  private StateBench() {}

  public static void main(String[] args) {
    System.out.println(
        "set          frequency  steps  stored KB  written B/step  writes/step  reads/step");
    report("m3-monthly", "P1M");
    // No shared set is weekly or daily, so hourly values stand in.
    report("m4-hourly", "P1W");
    report("m4-hourly", "P1D");
    report("m4-hourly", "PT1H");
    report("ops", "PT5M");
  }

  private static void report(String set, String frequency) {
    SeriesSettings settings = Settings.defaults().forSeries(set);
    Grid grid = Grid.calendar(Frequency.parse(frequency), ZoneOffset.UTC, 0);
    long first = grid.step(Instant.parse("2010-01-01T00:00:00Z").toEpochMilli());
    Map<String, double[]> data = Shared.values(set);
    double[] totals = new double[4];
    double steps = 0;
    for (String id :
        data.keySet().stream()
            .sorted((a, b) -> data.get(b).length - data.get(a).length)
            .limit(SERIES)
            .toList()) {
      double[] values = data.get(id);
      MapRecords records = new MapRecords();
      for (int i = 0; i < values.length; i++) {
        if (i == values.length / 2) {
          records.bytesWritten = 0;
          records.writes = 0;
          records.reads = 0;
        }
        StoredState stored = new StoredState(records);
        Series series =
            Objects.requireNonNullElseGet(
                stored.load(in -> Series.restore(id, settings, in)),
                () -> Series.create(id, settings));
        series.apply(
            new Input.Observation(Timestamp.of(grid.label(first + i)), values[i]), event -> {});
        stored.save(series::write);
      }
      steps += values.length / 2.0;
      totals[0] += records.slots.values().stream().mapToInt(record -> record.length).sum();
      totals[1] += (double) records.bytesWritten;
      totals[2] += (double) records.writes;
      totals[3] += (double) records.reads;
    }
    System.out.printf(
        "%-12s %-9s %6.0f %10.0f %15.0f %12.1f %11.1f%n",
        set,
        frequency,
        2 * steps / SERIES,
        totals[0] / SERIES / 1000,
        totals[1] / steps,
        totals[2] / steps,
        totals[3] / steps);
  }
}
