package io.quantide.format.file;

import io.quantide.config.Limits;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cursor over lines with any kind of ending. Unlike a BufferedReader, it bounds their length. */
final class Lines {
  static final String TOO_LONG = "the line is longer than 1 MiB, the limit";

  private final Reader reader;
  private final char[] buffer = new char[1 << 15];
  private final Deque<String> returned = new ArrayDeque<>();
  private int position;
  private int limit;
  private boolean afterReturn;
  private String text = "";
  private long number;

  Lines(Reader reader) {
    this.reader = reader;
  }

  /** Moves to the next line, if there is one. */
  boolean advance() {
    String next = returned.isEmpty() ? read() : returned.pop();
    if (next == null) {
      return false;
    }
    // Files that were joined end to end may each bring a byte-order mark.
    text = next.startsWith("\ufeff") ? next.substring(1) : next;
    number++;
    return true;
  }

  /** Steps back over the lines last read, which will come again. */
  void unread(List<String> lines) {
    for (int i = lines.size() - 1; i >= 0; i--) {
      returned.push(lines.get(i));
      number--;
    }
  }

  /** The line, cut short if it is too long. */
  String text() {
    return text;
  }

  boolean isTooLong() {
    return text.length() > Limits.MESSAGE_BYTES;
  }

  long number() {
    return number;
  }

  private @Nullable String read() {
    StringBuilder partial = null;
    while (position < limit || fill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
      }
      afterReturn = false;
      int start = position;
      while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      int length = position - start;
      boolean ended = position < limit;
      afterReturn = ended && buffer[position++] == '\r';
      if (ended && partial == null) {
        return new String(buffer, start, length);
      }
      partial = partial != null ? partial : new StringBuilder();
      if (partial.length() <= Limits.MESSAGE_BYTES) {
        partial.append(buffer, start, length);
      }
      if (ended) {
        return partial.toString();
      }
    }
    return partial == null || partial.isEmpty() ? null : partial.toString();
  }

  private boolean fill() {
    try {
      position = 0;
      limit = Math.max(reader.read(buffer), 0);
      return limit > 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
