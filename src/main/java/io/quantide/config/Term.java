package io.quantide.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The syntax of a model expression, before its words have a meaning.
 *
 * <pre>
 * term     = word { "(" [ argument { "," argument } ] ")" }
 * argument = term | word "=" ( word | "[" word { "," word } "]" )
 * </pre>
 *
 * @param groups the positional arguments within each pair of brackets
 * @param options the named arguments, a list as its items between colons
 */
record Term(String word, List<List<Term>> groups, Map<String, String> options) {
  static Term parse(String text) {
    Scanner scanner = new Scanner(text);
    Term term = scanner.term(scanner.word(), 1);
    scanner.end();
    return term;
  }

  boolean isBare() {
    return groups.isEmpty();
  }

  private static final class Scanner {
    private final String text;
    private int at;

    Scanner(String text) {
      this.text = text;
    }

    Term term(String word, int depth) {
      List<List<Term>> groups = new ArrayList<>();
      Map<String, String> options = new LinkedHashMap<>();
      while (accept('(')) {
        if (depth > Limits.EXPRESSION_DEPTH) {
          throw Limits.tooDeep();
        }
        List<Term> group = new ArrayList<>();
        if (!accept(')')) {
          do {
            argument(group, options, depth);
          } while (accept(','));
          expect(')');
        }
        groups.add(group);
      }
      return new Term(word, groups, options);
    }

    private void argument(List<Term> group, Map<String, String> options, int depth) {
      String word = word();
      if (!accept('=')) {
        group.add(term(word, depth + 1));
      } else if (options.put(word, value()) != null) {
        throw new IllegalArgumentException(word + "= is given twice");
      }
    }

    private String value() {
      char close = accept('[') ? ']' : accept('(') ? ')' : ' ';
      if (close == ' ') {
        return word();
      }
      List<String> items = new ArrayList<>();
      do {
        items.add(word());
      } while (accept(','));
      expect(close);
      return String.join(":", items);
    }

    String word() {
      skipSpaces();
      int start = at;
      while (at < text.length()
          && (Character.isLetterOrDigit(text.charAt(at))
              || "_-+.:".indexOf(text.charAt(at)) >= 0)) {
        at++;
      }
      if (at == start) {
        throw unexpected("a name or a number");
      }
      return text.substring(start, at);
    }

    void end() {
      skipSpaces();
      if (at < text.length()) {
        throw unexpected("the end");
      }
    }

    private void expect(char close) {
      if (!accept(close)) {
        throw unexpected("',' or '" + close + "'");
      }
    }

    private boolean accept(char wanted) {
      skipSpaces();
      boolean found = at < text.length() && text.charAt(at) == wanted;
      at += found ? 1 : 0;
      return found;
    }

    private void skipSpaces() {
      while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
        at++;
      }
    }

    private IllegalArgumentException unexpected(String wanted) {
      return new IllegalArgumentException(
          at == text.length()
              ? "expected " + wanted + " at the end"
              : "expected %s at character %d, not '%c'".formatted(wanted, at + 1, text.charAt(at)));
    }
  }
}
