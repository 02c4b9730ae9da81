package io.quantide.format.message;

import io.quantide.time.Clocks;
import io.quantide.time.Timestamp;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** Writes times as ISO-8601. A forecast has dozens, and the general formatter is slow. */
final class IsoText {
  private IsoText() {}

  static String of(OffsetDateTime time) {
    int year = time.getYear();
    if (time.getNano() != 0 || year < 0 || year > 9999) {
      return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time);
    }
    StringBuilder text = new StringBuilder(25);
    pair(text, year / 100);
    pair(text, year % 100).append('-');
    pair(text, time.getMonthValue()).append('-');
    pair(text, time.getDayOfMonth()).append('T');
    pair(text, time.getHour()).append(':');
    pair(text, time.getMinute()).append(':');
    return pair(text, time.getSecond()).append(time.getOffset().getId()).toString();
  }

  /** A wall-clock reading stays one: it gets no offset. */
  static String of(Timestamp time) {
    ZoneOffset offset = time.offset();
    String text = of(Clocks.label(time.millis(), offset == null ? ZoneOffset.UTC : offset));
    return offset == null ? text.substring(0, text.length() - 1) : text;
  }

  private static StringBuilder pair(StringBuilder text, int value) {
    return text.append((char) ('0' + value / 10)).append((char) ('0' + value % 10));
  }
}
