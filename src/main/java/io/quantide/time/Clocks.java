package io.quantide.time;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;

/** Converts between instants and wall-clock readings, both as milliseconds since the epoch. */
public final class Clocks {
  public static final long HOUR = 3_600_000;
  public static final long DAY = 24 * HOUR;

  private Clocks() {}

  public static long wall(long instant, ZoneId zone) {
    return instant + 1000L * offset(instant, zone).getTotalSeconds();
  }

  /** The first instant at which the clock shows {@code wall}, or would but for a clock change. */
  public static long instant(long wall, ZoneId zone) {
    return zone instanceof ZoneOffset fixed
        ? wall - 1000L * fixed.getTotalSeconds()
        : zoned(wall, zone).toInstant().toEpochMilli();
  }

  /** As {@link #instant}, but the second time where the clock shows a reading twice. */
  public static long laterInstant(long wall, ZoneId zone) {
    return zoned(wall, zone).withLaterOffsetAtOverlap().toInstant().toEpochMilli();
  }

  public static OffsetDateTime label(long instant, ZoneId zone) {
    ZoneOffset offset = offset(instant, zone);
    return OffsetDateTime.of(reading(instant + 1000L * offset.getTotalSeconds()), offset);
  }

  static LocalDateTime reading(long wall) {
    return LocalDateTime.ofEpochSecond(
        Math.floorDiv(wall, 1000), Math.floorMod(wall, 1000) * 1_000_000, ZoneOffset.UTC);
  }

  private static ZonedDateTime zoned(long wall, ZoneId zone) {
    return reading(wall).atZone(zone);
  }

  private static ZoneOffset offset(long instant, ZoneId zone) {
    return zone instanceof ZoneOffset fixed
        ? fixed
        : zone.getRules().getOffset(Instant.ofEpochMilli(instant));
  }
}
