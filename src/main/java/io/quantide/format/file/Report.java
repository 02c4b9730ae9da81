package io.quantide.format.file;

import io.quantide.engine.Rejection.Reason;

/** Hears what a reader could not use, and what it had to assume. */
public interface Report {
  /** One row, or one cell of a wide row, was left out. The rest of the file is still read. */
  void rejected(long line, Reason reason, String detail);

  /** An assumption about the whole file that its owner should know of. */
  default void note(String message) {}
}
