package io.quantide.format.file;

import io.quantide.config.TextFiles;
import io.quantide.config.UsageException;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A source as text. */
final class TextSource {
  /** No Western word has so many accented letters in a row; other code pages have little else. */
  private static final int FOREIGN_RUN = 4;

  private final Source source;
  private final @Nullable Charset declared;
  private final Report report;
  private int longestRun;
  private boolean noted;

  TextSource(Source source, @Nullable Charset declared, Report report) {
    this.source = source;
    this.declared = declared;
    this.report = report;
  }

  String name() {
    return source.name();
  }

  Reader open() throws IOException {
    Reader decoded =
        TextFiles.decode(source.open(), declared, run -> longestRun = Math.max(longestRun, run));
    return new FilterReader(decoded) {
      @Override
      public int read(char[] into, int offset, int length) throws IOException {
        int count = in.read(into, offset, length);
        checkEncoding();
        return count;
      }
    };
  }

  /** Offers the lines from the first on, for as long as {@code step} returns true. */
  void scan(Predicate<Lines> step) {
    try (Reader reader = open()) {
      Lines lines = new Lines(reader);
      boolean wanted = true;
      while (wanted && lines.advance()) {
        wanted = step.test(lines);
      }
    } catch (IOException e) {
      throw TextFiles.failure("read", name(), e);
    } catch (UncheckedIOException e) {
      throw TextFiles.failure("read", name(), Objects.requireNonNull(e.getCause()));
    }
  }

  /** Whether the first line that is not blank or a comment opens a JSON object or array. */
  boolean isJson() {
    boolean[] json = new boolean[1];
    scan(
        lines -> {
          String line = lines.text().strip();
          json[0] = line.startsWith("{") || line.equals("[") || line.matches("\\[\\s*[{\\]].*");
          return JsonRows.isFiller(line);
        });
    return json[0];
  }

  private void checkEncoding() {
    if (longestRun >= FOREIGN_RUN) {
      throw new UsageException(
          name()
              + " is not UTF-8, UTF-16 or Windows-1252 text; name its character set, as with --encoding windows-1251");
    }
    if (longestRun > 0 && !noted) {
      noted = true;
      report.note(
          name() + " is not UTF-8, so it is read as Windows-1252; --encoding names another");
    }
  }
}
