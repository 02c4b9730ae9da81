package io.quantide.streams.hierarchy;

import io.quantide.engine.hierarchy.Store;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/** One hierarchy's part of a state store. Only a writable store can be written through it. */
final class HierarchyStore implements Store {
  private final ReadOnlyKeyValueStore<String, byte[]> records;
  private final String owner;

  HierarchyStore(ReadOnlyKeyValueStore<String, byte[]> records, String root) {
    this.records = records;
    this.owner = root + '\0';
  }

  @Override
  public byte @Nullable [] get(String key) {
    return records.get(owner + key);
  }

  @Override
  public void put(String key, byte[] value) {
    writable().put(owner + key, value);
  }

  /** Writes a null, since the store's own delete would first read the old value. */
  @Override
  public void delete(String key) {
    writable().put(owner + key, null);
  }

  @Override
  public void scan(String prefix, BiConsumer<String, byte[]> visitor) {
    try (KeyValueIterator<String, byte[]> found =
        records.prefixScan(owner + prefix, new StringSerializer())) {
      found.forEachRemaining(
          record -> visitor.accept(record.key.substring(owner.length()), record.value));
    }
  }

  private KeyValueStore<String, byte[]> writable() {
    return (KeyValueStore<String, byte[]>) records;
  }
}
