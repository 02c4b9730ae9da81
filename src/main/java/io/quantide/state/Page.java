package io.quantide.state;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An immutable part of some state. It is stored once, as a record of its own, and read from the
 * store only when used; the record is freed when the state stops writing the page. A page belongs
 * to one owner and must be well under Kafka's record limit.
 */
public final class Page {
  static final int UNSAVED = -1;

  int slot;
  private byte @Nullable [] bytes;
  private final @Nullable Records source;

  private Page(byte[] bytes) {
    this.slot = UNSAVED;
    this.bytes = bytes;
    this.source = null;
  }

  Page(int slot, Records source) {
    this.slot = slot;
    this.source = source;
  }

  /** A page holding what {@code content} writes, which may not include other pages. */
  public static Page of(Consumer<StateWriter> content) {
    StateWriter out = new StateWriter();
    content.accept(out);
    return new Page(out.toBytes());
  }

  static Page wrap(byte[] bytes) {
    return new Page(bytes);
  }

  public StateReader open() {
    return new StateReader(bytes());
  }

  byte[] bytes() {
    if (bytes == null && source != null) {
      bytes = source.get(slot);
    }
    if (bytes == null) {
      throw new StateFormatException("stored record " + slot + " is missing");
    }
    return bytes;
  }

  void unload() {
    bytes = null;
  }

  int loadedSize() {
    return bytes == null ? 0 : bytes.length;
  }
}
