package io.quantide.format.file;

import io.quantide.config.InputKeys.Decimal;
import io.quantide.config.Settings;
import io.quantide.config.UsageException;
import io.quantide.format.AmbiguousDateException;
import io.quantide.format.Numbers;
import io.quantide.format.Timestamps;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Tells what a cell looks like, before the file's conventions are known. */
final class Cells {
  /** Smaller numbers are likelier to be values than seconds since 1970. */
  private static final int EPOCH_DIGITS = 9;

  private static final Pattern DOTTED_MONTH =
      Pattern.compile("(0?[1-9]|1[0-2])\\.(19|20)\\d\\d|(19|20)\\d\\d\\.(0[1-9]|1[0-2])");

  private final Timestamps timestamps;

  Cells(Settings settings) {
    timestamps = Timestamps.of(settings);
  }

  static boolean isNumber(String cell) {
    return Numbers.fits(cell, Decimal.POINT) || Numbers.fits(cell, Decimal.COMMA);
  }

  /** As 01.2019 or 2019.01, which is a month only if its whole column is alike. */
  static boolean isDottedMonth(String cell) {
    return DOTTED_MONTH.matcher(cell).matches();
  }

  /** A time that is more than a bare number. */
  boolean isWrittenTime(String cell) {
    if (cell.chars().noneMatch(Character::isDigit) || Timestamps.isNumber(cell)) {
      return false;
    }
    try {
      timestamps.parse(cell);
      return true;
    } catch (UsageException e) {
      return e instanceof AmbiguousDateException;
    }
  }

  /** A written time, or digits that spell one. */
  boolean isCalendar(String cell) {
    return isWrittenTime(cell) || Timestamps.compact(cell) != null;
  }

  boolean isTime(String cell) {
    return isCalendar(cell)
        || isDottedMonth(cell)
        || (Timestamps.isNumber(cell) && cell.split("[.,]", 2)[0].length() >= EPOCH_DIGITS);
  }

  /** Whether at least half pass, so that a bad row or a row of units decides nothing. */
  static boolean mostly(List<String> cells, Predicate<String> test) {
    int passed = 0;
    for (int i = 0; i < cells.size() && 2 * passed < cells.size(); i++) {
      passed += test.test(cells.get(i)) ? 1 : 0;
    }
    return passed > 0 && 2 * passed >= cells.size();
  }
}
