package io.quantide.format.message;

import io.quantide.engine.Input;

/** What a record of an input topic asks for. */
public sealed interface Message {
  String series();

  /** Steps the series with an input. */
  record Apply(String series, Input input) implements Message {}

  /** Removes the series with all its state. */
  record Delete(String series) implements Message {}
}
