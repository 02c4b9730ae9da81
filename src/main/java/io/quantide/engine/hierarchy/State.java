package io.quantide.engine.hierarchy;

import static io.quantide.engine.hierarchy.Progress.NONE;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stored parts of a hierarchy. Every change is written as it is made. */
final class State {
  private static final String FORECAST = "f";

  /** So many steps may wait for a slow leaf, beyond the closed ones that are kept. */
  private static final int MOST_OPEN = 10_000;

  final HierarchySettings settings;
  final Store store;
  final Alignment alignment;
  final Progress progress;
  final Members members;
  final Table table;
  final Scorecards scorecards;

  State(HierarchySettings settings, Store store) {
    this.settings = settings;
    this.store = store;
    alignment = settings.alignment();
    progress = new Progress(store);
    members = new Members(settings, store);
    table = new Table(store);
    scorecards = new Scorecards(store, settings);
  }

  Row row(long step) {
    return new Row(members, table, step);
  }

  /** Keeps a base forecast until its step is reconciled and a later one has replaced it. */
  void keep(Node node, long step, byte[] outlook) {
    if (step > progress.closed || step >= node.base) {
      store.put(key(step, node), outlook);
      if (step <= progress.closed) {
        rebase(node, step);
      }
    }
  }

  /** A node's latest base forecast as of a step that is being closed, or has been. */
  @Nullable Outlook outlook(Node node, long step, int horizon) {
    byte[] record = store.get(key(step, node));
    if (record != null) {
      rebase(node, step);
    } else if (node.base != NONE) {
      record = store.get(key(node.base, node));
    }
    return record == null ? null : Outlook.read(record, horizon);
  }

  private void rebase(Node node, long step) {
    if (node.base != NONE && node.base != step) {
      store.delete(key(node.base, node));
    }
    node.base = step;
  }

  /** Drops a node's forecasts, errors and scores. */
  void forget(Node node) {
    for (long step = table.after(progress.closed); step <= node.last; step = table.after(step)) {
      store.delete(key(step, node));
    }
    rebase(node, NONE);
    node.errors = new Errors();
    scorecards.delete(node);
  }

  /** Whether a step is older than all that the table has room for. */
  boolean isTooOld(long step) {
    boolean full = table.size() >= progress.kept + (progress.closed == NONE ? MOST_OPEN : 0);
    return full && step < table.after(NONE);
  }

  /** Drops the oldest step if there are too many, closed or not. */
  void limitOpenSteps() {
    if (table.size() > progress.kept + MOST_OPEN) {
      dropOldestStep();
    }
  }

  /** Drops the closed steps that the leaves no longer keep, and the leaves that only they held. */
  void limitClosedSteps() {
    if (table.size() > progress.kept) {
      long tooOld = table.before(progress.closed, progress.kept);
      while (table.after(NONE) <= tooOld) {
        dropOldestStep();
      }
    }
    boolean crowded = members.leaves.size() > 2 * HierarchySettings.MOST_LEAVES;
    if (crowded && table.after(NONE) < progress.closed) {
      dropOldestStep();
    }
    long oldest = table.after(NONE);
    members.leaves.stream()
        .filter(leaf -> leaf.withdrawn && leaf.ended < oldest)
        .toList()
        .forEach(members::remove);
  }

  /** Forgets the past of a hierarchy whose leaves have all been withdrawn. */
  void clear() {
    while (table.size() > 0) {
      dropOldestStep();
    }
    List.copyOf(members.leaves).forEach(members::remove);
    progress.summed = NONE;
    progress.closed = NONE;
    progress.unsettled = true;
    progress.outdated = false;
    progress.save();
  }

  private void dropOldestStep() {
    long step = table.after(NONE);
    table.remove(step, members.columns());
    if (step > progress.closed) {
      List<String> keys = new ArrayList<>();
      store.scan(FORECAST + Encoding.key(step), (key, record) -> keys.add(key));
      keys.forEach(store::delete);
    }
  }

  private static String key(long step, Node node) {
    return FORECAST + Encoding.key(step) + node.id;
  }
}
