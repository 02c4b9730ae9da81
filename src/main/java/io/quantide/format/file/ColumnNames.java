package io.quantide.format.file;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The names that people give columns, in folded form and best first. */
final class ColumnNames {
  static final List<String> SERIES =
      List.of("series", "uniqueid", "seriesid", "seriesname", "timeseriesid", "itemid");

  static final List<String> TIME =
      List.of(
          "timestamp",
          "ds",
          "datetime",
          "date",
          "time",
          "ts",
          "timeperiod",
          "period",
          "yearmonth",
          "day",
          "week",
          "month",
          "quarter",
          "year",
          "datum",
          "fecha",
          "t");

  static final List<String> VALUE =
      List.of("value", "y", "obsvalue", "target", "targetvalue", "val");

  /** These name what was measured even when they hold numbers, unless they number the rows. */
  private static final Set<String> LABELS =
      Set.of(
          "id",
          "key",
          "name",
          "metric",
          "variable",
          "item",
          "sku",
          "product",
          "store",
          "sensor",
          "device",
          "host",
          "symbol",
          "ticker");

  private static final Set<String> CALENDAR_PARTS =
      Set.of("year", "quarter", "month", "week", "day", "weekday", "dayofweek", "hour");

  private ColumnNames() {}

  /** Beside a column of timestamps, such a column only repeats a part of it. */
  static boolean isCalendarPart(String name) {
    return CALENDAR_PARTS.contains(fold(name));
  }

  /** A name in lower case, without its spaces and punctuation. */
  static String fold(String name) {
    StringBuilder folded = new StringBuilder();
    name.toLowerCase(Locale.ROOT)
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(folded::appendCodePoint);
    return folded.toString();
  }

  static boolean isLabel(String name) {
    return LABELS.contains(fold(name)) || name.matches(".*([ _.-][Ii][Dd]|[a-z]I[Dd])");
  }
}
