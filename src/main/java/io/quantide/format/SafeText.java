package io.quantide.format;

/** Keeps users' text from acting on the terminal or spreadsheet that shows it. */
public final class SafeText {
  private static final int QUOTED_LENGTH = 60;

  private SafeText() {}

  /** One line in which control and direction characters are spelled out as escapes. */
  public static String terminal(String text) {
    if (text.chars().noneMatch(SafeText::isControl)) {
      return text;
    }
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      safe.append(isControl(c) ? "\\u%04x".formatted((int) c) : String.valueOf(c));
    }
    return safe.toString();
  }

  /** A value for an error message: in quotes, shortened, and safe for a terminal. */
  public static String quote(String text) {
    boolean tooLong = text.codePointCount(0, text.length()) > QUOTED_LENGTH;
    String shown =
        tooLong ? text.substring(0, text.offsetByCodePoints(0, QUOTED_LENGTH)) + "..." : text;
    return "'" + terminal(shown) + "'";
  }

  /** A CSV cell, quoted if need be. An apostrophe goes before text that could be a formula. */
  public static String csv(String text) {
    String cell = terminal(text);
    if (startsFormula(cell)) {
      cell = "'" + cell;
    }
    // A spreadsheet that splits at semicolons would otherwise start a new cell within this one.
    boolean plain = cell.indexOf(',') < 0 && cell.indexOf('"') < 0 && cell.indexOf(';') < 0;
    return plain ? cell : '"' + cell.replace("\"", "\"\"") + '"';
  }

  /** The text that {@link #csv} guarded, from its cell's content. */
  public static String unguard(String cell) {
    return cell.startsWith("'") && startsFormula(cell.substring(1)) ? cell.substring(1) : cell;
  }

  private static boolean startsFormula(String text) {
    String start = text.stripLeading();
    return !start.isEmpty() && "=+-@＝＋－＠".indexOf(start.charAt(0)) >= 0;
  }

  static boolean isControl(int c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202E)
        || (c >= 0x2066 && c <= 0x2069);
  }
}
