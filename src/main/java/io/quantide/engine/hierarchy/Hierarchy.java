package io.quantide.engine.hierarchy;

import static io.quantide.engine.hierarchy.Progress.NEVER;
import static io.quantide.engine.hierarchy.Progress.NONE;

import io.quantide.engine.Input;
import io.quantide.engine.Rejection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The engine, for one hierarchy. It takes its series' {@link Report}s in any interleaving and works
 * through the steps in order: when every leaf has reached one it sends the totals to the
 * aggregates, and when they have forecast from it, it reconciles.
 *
 * <p>It reads no clock: the caller gives the time in milliseconds. Every change is written to the
 * store at once, so it may be dropped and made anew between any two calls. It is not thread-safe.
 */
public final class Hierarchy {
  private final State state;
  private final Progress progress;
  private final Totals totals;
  private final Waits waits;
  private final Intake intake;
  private final Rounds rounds;
  private boolean adapted;

  /** Reads what the store holds, and writes nothing. */
  public Hierarchy(HierarchySettings settings, Store store) {
    state = new State(settings, store);
    progress = state.progress;
    totals = new Totals(state);
    waits = new Waits(state);
    intake = new Intake(state, totals, waits);
    rounds = new Rounds(state);
  }

  /** Takes the next report of one of its series. Call {@link #advance} afterwards. */
  public void accept(Report report, long now, Output out) {
    adapt(now, out);
    intake.accept(report, now, out);
  }

  /**
   * Does the next piece of work, which is at most one step's.
   *
   * @return false if there is none until another report comes or time passes
   */
  public boolean advance(long now, Output out) {
    adapt(now, out);
    if (isOverLimit() || (progress.unsettled && !waits.hasSettled(now))) {
      return withdraw(now, out);
    }
    if (progress.unsettled) {
      progress.unsettled = false;
      progress.save();
    }
    if (totals.isOwing()) {
      return repay(now, out);
    }
    return withdraw(now, out) || reconcile(now, out) || sum(now, out) || revise(now, out);
  }

  private boolean isOverLimit() {
    return progress.refused > 0
        || state.members.aggregates.size() > state.settings.mostAggregates();
  }

  /** Starts the waits, and fits the aggregates to a pattern newly crossed, or no longer so. */
  private void adapt(long now, Output out) {
    if (adapted) {
      return;
    }
    adapted = true;
    waits.begin(now);
    if (state.members.aggregates.size() > state.settings.mostAggregates()) {
      String detail =
          "crossing %s makes more than the limit of %d aggregates, so its totals have stopped; set hierarchy.crossed=false"
              .formatted(state.settings.pattern(), state.settings.mostAggregates());
      String root = state.settings.pattern().root();
      out.publish(new Rejection(root, Rejection.Reason.HIERARCHY, detail, Input.NO_SOURCE));
    }
    for (Aggregate aggregate : state.members.aggregatesById()) {
      if (aggregate.leaves == 0) {
        totals.dissolve(aggregate, out);
        waits.outdate(now);
      } else if (!state.members.isStored(aggregate) && !isOverLimit()) {
        totals.owe(aggregate, NONE + 1, progress.summed);
        waits.outdate(now);
      }
    }
  }

  private boolean repay(long now, Output out) {
    if (waits.leafFor(progress.summed, now) != null) {
      return false;
    }
    totals.repay(now, out);
    return true;
  }

  private boolean sum(long now, Output out) {
    long step = state.table.after(progress.summed);
    if (step == NEVER || waits.leafFor(step, now) != null) {
      return false;
    }
    totals.sum(step, now, out);
    return true;
  }

  private boolean reconcile(long now, Output out) {
    long step = state.table.after(progress.closed);
    if (step > progress.summed || waits.aggregateFor(step, now) != null) {
      return false;
    }
    rounds.close(step, out);
    state.limitClosedSteps();
    return true;
  }

  /** Publishes the latest origin again, if no later one is about to replace it. */
  private boolean revise(long now, Output out) {
    if (!waits.isRevisionDue(now)
        || progress.closed != progress.summed
        || !state.table.has(progress.closed)
        || waits.leafFor(progress.closed, now) != null
        || waits.aggregateFor(progress.closed, now) != null) {
      return false;
    }
    rounds.revise(out);
    return true;
  }

  /** Takes out the deleted leaves that have no step left to close, and any aggregate left empty. */
  private boolean withdraw(long now, Output out) {
    if (!waits.mayWithdraw()) {
      return false;
    }
    List<Leaf> due =
        state.members.leaves.stream()
            .filter(leaf -> !leaf.isLive() && !leaf.withdrawn)
            .filter(leaf -> leaf.ended <= progress.closed || isOverLimit())
            .sorted(Comparator.comparing(leaf -> leaf.id))
            .toList();
    for (Leaf leaf : due) {
      out.withdraw(leaf.id);
      for (Aggregate aggregate : state.members.ancestors(leaf)) {
        if (--aggregate.leaves == 0) {
          totals.dissolve(aggregate, out);
        }
      }
      state.forget(leaf);
      leaf.withdrawn = true;
      state.members.save(leaf);
      waits.outdate(now);
    }
    if (!due.isEmpty() && state.members.aggregates.isEmpty()) {
      state.clear();
    }
    return !due.isEmpty();
  }

  /** Whether a leaf has reported any step. */
  boolean knows(String leaf) {
    Node node = state.members.get(leaf);
    return node != null && node.last != NONE;
  }

  /** Whether the next totals need more from a leaf. */
  boolean awaits(String leaf) {
    return !knows(leaf) || state.members.node(leaf).last < state.table.after(progress.summed);
  }

  /** Says that a series will report no more, as at a file's end, so that none waits for it. */
  void finish(String series) {
    Node node = state.members.get(series);
    if (node != null) {
      node.finished = true;
    }
  }

  /** Takes a model's in-sample errors, the latest last, in place of those seen as they came. */
  void assumeErrors(String series, double[] standardized) {
    Node node = state.members.get(series);
    if (node != null) {
      node.errors.assume(standardized);
    }
  }

  /** A series' place and results; empty if it is not in this hierarchy. */
  public Optional<NodeView> view(String series) {
    Node node = state.members.get(series);
    return node == null || (node instanceof Leaf leaf && !leaf.isLive())
        ? Optional.empty()
        : Optional.of(NodeView.of(state, node, waiting()));
  }

  /** What the next step lacks, in words; null if there is no next step yet. */
  @Nullable String waiting() {
    if (isOverLimit()) {
      return "it is over its size limit; see the rejects topic";
    }
    if (progress.summed == NONE && state.members.live == 1 && state.settings.leaves() == 0) {
      return "only one leaf is known; if there are no others, set hierarchy.leaves=1";
    }
    if (progress.unsettled) {
      return progress.summed == NONE && state.members.live < state.settings.leaves()
          ? "%d of the %d leaves that hierarchy.leaves declares are known"
              .formatted(state.members.live, state.settings.leaves())
          : "more leaves may be on their way; %d are known".formatted(state.members.live);
    }
    long step = state.table.after(progress.summed);
    List<String> behind =
        state.members.leaves.stream()
            .filter(leaf -> step != NEVER && leaf.isLive() && leaf.last < step)
            .map(leaf -> leaf.id)
            .sorted()
            .toList();
    return behind.isEmpty()
        ? null
        : "%s not yet reported %s"
            .formatted(
                behind.size() == 1
                    ? behind.get(0) + " has"
                    : "%s and %d more have".formatted(behind.get(0), behind.size() - 1),
                state.table.label(step));
  }
}
