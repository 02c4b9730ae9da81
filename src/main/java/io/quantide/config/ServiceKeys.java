package io.quantide.config;

import java.util.List;

/** The settings of the stream processor. */
public final class ServiceKeys {
  public static final Key<Integer> THREADS =
      Key.of(
          "threads",
          "auto",
          Parsers.or("auto", Runtime.getRuntime().availableProcessors(), Parsers.integer(1, 1024)),
          "How many threads forecast. `auto` is one for each processor.");

  static final List<Key<?>> ALL = List.of(THREADS);

  private ServiceKeys() {}
}
