package io.quantide.format;

import io.quantide.time.Clocks;
import io.quantide.time.Timestamp;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** The fast path: {@code 2024-01-31}, and the same with a time to the second and an offset. */
final class IsoTimestamps {
  private static final int DATE = 10;
  private static final int DATE_AND_TIME = 19;

  private IsoTimestamps() {}

  /** Null for any other text, valid or not. */
  static @Nullable Timestamp parse(String text) {
    int length = text.length();
    if (length < DATE || text.charAt(4) != '-' || text.charAt(7) != '-') {
      return null;
    }
    int year = 100 * pair(text, 0) + pair(text, 2);
    int month = pair(text, 5);
    int day = pair(text, 8);
    if (year < 1 || month < 1 || month > 12 || day < 1) {
      return null;
    }
    if (day > 28 && day > Month.of(month).length(Year.isLeap(year))) {
      return null;
    }
    long midnight = LocalDate.of(year, month, day).toEpochDay() * Clocks.DAY;
    return length == DATE ? new Timestamp(midnight, null) : withTime(text, midnight);
  }

  private static @Nullable Timestamp withTime(String text, long midnight) {
    if (text.length() < DATE_AND_TIME
        || (text.charAt(DATE) != 'T' && text.charAt(DATE) != ' ')
        || text.charAt(13) != ':'
        || text.charAt(16) != ':') {
      return null;
    }
    int hour = pair(text, 11);
    int minute = pair(text, 14);
    int second = pair(text, 17);
    if ((hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59) {
      return null;
    }
    long wall = midnight + 1000L * (3600 * hour + 60 * minute + second);
    int at = DATE_AND_TIME;
    if (at + 1 < text.length() && text.charAt(at) == '.' && digit(text, at + 1) >= 0) {
      for (int worth = 100; ++at < text.length() && digit(text, at) >= 0; worth /= 10) {
        wall += (long) worth * digit(text, at);
      }
    }
    return withOffset(text, at, wall);
  }

  private static @Nullable Timestamp withOffset(String text, int at, long wall) {
    int left = text.length() - at;
    if (left == 0) {
      return new Timestamp(wall, null);
    }
    char sign = text.charAt(at);
    if (left == 1 && sign == 'Z') {
      return new Timestamp(wall, ZoneOffset.UTC);
    }
    if (left != 6 || (sign != '+' && sign != '-') || text.charAt(at + 3) != ':') {
      return null;
    }
    int hours = pair(text, at + 1);
    int minutes = pair(text, at + 4);
    if ((hours | minutes) < 0 || hours > 17 || minutes > 59) {
      return null;
    }
    int seconds = (sign == '+' ? 60 : -60) * (60 * hours + minutes);
    return new Timestamp(wall - 1000L * seconds, ZoneOffset.ofTotalSeconds(seconds));
  }

  /** Negative, even when combined with another pair, unless both characters are digits. */
  private static int pair(String text, int at) {
    return 10 * digit(text, at) + digit(text, at + 1);
  }

  private static int digit(String text, int at) {
    char c = text.charAt(at);
    return c >= '0' && c <= '9' ? c - '0' : -100_000;
  }
}
