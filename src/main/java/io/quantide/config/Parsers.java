package io.quantide.config;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The kinds of value that settings take. */
final class Parsers {
  private static final Pattern SHORT_DURATION = Pattern.compile("(\\d{1,9}) ?(ms|s|m|h|d)");

  private Parsers() {}

  static String text(String text) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException("a value is needed");
    }
    return text;
  }

  static Path path(String text) {
    return Path.of(text(text));
  }

  static boolean bool(String text) {
    return switch (lower(text)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw expected("true or false", text);
    };
  }

  static Function<String, Integer> integer(int least, int most) {
    return text -> {
      try {
        int value = new BigDecimal(text).intValueExact();
        if (value >= least && value <= most) {
          return value;
        }
      } catch (NumberFormatException | ArithmeticException e) {
        // Refused below, like a number out of range.
      }
      throw expected("a whole number from " + least + " to " + most, text);
    };
  }

  /** A finite number. */
  static double number(String text) {
    try {
      double value = new BigDecimal(text).doubleValue();
      if (Double.isFinite(value)) {
        return value;
      }
    } catch (NumberFormatException e) {
      // Refused below, like a number out of range.
    }
    throw expected("a number, such as 0.5", text);
  }

  /** A number strictly between two others. */
  static Function<String, Double> between(double above, double below) {
    return text -> {
      double value = number(text);
      if (value > above && value < below) {
        return value;
      }
      throw expected("a number above " + plain(above) + " and below " + plain(below), text);
    };
  }

  /** ISO-8601, or a whole number with one of the units ms, s, m, h and d. */
  static Duration duration(String text) {
    Matcher brief = SHORT_DURATION.matcher(lower(text));
    if (brief.matches()) {
      long count = Long.parseLong(brief.group(1));
      return switch (brief.group(2)) {
        case "ms" -> Duration.ofMillis(count);
        case "s" -> Duration.ofSeconds(count);
        case "m" -> Duration.ofMinutes(count);
        case "h" -> Duration.ofHours(count);
        default -> Duration.ofDays(count);
      };
    }
    try {
      Duration duration = Duration.parse(text);
      if (!duration.isNegative() && duration.toDays() < 1_000_000) {
        return duration;
      }
    } catch (DateTimeException e) {
      // Refused below, like a negative duration.
    }
    throw expected("a duration, such as 500ms, 30s, 5m, 12h, 7d or PT30S", text);
  }

  static ZoneId zone(String text) {
    try {
      return ZoneId.of(text).normalized();
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "'%s' is not a time zone; use a name such as Europe/Paris, or an offset such as +02:00%s"
              .formatted(text, Spelling.hint(text, ZoneId.getAvailableZoneIds())),
          e);
    }
  }

  /** A constant of an enum, written in lower case with hyphens. */
  static <E extends Enum<E>> Function<String, E> choice(Class<E> type) {
    return text -> {
      E[] constants = type.getEnumConstants();
      List<String> words =
          Arrays.stream(constants).map(each -> lower(each.name()).replace('_', '-')).toList();
      int index = words.indexOf(lower(text).replace('_', '-'));
      if (index < 0) {
        throw expected("one of " + String.join(", ", words), text);
      }
      return constants[index];
    };
  }

  /** As {@code parser}, but {@code word} stands for {@code value}. */
  static <T> Function<String, T> or(String word, T value, Function<String, T> parser) {
    return text -> lower(text).equals(word) ? value : parser.apply(text);
  }

  /** As {@code parser}, but "auto" leaves the value to be worked out. */
  static <T> Function<String, Optional<T>> automatic(Function<String, T> parser) {
    return or("auto", Optional.empty(), text -> Optional.of(parser.apply(text)));
  }

  /** Items between commas. A comma within brackets belongs to its item. */
  static <T> Function<String, List<T>> list(Function<String, T> item) {
    return text -> items(text).stream().map(item).toList();
  }

  static List<String> items(String text) {
    boolean wrapped = text.startsWith("[") && text.endsWith("]");
    String body = wrapped ? text.substring(1, text.length() - 1) : text;
    List<String> items = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int i = 0; i < body.length(); i++) {
      switch (body.charAt(i)) {
        case '(', '[', '{' -> depth++;
        case ')', ']', '}' -> depth--;
        case ',' -> {
          if (depth == 0) {
            items.add(body.substring(start, i).strip());
            start = i + 1;
          }
        }
        default -> {}
      }
    }
    items.add(body.substring(start).strip());
    items.removeIf(String::isEmpty);
    return items;
  }

  static IllegalArgumentException expected(String what, String text) {
    String shown = text.length() > 80 ? text.substring(0, 80) + "..." : text;
    return new IllegalArgumentException("expected " + what + ", not '" + shown + "'");
  }

  static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
