package io.quantide.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.quantide.testing.MapRecords;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class StoredStateTest {
  private final MapRecords records = new MapRecords();

  /** Sections of bytes and a list of pages. */
  private record Toy(List<byte[]> sections, List<Page> pages) {
    void write(StateWriter out) {
      out.writeInt(sections.size());
      for (byte[] section : sections) {
        out.startSection();
        out.writeBytes(section);
      }
      out.writeInt(pages.size());
      pages.forEach(out::writePage);
    }

    static Toy read(StateReader in) {
      Toy toy = new Toy(new ArrayList<>(), new ArrayList<>());
      for (int count = in.readInt(); count > 0; count--) {
        toy.sections.add(in.readBytes());
      }
      for (int count = in.readInt(); count > 0; count--) {
        toy.pages.add(in.readPage());
      }
      return toy;
    }

    byte[] standalone() {
      StateWriter out = new StateWriter();
      write(out);
      return out.toBytes();
    }

    void change(Random random) {
      if (sections.isEmpty() || random.nextInt(15) == 0) {
        sections.add(random.nextInt(sections.size() + 1), new byte[random.nextInt(400)]);
      }
      int index = random.nextInt(sections.size());
      byte[] section = sections.get(index);
      for (int i = random.nextInt(12); i > 0 && section.length > 0; i--) {
        section[random.nextInt(section.length)] = (byte) random.nextInt();
      }
      switch (random.nextInt(12)) {
        case 0 -> sections.set(index, Arrays.copyOf(section, random.nextInt(400)));
        case 1 -> sections.remove(index);
        case 2 -> pages.subList(0, random.nextInt(pages.size() + 1)).clear();
        default -> {
          long content = random.nextLong();
          pages.add(Page.of(out -> out.writeLong(content)));
        }
      }
    }
  }

  @Property(tries = 100, seed = "3")
  void whatIsSavedIsLoadedThroughAnySequenceOfChanges(@ForAll long seed) {
    Random random = new Random(seed);
    MapRecords store = new MapRecords();
    StoredState stored = new StoredState(store);
    Toy toy = new Toy(new ArrayList<>(), new ArrayList<>());
    for (int step = 0; step < 150; step++) {
      toy.change(random);
      stored.save(toy::write);
      StoredState reopened = new StoredState(store);
      Toy loaded = Objects.requireNonNull(reopened.load(Toy::read));
      assertThat(loaded.standalone()).isEqualTo(toy.standalone());
      // The head, the base, the patch and six spare slots are all that may be stored besides.
      assertThat(store.slots.size()).isLessThanOrEqualTo(toy.pages.size() + 9);
      if (random.nextBoolean()) {
        stored = reopened;
        toy = loaded;
      }
    }
    new StoredState(store).delete();
    assertThat(store.slots).isEmpty();
  }

  @Test
  void aLargeRingThatChangesOneEntryAStepWritesLittle() {
    double[] ring = new double[5000];
    Random random = new Random(1);
    StoredState stored = new StoredState(records);
    for (int step = 0; step < 20_000; step++) {
      ring[step % ring.length] = random.nextDouble();
      stored.save(out -> out.writeDoubles(ring));
    }

    assertThat(records.bytesWritten / 20_000).isLessThan(ring.length * Double.BYTES / 100);
  }

  @Test
  void stateBeyondKafkasRecordLimitIsSplit() {
    byte[] large = new byte[3 << 20];
    StoredState stored = new StoredState(records);
    for (int seed = 0; seed < 3; seed++) {
      new Random(seed).nextBytes(large);
      stored.save(out -> out.writeBytes(large));
      assertThat(records.slots.values()).allMatch(record -> record.length < 300_000);
      assertThat(new StoredState(records).load(StateReader::readBytes)).isEqualTo(large);
    }
  }

  @Test
  void aPageBeyondKafkasRecordLimitIsSplitAndFreedWhole() {
    byte[] large = new byte[3 << 20];
    new Random(1).nextBytes(large);
    new StoredState(records).save(out -> out.writePage(Page.of(page -> page.writeBytes(large))));
    assertThat(records.slots.values()).allMatch(record -> record.length < 300_000);

    StoredState reopened = new StoredState(records);
    Page page = Objects.requireNonNull(reopened.load(StateReader::readPage));
    reopened.save(out -> out.writePage(page));
    assertThat(page.open().readBytes()).isEqualTo(large);
    reopened.save(out -> out.writeInt(0));
    assertThat(records.slots).hasSizeLessThanOrEqualTo(9);
  }

  @Test
  void anIdlePageLeavesTheHeapAndCanStillBeRead() {
    byte[] large = new byte[100_000];
    new Random(1).nextBytes(large);
    Page page = Page.of(out -> out.writeBytes(large));
    StoredState stored = new StoredState(records);
    stored.save(out -> out.writePage(page));
    stored.save(out -> out.writePage(page));
    assertThat(stored.heapSize()).isGreaterThan(large.length);

    for (int step = 0; step < 20; step++) {
      stored.save(out -> out.writePage(page));
    }

    assertThat(stored.heapSize()).isLessThan(large.length / 10);
    assertThat(page.open().readBytes()).isEqualTo(large);
  }

  @Test
  void aSaveThatThrowsWritesNothing() {
    StoredState stored = new StoredState(records);
    stored.save(out -> out.writeInt(1));
    long writes = records.writes;

    assertThatThrownBy(
            () ->
                stored.save(
                    out -> {
                      out.writePage(Page.of(page -> page.writeInt(2)));
                      throw new IllegalStateException("half way");
                    }))
        .hasMessage("half way");
    assertThat(records.writes).isEqualTo(writes);
    assertThat(new StoredState(records).load(StateReader::readInt)).isEqualTo(1);
  }

  @Test
  void anUnknownVersionIsRefusedWithTheRemedy() {
    new StoredState(records).save(out -> out.writeInt(1));
    records.slots.get(StoredState.HEAD)[0] = 99;

    assertThatThrownBy(() -> new StoredState(records).load(StateReader::readInt))
        .isInstanceOf(StateFormatException.class)
        .hasMessageContaining("version 99")
        .hasMessageContaining("run the release that wrote it");
  }
}
