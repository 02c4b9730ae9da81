package io.quantide.format;

import io.quantide.config.UsageException;

/** A date could have its day or its month first, and nothing has said which. */
public final class AmbiguousDateException extends UsageException {
  private static final long serialVersionUID = 1;

  AmbiguousDateException(String message) {
    super(message);
  }
}
