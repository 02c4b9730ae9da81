package io.quantide.http;

import java.util.function.LongSupplier;

/** How many observations came in each of the latest seconds. */
final class Throughput {
  static final int SECONDS = 60;

  private final LongSupplier second;
  private final long[] counts = new long[SECONDS + 1];
  private long current;

  /** {@code second} is a clock that never runs backwards. */
  Throughput(LongSupplier second) {
    this.second = second;
    this.current = second.getAsLong();
  }

  synchronized void count() {
    advance();
    counts[slot(current)]++;
  }

  /** The whole seconds before this one, oldest first. */
  synchronized long[] latest() {
    advance();
    long[] latest = new long[SECONDS];
    for (int i = 0; i < SECONDS; i++) {
      latest[i] = counts[slot(current - SECONDS + i)];
    }
    return latest;
  }

  private void advance() {
    long now = second.getAsLong();
    for (long s = Math.max(current + 1, now - SECONDS); s <= now; s++) {
      counts[slot(s)] = 0;
    }
    current = now;
  }

  private int slot(long second) {
    return Math.floorMod(second, counts.length);
  }
}
