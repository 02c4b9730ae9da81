package io.quantide.config;

import java.util.List;

/** The settings of hierarchies and their reconciliation. */
public final class HierarchyKeys {
  static final List<Key<?>> ALL = List.of();

  private HierarchyKeys() {}
}
