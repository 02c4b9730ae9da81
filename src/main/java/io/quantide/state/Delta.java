package io.quantide.state;

import java.util.Arrays;

/** The difference between two byte strings, as runs of (bytes to keep, bytes to replace). */
final class Delta {
  /** A run's header costs two bytes, so a shorter stretch of equal bytes is not worth a new run. */
  private static final int WORTH_SKIPPING = 3;

  private Delta() {}

  static void write(byte[] base, byte[] next, int length, StateWriter out) {
    out.writeVarLong(length);
    int shared = Math.min(base.length, length);
    int at = 0;
    while (at < length) {
      int equal = at < shared ? Arrays.mismatch(base, at, shared, next, at, shared) : 0;
      int start = equal < 0 ? shared : at + equal;
      if (start == length) {
        return;
      }
      int end = start;
      int same = 0;
      while (end < length && same < WORTH_SKIPPING) {
        same = end < shared && base[end] == next[end] ? same + 1 : 0;
        end++;
      }
      end -= same;
      out.writeVarLong(start - at);
      out.writeVarLong(end - start);
      out.writeRaw(next, start, end - start);
      at = end;
    }
  }

  /** Applies the runs that fill the rest of {@code in}. */
  static byte[] apply(byte[] base, StateReader in) {
    byte[] next = Arrays.copyOf(base, in.readVarInt());
    int at = 0;
    while (in.hasMore()) {
      at += in.readVarInt();
      int length = in.readVarInt();
      if (at < 0 || length > next.length - at) {
        throw new StateFormatException("a stored difference does not fit its base");
      }
      in.readRaw(next, at, length);
      at += length;
    }
    return next;
  }
}
