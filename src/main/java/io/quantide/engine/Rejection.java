package io.quantide.engine;

import java.util.Locale;

/** An input was refused and left no trace in the series. {@code source} is the input's own. */
public record Rejection(String series, Reason reason, String detail, byte[] source)
    implements Event {

  /** Why a record is refused, whether by a reader or by the engine. */
  public enum Reason {
    UNREADABLE,
    TOO_LARGE,
    BAD_SERIES,
    BAD_TIMESTAMP,
    BAD_VALUE,
    TOO_OLD,
    STRAY_TIMESTAMP,
    BAD_FORECAST,
    LATE_FORECAST,
    TOO_MANY_SOURCES,
    HIERARCHY,
    INTERNAL_ERROR;

    /** As written in headers and metrics: {@code too-old}. */
    public String code() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }
}
