package io.quantide.config;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The one place that turns a user's file into text. */
public final class TextFiles {
  private static final int HEAD = 4;
  private static final int SAMPLE = 1 << 16;

  private TextFiles() {}

  /**
   * Decodes a stream. A byte-order mark decides and is dropped. Without one, {@code declared}
   * decides; without that, zero bytes show UTF-16, and bytes that are not UTF-8 are Windows-1252.
   *
   * @param notUtf8 is told of each such byte, with how many have come in a row; it may not throw
   */
  public static Reader decode(InputStream bytes, @Nullable Charset declared, IntConsumer notUtf8)
      throws IOException {
    InputStream in = new BufferedInputStream(bytes, SAMPLE);
    in.mark(HEAD);
    byte[] first = in.readNBytes(HEAD);
    in.reset();
    int head = ByteBuffer.allocate(HEAD).put(first).getInt(0);
    if (head == 0xFFFE0000 || head == 0x0000FEFF) {
      return new InputStreamReader(in, Charset.forName("UTF-32"));
    }
    if (head >>> 16 == 0xFFFE || head >>> 16 == 0xFEFF) {
      return new InputStreamReader(in, StandardCharsets.UTF_16);
    }
    if (head >>> 8 == 0xEFBBBF) {
      in.skipNBytes(3);
      return new InputStreamReader(in, new Utf8OrWindows(notUtf8));
    }
    if (declared != null) {
      return new InputStreamReader(in, declared);
    }
    if (first.length == HEAD && ((head & 0x00FF00FF) == 0 || (head & 0xFF00FF00) == 0)) {
      return new InputStreamReader(in, first[0] == 0 ? UTF_16BE : UTF_16LE);
    }
    return new InputStreamReader(in, new Utf8OrWindows(notUtf8));
  }

  static Reader decode(InputStream bytes, @Nullable Charset declared) throws IOException {
    return decode(bytes, declared, run -> {});
  }

  /** Says in one line why a file could not be read or written. */
  public static UsageException failure(String verb, String name, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else {
      reason = cause instanceof FileSystemException named ? named.getReason() : cause.getMessage();
    }
    return new UsageException("cannot " + verb + " " + name + ": " + reason, cause);
  }

  /** Windows-1252 text is almost never valid UTF-8, so each byte can be decided as it comes. */
  private static final class Utf8OrWindows extends CharsetDecoder {
    private final CharsetDecoder strict = UTF_8.newDecoder();
    private final IntConsumer notUtf8;

    Utf8OrWindows(IntConsumer notUtf8) {
      super(UTF_8, 1, 1);
      this.notUtf8 = notUtf8;
      onMalformedInput(CodingErrorAction.REPLACE);
    }

    @Override
    protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
      CoderResult result = strict.decode(in, out, false);
      int run = 0;
      while (result.isError()) {
        if (!out.hasRemaining()) {
          return CoderResult.OVERFLOW;
        }
        out.put(new String(new byte[] {in.get()}, Charset.forName("windows-1252")));
        notUtf8.accept(++run);
        int next = in.position();
        result = strict.decode(in, out, false);
        run = in.position() == next ? run : 0;
      }
      return result;
    }
  }
}
