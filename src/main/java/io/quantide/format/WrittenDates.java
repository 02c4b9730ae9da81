package io.quantide.format;

import io.quantide.config.UsageException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.TextStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a day, or a week, month, quarter or half year as its first day. */
final class WrittenDates {
  private static final Pattern TOKEN =
      Pattern.compile("\\G[-/., '年月日]*(\\d{1,8}|[\\p{L}&&[^年月日]]+|$)");
  private static final Pattern FILLER =
      Pattern.compile(
          "st|nd|rd|th|of|at|de|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?");

  /** Two-digit years run from 1950 to 2049. */
  private static final int PIVOT = 50;

  private final String text;

  /** A letter per token: Y for four digits, D for eight, n for fewer, N for a month's name. */
  private final StringBuilder shape = new StringBuilder();

  private final List<Integer> numbers = new ArrayList<>();

  private WrittenDates(String text) {
    this.text = text;
  }

  static LocalDate parse(String text, @Nullable Boolean dayFirst) {
    WrittenDates date = new WrittenDates(text);
    Matcher token = TOKEN.matcher(text.toLowerCase(Locale.ROOT));
    while (token.find()) {
      if (token.group(1).isEmpty()) {
        return date.resolve(dayFirst);
      }
      date.add(token.group(1));
    }
    throw new DateTimeException("not a date");
  }

  private void add(String token) {
    if (token.charAt(0) <= '9') {
      shape.append(
          token.length() < 3 ? 'n' : token.length() == 4 ? 'Y' : token.length() == 8 ? 'D' : '?');
      numbers.add(Integer.parseInt(token));
    } else if (token.length() == 1) {
      shape.append(token.equals("n") ? "?" : token);
    } else if (!FILLER.matcher(token).matches()) {
      shape.append('N');
      numbers.add(month(token));
    }
  }

  private LocalDate resolve(@Nullable Boolean dayFirst) {
    int a = number(0);
    int b = number(1);
    int c = number(2);
    LocalDate date =
        switch (shape.toString()) {
          case "D" -> LocalDate.of(a / 10_000, a / 100 % 100, a % 100);
          case "Ynn", "YNn" -> LocalDate.of(a, b, c);
          case "Yn", "YN", "Ymn" -> LocalDate.of(a, b, 1);
          case "nY", "NY" -> LocalDate.of(b, a, 1);
          // Spreadsheets write Jan-19 for a month, whereas Jan 19 is a day with no year.
          case "Nn" -> LocalDate.of(text.matches(".*[-'/].*") ? century(b) : 0, a, 1);
          case "nNY" -> LocalDate.of(c, b, a);
          case "nNn" -> LocalDate.of(century(c), b, a);
          case "NnY" -> LocalDate.of(c, a, b);
          case "Nnn" -> LocalDate.of(century(c), a, b);
          case "nnY" -> either(a, b, c, dayFirst);
          case "nnn" -> shortYear(a, b, c, dayFirst);
          case "Yqn" -> LocalDate.of(a, 3 * b - 2, 1);
          case "qnY", "nqY" -> LocalDate.of(b, 3 * a - 2, 1);
          case "qnn", "nqn" -> LocalDate.of(century(b), 3 * a - 2, 1);
          case "Yhn", "Ysn" -> LocalDate.of(a, 6 * b - 5, 1);
          case "Ywn" -> week(a, b, 1);
          case "Ywnn" -> week(a, b, c);
          default -> throw new DateTimeException("not a date");
        };
    if (date.getYear() < 1) {
      throw new DateTimeException("no such year");
    }
    return date;
  }

  private LocalDate shortYear(int first, int second, int third, @Nullable Boolean dayFirst) {
    if (dayFirst == null && second <= 12 && text.contains("-")) {
      throw new AmbiguousDateException(
          SafeText.quote(text)
              + " could start with its year; write years with four digits, or pass --day-first or --month-first");
    }
    return either(first, second, century(third), dayFirst);
  }

  /** No convention puts the month first between dots, so only other dates can be ambiguous. */
  private LocalDate either(int first, int second, int year, @Nullable Boolean dayFirst) {
    boolean dotted = text.contains(".");
    if (dayFirst == null && !dotted && first != second && Math.max(first, second) <= 12) {
      // Throws for a zero, which is wrong either way.
      LocalDate byDay = LocalDate.of(year, second, first);
      throw new AmbiguousDateException(
          "%s could be %s or %s; pass --day-first or --month-first (the setting input.day-first)"
              .formatted(SafeText.quote(text), byDay, LocalDate.of(year, first, second)));
    }
    boolean byDay = dayFirst != null ? dayFirst : second <= 12;
    if (dayFirst != null && (byDay ? second : first) > 12 && (byDay ? first : second) <= 12) {
      throw new UsageException(
          "%s has no such month when dates are read %s first; write all dates one way, or change input.day-first"
              .formatted(SafeText.quote(text), byDay ? "day" : "month"));
    }
    return byDay ? LocalDate.of(year, second, first) : LocalDate.of(year, first, second);
  }

  private static LocalDate week(int year, int week, int day) {
    LocalDate inFirstWeek = LocalDate.of(year, 1, 4);
    inFirstWeek
        .range(IsoFields.WEEK_OF_WEEK_BASED_YEAR)
        .checkValidValue(week, IsoFields.WEEK_OF_WEEK_BASED_YEAR);
    return inFirstWeek.plusWeeks(week - 1L).with(ChronoField.DAY_OF_WEEK, day);
  }

  private int number(int index) {
    return index < numbers.size() ? numbers.get(index) : 0;
  }

  private static int century(int year) {
    return year + (year < PIVOT ? 2000 : 1900);
  }

  private static int month(String word) {
    for (Month month : Month.values()) {
      if (word.length() >= 3 && month.name().regionMatches(true, 0, word, 0, word.length())) {
        return month.getValue();
      }
    }
    return ForeignMonths.BY_NAME.getOrDefault(word, 0);
  }

  /** Apart, because loading locale data is slow. */
  private static final class ForeignMonths {
    static final Map<String, Integer> BY_NAME = new HashMap<>(Map.of("mrz", 3));

    static {
      for (String language : List.of("de", "fr", "es", "it", "pt", "nl", "sv")) {
        Locale locale = Locale.forLanguageTag(language);
        for (Month month : Month.values()) {
          for (TextStyle style :
              List.of(TextStyle.FULL, TextStyle.SHORT, TextStyle.SHORT_STANDALONE)) {
            String name = month.getDisplayName(style, locale).toLowerCase(locale);
            BY_NAME.put(name.replace(".", ""), month.getValue());
          }
        }
      }
    }

    private ForeignMonths() {}
  }
}
