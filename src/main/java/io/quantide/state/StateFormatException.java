package io.quantide.state;

/** Stored state cannot be read: it is damaged, or a later release wrote it. */
public final class StateFormatException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StateFormatException(String message) {
    super(message);
  }
}
