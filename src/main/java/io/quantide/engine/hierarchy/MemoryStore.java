package io.quantide.engine.hierarchy;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Records on the heap. */
final class MemoryStore implements Store {
  final Map<String, byte[]> records = new HashMap<>();

  @Override
  public byte @Nullable [] get(String key) {
    return records.get(key);
  }

  @Override
  public void put(String key, byte[] value) {
    records.put(key, value);
  }

  @Override
  public void delete(String key) {
    records.remove(key);
  }

  @Override
  public void scan(String prefix, BiConsumer<String, byte[]> visitor) {
    records.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            visitor.accept(key, value);
          }
        });
  }
}
