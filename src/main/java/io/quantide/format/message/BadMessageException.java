package io.quantide.format.message;

import io.quantide.config.UsageException;
import io.quantide.engine.Rejection.Reason;

/** A message cannot be read. The text says what is wrong and how to mend it. */
public final class BadMessageException extends UsageException {
  private static final long serialVersionUID = 1;

  private final Reason reason;

  BadMessageException(Reason reason, String detail) {
    super(detail);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
