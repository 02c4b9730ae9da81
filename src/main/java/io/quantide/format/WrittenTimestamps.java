package io.quantide.format;

import io.quantide.config.UsageException;
import io.quantide.time.Timestamp;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the time of day and the zone in a timestamp, and leaves the rest to be its date. */
final class WrittenTimestamps {
  private static final Pattern SPACES = Pattern.compile("[\\s\\u00a0\\u2009\\u202f]+");

  /** {@code 20240131T1430}, {@code 2024-01-31T14} and {@code 31.01.2024 14.30}. */
  private static final Pattern NO_COLONS =
      Pattern.compile(
          "(\\d{8}T|\\d{4}-\\d\\d-\\d\\d[T ]|\\d\\d?\\.\\d\\d?\\.\\d{4} )(\\d\\d)(?:\\.?(\\d\\d)(?:\\.?(\\d\\d))?)?(?![\\d:])(.*)");

  private static final Pattern TIME =
      Pattern.compile(
          "(?:(?<=\\d)[Tt_]|(?<=\\d{4}):|(?<![\\d:]))(?<hour>\\d\\d?)"
              + "(?=:\\d\\d(?!\\d)| ?(?i:[ap]\\.?m\\b))"
              + "(?::(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?)?"
              + "(?: ?(?<half>[AaPp])\\.? ?[Mm]\\b\\.?)?"
              + "(?: ?(?:UTC|GMT)?(?<offset>[-+]\\d\\d?(?::?\\d\\d)?)(?!\\d))?"
              + "(?: ?\\[?(?<zone>[A-Z][A-Za-z_]+(?:/[-+\\w]+)+|[A-Z]{1,2}[DES]?S?T\\b|UTC|[Zz]\\b)]?)?"
              + "(?: \\([^)]*\\))?");

  /** Abbreviations with one common meaning. CST, IST and BST each have several. */
  private static final Map<String, Integer> HOURS_AHEAD =
      Map.ofEntries(
          Map.entry("Z", 0),
          Map.entry("UT", 0),
          Map.entry("UTC", 0),
          Map.entry("GMT", 0),
          Map.entry("WET", 0),
          Map.entry("WEST", 1),
          Map.entry("CET", 1),
          Map.entry("CEST", 2),
          Map.entry("EET", 2),
          Map.entry("EEST", 3),
          Map.entry("JST", 9),
          Map.entry("AEST", 10),
          Map.entry("AEDT", 11),
          Map.entry("EDT", -4),
          Map.entry("EST", -5),
          Map.entry("MDT", -6),
          Map.entry("MST", -7),
          Map.entry("PDT", -7),
          Map.entry("PST", -8));

  private WrittenTimestamps() {}

  static Timestamp parse(String original, @Nullable Boolean dayFirst) {
    String text = withColons(SPACES.matcher(original).replaceAll(" ").strip());
    Matcher time = TIME.matcher(text);
    if (!time.find()) {
      return Timestamp.of(WrittenDates.parse(text, dayFirst).atStartOfDay());
    }
    String date = text.substring(0, time.start()) + " " + text.substring(time.end());
    LocalDateTime wall =
        WrittenDates.parse(date.strip(), dayFirst).atStartOfDay().plus(sinceMidnight(time));
    ZoneId zone = zone(time.group("offset"), time.group("zone"));
    return zone == null ? Timestamp.of(wall) : Timestamp.of(wall.atZone(zone).toOffsetDateTime());
  }

  private static String withColons(String text) {
    Matcher bare = NO_COLONS.matcher(text);
    if (!bare.matches() || bare.group(5).matches("(?i) ?[ap]\\.?m.*")) {
      return text;
    }
    return "%s%s:%s:%s%s"
        .formatted(
            bare.group(1),
            bare.group(2),
            orZero(bare.group(3)),
            orZero(bare.group(4)),
            bare.group(5));
  }

  private static Duration sinceMidnight(Matcher time) {
    int hour = Integer.parseInt(time.group("hour"));
    int minute = Integer.parseInt(orZero(time.group("minute")));
    int second = Integer.parseInt(orZero(time.group("second")));
    int millis = Integer.parseInt(orZero(time.group("fraction")) + "00", 0, 3, 10);
    String half = time.group("half");
    // 24:00 ends a day, and a leap second is the 60th.
    int lastHour = half != null ? 12 : minute + second + millis == 0 ? 24 : 23;
    if (hour > lastHour || minute > 59 || second > 60) {
      throw new DateTimeException("no such time of day");
    }
    if (half != null) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    return Duration.ofHours(hour).plusMinutes(minute).plusSeconds(second).plusMillis(millis);
  }

  private static @Nullable ZoneId zone(@Nullable String offset, @Nullable String name) {
    if (offset != null) {
      return ZoneOffset.of(offset.replaceFirst("^([-+])(\\d:?\\d\\d)$", "$10$2"));
    }
    if (name == null) {
      return null;
    }
    if (name.contains("/")) {
      return ZoneId.of(name);
    }
    Integer hours = HOURS_AHEAD.get(name.toUpperCase(Locale.ROOT));
    if (hours == null) {
      throw new UsageException(
          "the zone '%s' is unknown or has several meanings; write an offset such as +01:00, or leave it out and set --zone"
              .formatted(name));
    }
    return ZoneOffset.ofHours(hours);
  }

  private static String orZero(@Nullable String digits) {
    return digits == null ? "00" : digits;
  }
}
