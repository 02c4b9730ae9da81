package io.quantide.time;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * A time as the input gave it.
 *
 * @param millis since the epoch; with no offset, of the wall-clock reading taken as if in UTC
 * @param offset null for a wall-clock reading, which is placed in its series' zone
 */
public record Timestamp(long millis, @Nullable ZoneOffset offset) {
  public static final String RANGE = "a timestamp must lie in the years 1 to 9000";

  private static final long FIRST = Instant.parse("0001-01-01T00:00:00Z").toEpochMilli();
  private static final long END = Instant.parse("9001-01-01T00:00:00Z").toEpochMilli();

  public static Timestamp of(Instant time) {
    return new Timestamp(time.toEpochMilli(), ZoneOffset.UTC);
  }

  public static Timestamp of(OffsetDateTime time) {
    return new Timestamp(time.toInstant().toEpochMilli(), time.getOffset());
  }

  public static Timestamp of(LocalDateTime time) {
    return new Timestamp(time.toInstant(ZoneOffset.UTC).toEpochMilli(), null);
  }

  public boolean isInRange() {
    return millis >= FIRST && millis < END;
  }

  /** Milliseconds since the epoch. A reading that the clock shows twice means the first time. */
  public long epochMillis(ZoneId zone) {
    return offset != null ? millis : Clocks.instant(millis, zone);
  }
}
