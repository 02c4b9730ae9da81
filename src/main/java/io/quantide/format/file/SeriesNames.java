package io.quantide.format.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Numbers series ids, in a third of the memory that a map of strings takes. */
final class SeriesNames {
  private final List<byte[]> names = new ArrayList<>();

  /** An open-addressed table of numbers plus one, at most half full. */
  private int[] slots = new int[64];

  private String latest = "";
  private int latestNumber;

  int number(String id) {
    if (!id.equals(latest)) {
      latest = id;
      latestNumber = number(id.getBytes(UTF_8));
    }
    return latestNumber;
  }

  String name(int number) {
    return new String(names.get(number), UTF_8);
  }

  /** Ends the numbering, and gives the numbers in the order of their ids. */
  int[] finish() {
    slots = new int[0];
    int[] order = IntStream.range(0, names.size()).toArray();
    IndexSort.sort(order, (a, b) -> Arrays.compareUnsigned(names.get(a), names.get(b)));
    return order;
  }

  private int number(byte[] name) {
    int slot = slot(name);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    names.add(name);
    slots[slot] = names.size();
    if (2 * names.size() > slots.length) {
      slots = new int[2 * slots.length];
      for (int number = 0; number < names.size(); number++) {
        slots[slot(names.get(number))] = number + 1;
      }
    }
    return names.size() - 1;
  }

  /** By FNV-1a: ids that differ in a few digits collide far too often under Java's own hash. */
  private int slot(byte[] name) {
    long hash = 0xcbf29ce484222325L;
    for (byte b : name) {
      hash = (hash ^ b) * 0x100000001b3L;
    }
    int slot = Long.hashCode(hash) & (slots.length - 1);
    while (slots[slot] != 0 && !Arrays.equals(names.get(slots[slot] - 1), name)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
