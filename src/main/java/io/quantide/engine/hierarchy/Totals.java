package io.quantide.engine.hierarchy;

import static io.quantide.engine.hierarchy.Progress.NEVER;
import static io.quantide.engine.hierarchy.Progress.NONE;

import io.quantide.time.Frequency;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the aggregates' series supplied with the sums of their leaves. */
final class Totals {
  private final State state;
  private final Members members;
  private final Progress progress;
  private final Map<String, Aggregate> owed = new TreeMap<>();

  Totals(State state) {
    this.state = state;
    members = state.members;
    progress = state.progress;
    for (Aggregate aggregate : members.aggregates) {
      if (aggregate.isOwed()) {
        owed.put(aggregate.id, aggregate);
      }
    }
  }

  /** Sends the totals of the next step. */
  void sum(long step, long now, Output out) {
    noteSilences(step);
    Row row = state.row(step);
    for (Aggregate aggregate : members.aggregatesById()) {
      if (Double.isNaN(row.value(aggregate))) {
        continue;
      }
      if (aggregate.lost) {
        restate(aggregate, step, out);
      } else {
        send(aggregate, step, row.value(aggregate), now, out);
        aggregate.blank = false;
        members.save(aggregate);
      }
    }
    progress.summed = step;
    progress.save();
  }

  private void noteSilences(long step) {
    long[] cells = state.table.row(step, members.columns());
    Frequency slowest =
        members.leaves.stream()
            .flatMap(leaf -> Stream.ofNullable(leaf.frequency))
            .max(Comparator.comparingLong(Frequency::millis))
            .orElse(null);
    for (Leaf leaf : members.leaves) {
      boolean silent = leaf.existsAt(step) && cells[leaf.column] == Table.ABSENT;
      if (silent == (leaf.silentSince == NEVER)) {
        leaf.silentSince = silent ? step : NEVER;
        members.save(leaf);
      }
      if (silent && isRetired(leaf, step, slowest)) {
        state.table.put(step, leaf.column, Table.RETIRED);
      }
    }
  }

  /** Goes by time, since leaves on other grids add steps that this one was never due to report. */
  private boolean isRetired(Leaf leaf, long step, @Nullable Frequency slowest) {
    Frequency frequency = leaf.frequency != null ? leaf.frequency : slowest;
    return frequency != null
        && step - leaf.silentSince >= (state.settings.retire() - 0.5) * frequency.millis();
  }

  /** Notes that an aggregate's totals have changed at some summed steps. */
  void owe(Aggregate aggregate, long from, long to) {
    if (from <= to && to != NONE) {
      aggregate.owedFrom = Math.min(aggregate.owedFrom, from);
      aggregate.owedTo = Math.max(aggregate.owedTo, to);
      owed.put(aggregate.id, aggregate);
    }
    members.save(aggregate);
  }

  /** Begins an aggregate again, since its models and scores rest on totals that no longer hold. */
  void restate(Aggregate aggregate, long through, Output out) {
    if (aggregate.sent != NONE && !aggregate.lost) {
      aggregate.discards++;
      out.discard(aggregate.id);
    }
    state.forget(aggregate);
    aggregate.sent = NONE;
    aggregate.last = NONE;
    aggregate.lost = false;
    aggregate.blank = true;
    owe(aggregate, NONE + 1, through);
  }

  /** Takes an aggregate that has no leaves left out of the hierarchy. */
  void dissolve(Aggregate aggregate, Output out) {
    owed.remove(aggregate.id);
    state.forget(aggregate);
    members.remove(aggregate);
    out.discard(aggregate.id);
    out.withdraw(aggregate.id);
  }

  boolean isOwing() {
    return !owed.isEmpty();
  }

  /** Sends the totals of the earliest step that any aggregate is owed. */
  void repay(long now, Output out) {
    long from = owed.values().stream().mapToLong(each -> each.owedFrom).min().orElseThrow();
    long step = state.table.after(from - 1);
    Row row = step <= progress.summed ? state.row(step) : null;
    for (Aggregate aggregate : List.copyOf(owed.values())) {
      if (row != null && aggregate.owedFrom <= step && step <= aggregate.owedTo) {
        double total = row.value(aggregate);
        // A total that was sent and is now unknown must be taken back.
        if (!Double.isNaN(total)
            || (!aggregate.blank && step <= aggregate.sent && !row.isMixed(aggregate))) {
          send(aggregate, step, total, now, out);
        }
        aggregate.owedFrom = step + 1;
      }
      if (row == null || step >= aggregate.owedTo) {
        aggregate.owedFrom = NEVER;
        aggregate.owedTo = NONE;
        aggregate.blank = aggregate.sent == NONE;
        owed.remove(aggregate.id);
      }
      members.save(aggregate);
    }
  }

  private void send(Aggregate aggregate, long step, double total, long now, Output out) {
    if (aggregate.last >= aggregate.sent) {
      aggregate.heard = now;
    }
    aggregate.sent = Math.max(aggregate.sent, step);
    out.total(aggregate.id, state.table.label(step), total);
  }
}
