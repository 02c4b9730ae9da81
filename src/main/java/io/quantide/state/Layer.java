package io.quantide.state;

import java.util.Arrays;
import java.util.List;

/** A past copy of the state, stored as its difference from the copy below, in pages. */
final class Layer {
  /** Keeps each record well below Kafka's default limit of 1 MiB. */
  static final int MAX_RECORD = 256 * 1024;

  private Image image = Image.EMPTY;
  private List<Page> pages = List.of();
  private int storedSize;

  /** The shortest difference from this copy so far: about what changes on every step anyway. */
  private int least;

  /** Bytes written beyond {@link #least} since this copy was made. */
  private int excess;

  Image image() {
    return image;
  }

  /**
   * Notes that a difference of this size is about to be written, and tells whether a fresh copy
   * would pay. As in renting or buying, it does once the excess has cost as much as the copy.
   */
  boolean isWorn(int differenceSize) {
    least = least == 0 ? differenceSize : Math.min(least, differenceSize);
    excess += differenceSize - least;
    return pages.isEmpty()
        || excess > storedSize
        || differenceSize - least > storedSize / 2
        || differenceSize > MAX_RECORD;
  }

  void replace(Image copy, StateWriter difference) {
    Page[] parts = new Page[(difference.size() + MAX_RECORD - 1) / MAX_RECORD];
    for (int i = 0; i < parts.length; i++) {
      int end = Math.min(difference.size(), (i + 1) * MAX_RECORD);
      parts[i] = Page.wrap(Arrays.copyOfRange(difference.buffer, i * MAX_RECORD, end));
    }
    image = copy;
    pages = List.of(parts);
    storedSize = difference.size();
    least = 0;
    excess = 0;
  }

  /** Stands for {@code below}, with nothing stored. */
  void clear(Image below) {
    image = below;
    pages = List.of();
  }

  /** Claims this layer's slots for the save under way. */
  void keep(Slots slots) {
    pages.forEach(slots::keep);
  }

  /** Once the pages are stored, the image alone is needed. */
  void write(StateWriter out) {
    out.writeVarLong(least);
    out.writeVarLong(excess);
    out.writeVarLong(pages.size());
    for (Page page : pages) {
      out.writeVarLong(page.slot);
      page.unload();
    }
  }

  void read(StateReader in, Image below, Records records) {
    least = in.readVarInt();
    excess = in.readVarInt();
    Page[] parts = new Page[in.readVarInt()];
    StateWriter joined = new StateWriter(0, null);
    for (int i = 0; i < parts.length; i++) {
      parts[i] = new Page(in.readVarInt(), records);
      byte[] part = parts[i].bytes();
      joined.writeRaw(part, 0, part.length);
      parts[i].unload();
    }
    pages = List.of(parts);
    storedSize = joined.size();
    image = parts.length == 0 ? below : below.plusDifference(new StateReader(joined.buffer));
  }
}
