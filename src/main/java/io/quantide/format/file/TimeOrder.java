package io.quantide.format.file;

import io.quantide.time.Clocks;
import io.quantide.time.Timestamp;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Puts one series' rows in the order they happened, even in the hour that a clock shows twice. */
final class TimeOrder {
  private TimeOrder() {}

  /** Sorts {@code order}, which holds the series' rows as the file has them. */
  static void sort(int[] order, RowStore rows, @Nullable ZoneId setting) {
    ZoneId zone = setting != null ? setting : firstOffset(order, rows);
    long[] instants = new long[order.length];
    Arrays.setAll(instants, i -> rows.timestamp(order[i]).epochMillis(zone));
    if (!zone.getRules().isFixedOffset()) {
      placeRepeatedHours(order, rows, zone, instants);
    }
    int[] positions = new int[order.length];
    Arrays.setAll(positions, i -> i);
    IndexSort.sort(positions, (a, b) -> Long.compare(instants[a], instants[b]));
    Arrays.setAll(positions, i -> order[positions[i]]);
    System.arraycopy(positions, 0, order, 0, order.length);
  }

  private static ZoneId firstOffset(int[] order, RowStore rows) {
    return Objects.requireNonNullElse(rows.timestamp(order[0]).offset(), ZoneOffset.UTC);
  }

  private static void placeRepeatedHours(int[] order, RowStore rows, ZoneId zone, long[] instants) {
    Map<Long, List<Integer>> byNight = new HashMap<>();
    int falls = 0;
    for (int i = 0; i < order.length; i++) {
      Timestamp time = rows.timestamp(order[i]);
      if (time.offset() == null && Clocks.laterInstant(time.millis(), zone) != instants[i]) {
        byNight
            .computeIfAbsent(Math.floorDiv(time.millis(), Clocks.DAY), day -> new ArrayList<>())
            .add(i);
      }
      falls += i > 0 && instants[i] < instants[i - 1] ? 1 : 0;
    }
    for (List<Integer> night : byNight.values()) {
      if (2 * falls > order.length) {
        Collections.reverse(night);
      }
      for (int i : secondPass(night, instants)) {
        instants[i] = Clocks.laterInstant(rows.timestamp(order[i]).millis(), zone);
      }
    }
  }

  /**
   * The readings taken after the clock went back. If they go back once, it is those from there on;
   * in any other order, those whose time has been seen before.
   */
  private static List<Integer> secondPass(List<Integer> night, long[] instants) {
    List<Integer> turns = new ArrayList<>();
    for (int k = 1; k < night.size(); k++) {
      if (instants[night.get(k)] <= instants[night.get(k - 1)]) {
        turns.add(k);
      }
    }
    if (turns.size() == 1) {
      return night.subList(turns.get(0), night.size());
    }
    Set<Long> seen = new HashSet<>();
    return night.stream().filter(i -> !seen.add(instants[i])).toList();
  }
}
