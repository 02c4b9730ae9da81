package io.quantide.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one owner's state in {@link Records} so that a step writes little.
 *
 * <p>The <em>base</em> is a full copy of the state, rewritten rarely. The <em>head</em>, in slot
 * {@link #HEAD}, is rewritten by every save: the format version, the slots in use, and the
 * difference between the state and the base. Each {@link Page} has a slot, written once.
 *
 * <p>If a save or the step before it throws, discard this object and the state, and load again.
 */
public final class StoredState {
  /** The slot that exists for as long as the state does. */
  public static final int HEAD = 0;

  /** Covers everything written through this class; raise it when any of those bytes change. */
  public static final int VERSION = 1;

  /** Keeps each record well below Kafka's default limit of 1 MiB. */
  private static final int MAX_RECORD = 256 * 1024;

  private static final int MAX_SPARE = 4;

  private final Records records;
  private BitSet used = new BitSet();

  /** The slots of {@link #used} that nothing refers to. */
  private BitSet spare = new BitSet();

  private int[] baseSlots = new int[0];
  private byte[] base = new byte[0];

  /** The shortest difference since the base was written: what changes on every step anyway. */
  private int leastDelta;

  /** Bytes written beyond {@link #leastDelta} since then. A new base pays once they exceed it. */
  private int excess;

  private int heapSize;

  public StoredState(Records records) {
    this.records = records;
  }

  /** The state that {@code reader} makes of the stored bytes, or null if none are stored. */
  public <T> @Nullable T load(Function<StateReader, T> reader) {
    StateReader head = readHead();
    if (head == null) {
      return null;
    }
    StateWriter joined = new StateWriter(0, null);
    for (int slot : baseSlots) {
      byte[] part = new Page(slot, records).bytes();
      joined.writeRaw(part, 0, part.length);
    }
    base = joined.size() == joined.buffer.length ? joined.buffer : joined.toBytes();
    heapSize = 2 * base.length;
    return reader.apply(new StateReader(Delta.apply(base, head), slot -> new Page(slot, records)));
  }

  /** Stores what {@code state} writes. Nothing reaches the records unless it returns normally. */
  public void save(Consumer<StateWriter> state) {
    Allocation slots = new Allocation();
    StateWriter out = new StateWriter(base.length + 256, slots::keep);
    state.accept(out);

    StateWriter delta = new StateWriter(2 * leastDelta + 256, null);
    Delta.write(base, out.buffer, out.size(), delta);
    leastDelta = leastDelta == 0 ? delta.size() : Math.min(leastDelta, delta.size());
    excess += delta.size() - leastDelta;
    // A difference that jumps has lost its alignment with the base and will stay long.
    boolean misaligned = delta.size() - leastDelta > base.length / 4;
    if (base.length == 0 || excess > base.length || misaligned || delta.size() > MAX_RECORD) {
      rebase(out.toBytes(), slots);
      delta = new StateWriter(8, null);
      delta.writeVarLong(base.length);
    }
    for (int slot : baseSlots) {
      slots.live.set(slot);
    }
    for (Page page : slots.fresh) {
      records.put(page.slot, page.bytes());
    }
    releaseUnused(slots.live);
    writeHead(delta);
    heapSize = 2 * base.length + slots.loadedBytes;
  }

  /** Removes every record, whether or not the state was loaded. */
  public void delete() {
    if (readHead() != null) {
      used.stream().forEach(records::delete);
      records.delete(HEAD);
    }
    used = new BitSet();
    spare = new BitSet();
    baseSlots = new int[0];
    base = new byte[0];
  }

  /** Roughly how many bytes of heap this object and the state hold, for sizing a cache. */
  public int heapSize() {
    return heapSize + 48 * used.cardinality();
  }

  private void rebase(byte[] state, Allocation slots) {
    base = state;
    int[] former = baseSlots;
    baseSlots = new int[(base.length + MAX_RECORD - 1) / MAX_RECORD];
    for (int i = 0; i < baseSlots.length; i++) {
      baseSlots[i] = i < former.length ? former[i] : slots.next();
      int end = Math.min(base.length, (i + 1) * MAX_RECORD);
      records.put(baseSlots[i], Arrays.copyOfRange(base, i * MAX_RECORD, end));
    }
    leastDelta = 0;
    excess = 0;
  }

  /** A few dead slots keep their bytes: the next save overwrites them, sparing deletes. */
  private void releaseUnused(BitSet live) {
    BitSet dead = (BitSet) used.clone();
    dead.andNot(live);
    spare = new BitSet();
    int kept = 0;
    for (int slot = dead.nextSetBit(0); slot >= 0; slot = dead.nextSetBit(slot + 1)) {
      if (kept++ < MAX_SPARE) {
        spare.set(slot);
      } else {
        records.delete(slot);
      }
    }
    used = live;
    used.or(spare);
  }

  private void writeHead(StateWriter delta) {
    StateWriter head = new StateWriter(delta.size() + 64, null);
    head.writeByte(VERSION);
    head.writeBytes(used.toByteArray());
    head.writeBytes(spare.toByteArray());
    head.writeVarLong(leastDelta);
    head.writeVarLong(excess);
    head.writeInts(baseSlots);
    head.writeRaw(delta.buffer, 0, delta.size());
    records.put(HEAD, head.toBytes());
  }

  private @Nullable StateReader readHead() {
    byte[] bytes = records.get(HEAD);
    if (bytes == null) {
      return null;
    }
    StateReader head = new StateReader(bytes);
    int version = head.readByte();
    if (version != VERSION) {
      throw new StateFormatException(
          "stored state has format version %d and this release reads version %d; run the release that wrote it, or a later one"
              .formatted(version, VERSION));
    }
    used = BitSet.valueOf(head.readBytes());
    spare = BitSet.valueOf(head.readBytes());
    leastDelta = head.readVarInt();
    excess = head.readVarInt();
    baseSlots = head.readInts();
    return head;
  }

  /** Hands out slots during one save, and notes which are referred to. */
  private final class Allocation {
    final BitSet live = new BitSet();
    final List<Page> fresh = new ArrayList<>();
    int loadedBytes;
    private int nextSpare = spare.nextSetBit(0);
    private int lastNew = HEAD;

    int keep(Page page) {
      if (page.slot == Page.UNSAVED) {
        page.slot = next();
        fresh.add(page);
      }
      live.set(page.slot);
      loadedBytes += page.loadedSize();
      return page.slot;
    }

    int next() {
      if (nextSpare >= 0) {
        int slot = nextSpare;
        nextSpare = spare.nextSetBit(slot + 1);
        return slot;
      }
      lastNew = used.nextClearBit(lastNew + 1);
      return lastNew;
    }
  }
}
