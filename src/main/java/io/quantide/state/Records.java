package io.quantide.state;

import org.jspecify.annotations.Nullable;

/** The numbered records of one owner, such as a series, in some store. */
public interface Records {
  byte @Nullable [] get(int slot);

  void put(int slot, byte[] value);

  void delete(int slot);
}
