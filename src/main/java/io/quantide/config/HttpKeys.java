package io.quantide.config;

import java.util.List;

/** The settings of the HTTP server and its metrics. */
public final class HttpKeys {
  static final List<Key<?>> ALL = List.of();

  private HttpKeys() {}
}
