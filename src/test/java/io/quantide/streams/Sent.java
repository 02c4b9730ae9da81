package io.quantide.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quantide.testing.Shared;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;

/** A record for the observations topic. */
public record Sent(String key, String json) {
  public static Sent observation(String series, Object timestamp, Object value) {
    return new Sent(
        series,
        "{\"series\":\"%s\",\"timestamp\":\"%s\",\"value\":%s}"
            .formatted(series, timestamp, value));
  }

  public static Sent action(String series, String action) {
    return new Sent(series, "{\"action\":\"" + action + "\"}");
  }

  /** The 168 months of café turnover. */
  public static List<Sent> cafe() {
    try {
      return Files.readAllLines(Shared.path("data/cafe.csv")).stream()
          .skip(1)
          .map(line -> line.split(",", -1))
          .map(row -> observation(row[0], row[1], row[2]))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  byte[] keyBytes() {
    return key == null ? null : key.getBytes(UTF_8);
  }

  byte[] valueBytes() {
    return json == null ? null : json.getBytes(UTF_8);
  }
}
