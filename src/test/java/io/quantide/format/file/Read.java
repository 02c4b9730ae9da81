package io.quantide.format.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quantide.config.Settings;
import io.quantide.engine.Rejection.Reason;
import io.quantide.time.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What the reader makes of a file called sales.csv, as text to compare. */
final class Read implements ObservationReader.Sink {
  final List<String> observations = new ArrayList<>();
  final List<String> rejects = new ArrayList<>();
  final List<String> notes = new ArrayList<>();

  static Read of(String text) {
    return of(text, Map.of());
  }

  static Read of(String text, Map<String, ?> settings) {
    return of(text.getBytes(UTF_8), settings);
  }

  static Read of(byte[] bytes, Map<String, ?> settings) {
    Read read = new Read();
    new ObservationReader(Settings.of(settings)).read(Source.of("in/sales.csv", bytes), read);
    return read;
  }

  @Override
  public void observation(String series, Timestamp timestamp, double value, long line) {
    String time = Instant.ofEpochMilli(timestamp.millis()).toString();
    observations.add(
        series + " " + time.replace("T00:00:00Z", "").replace(":00Z", "") + " " + value);
  }

  @Override
  public void rejected(long line, Reason reason, String detail) {
    rejects.add(line + " " + reason.code() + " " + detail);
  }

  @Override
  public void note(String message) {
    notes.add(message);
  }
}
