package io.quantide.config;

/** Bad usage or input. The message is one line for the user, and the command exits with 2. */
public class UsageException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public UsageException(String message) {
    super(message);
  }

  public UsageException(String message, Throwable cause) {
    super(message, cause);
  }
}
