package io.quantide.engine.hierarchy;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One hierarchy's records, by key. */
public interface Store {
  byte @Nullable [] get(String key);

  void put(String key, byte[] value);

  void delete(String key);

  /** Visits the records whose keys have a prefix, in any order. The visitor must not write. */
  void scan(String prefix, BiConsumer<String, byte[]> visitor);
}
