package io.quantide.testing;

import io.quantide.state.Records;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Records in memory, counting what a changelog would carry. */
public final class MapRecords implements Records {
  public final Map<Integer, byte[]> slots = new TreeMap<>();
  public long bytesWritten;
  public long writes;
  public long reads;

  @Override
  public byte @Nullable [] get(int slot) {
    reads++;
    return slots.get(slot);
  }

  @Override
  public void put(int slot, byte[] value) {
    writes++;
    bytesWritten += value.length;
    slots.put(slot, value.clone());
  }

  @Override
  public void delete(int slot) {
    writes++;
    slots.remove(slot);
  }
}
