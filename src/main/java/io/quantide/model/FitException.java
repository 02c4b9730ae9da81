package io.quantide.model;

/** A model cannot describe a history. The message says why, for users. */
public final class FitException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Whether waiting may help. */
  public enum Kind {
    TOO_SHORT,
    UNSUITABLE,
    NUMERICAL
  }

  private final Kind kind;

  public FitException(Kind kind, String message) {
    // Routine during warm-up, so a stack trace would be wasted work.
    super(message, null, false, false);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }
}
