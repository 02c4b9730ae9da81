package io.quantide.engine.hierarchy;

import static io.quantide.engine.hierarchy.Progress.NEVER;
import static io.quantide.engine.hierarchy.Progress.NONE;

import io.quantide.engine.Forecast.Status;
import io.quantide.engine.Input;
import io.quantide.engine.Rejection;
import io.quantide.engine.hierarchy.Report.Kind;
import org.jspecify.annotations.Nullable;

/** Files each report, and notes the work that it calls for. */
final class Intake {
  private static final String REFUSED = "x";

  private final State state;
  private final Members members;
  private final Progress progress;
  private final Table table;
  private final Totals totals;
  private final Waits waits;

  Intake(State state, Totals totals, Waits waits) {
    this.state = state;
    this.members = state.members;
    this.progress = state.progress;
    this.table = state.table;
    this.totals = totals;
    this.waits = waits;
  }

  void accept(Report report, long now, Output out) {
    Node node = members.get(report.series());
    if (node instanceof Aggregate aggregate) {
      echo(aggregate, report, now);
    } else if (report.kind == Kind.DELETED) {
      delete(report.series(), (Leaf) node, now, out);
    } else if (node instanceof Leaf leaf && leaf.isLive()) {
      if (startsOver(leaf, report)) {
        restart(leaf, now, out);
      }
      record(leaf, report, now, out);
    } else if (state.settings.pattern().isLeaf(report.series()) && fits(report.series(), out)) {
      record(join(report, now, out), report, now, out);
    }
  }

  private void echo(Aggregate aggregate, Report report, long now) {
    aggregate.heard = now;
    if (report.kind == Kind.DELETED) {
      aggregate.lost = aggregate.discards == 0;
      aggregate.discards = Math.max(0, aggregate.discards - 1);
    } else if (report.kind == Kind.LATEST && aggregate.discards == 0) {
      aggregate.last = state.alignment.step(report.label);
      // A forecast for a step that the table lacks would never be collected.
      if (table.has(aggregate.last)) {
        keep(aggregate, aggregate.last, report, now);
      }
    } else {
      return;
    }
    members.save(aggregate);
  }

  private void keep(Node node, long step, Report report, long now) {
    if (report.outlook.length > 0) {
      state.keep(node, step, report.outlook);
      if (step == progress.closed) {
        waits.outdate(now);
      }
    }
  }

  /** A series goes back, or back to a single reading, when it disowns a stray timestamp. */
  private boolean startsOver(Leaf leaf, Report report) {
    Outlook outlook = report.heading();
    return report.kind == Kind.RESTARTED
        || (report.kind == Kind.LATEST && state.alignment.step(report.label) < leaf.last)
        || (outlook != null && outlook.frequency() == null);
  }

  private void record(Leaf leaf, Report report, long now, Output out) {
    long step = state.alignment.step(report.label);
    if (report.kind != Kind.RESTARTED && !state.isTooOld(step)) {
      table.add(step, state.alignment.shared(report.label));
      boolean changed = table.put(step, leaf.column, Double.doubleToLongBits(report.value));
      if (step < leaf.first) {
        leaf.first = step;
        backdate(leaf, step, now, out);
      } else if (changed && step <= progress.summed) {
        members.ancestors(leaf).forEach(aggregate -> totals.owe(aggregate, step, step));
      }
      leaf.heard = step > leaf.last ? now : leaf.heard;
      leaf.last = Math.max(leaf.last, step);
      keep(leaf, step, report, now);
      learn(leaf, report);
      state.limitOpenSteps();
    } else if (report.kind != Kind.RESTARTED && leaf.first == NEVER) {
      // It has begun, so its totals must wait for it, though the table cannot hold this step.
      leaf.first = table.after(NONE);
      backdate(leaf, leaf.first, now, out);
    }
    leaf.heard = leaf.last == NONE ? now : leaf.heard;
    waits.heardLeaf(now);
    members.save(leaf);
  }

  private void learn(Leaf leaf, Report report) {
    Outlook outlook = report.heading();
    if (outlook != null
        && (outlook.status() != Status.WARMING || leaf.settings.frequency() != null)) {
      leaf.frequency = outlook.frequency();
    }
    if (report.kept > 0 && report.kept != progress.kept) {
      progress.kept = report.kept;
      progress.save();
    }
  }

  /**
   * A leaf's part in the totals has changed from some step on. A step or two are corrected. More
   * suggest that histories are still arriving, and that the aggregates have learned the wrong sums.
   */
  private void backdate(Leaf leaf, long from, long now, Output out) {
    if (from > progress.summed) {
      return;
    }
    boolean deep = from <= table.before(progress.summed, state.settings.patience() + 1);
    for (Aggregate aggregate : members.ancestors(leaf)) {
      if (deep) {
        totals.restate(aggregate, progress.summed, out);
      } else {
        totals.owe(aggregate, from, progress.summed);
      }
    }
    if (deep) {
      waits.unsettle(now);
    }
  }

  private void restart(Leaf leaf, long now, Output out) {
    if (leaf.first != NEVER) {
      backdate(leaf, leaf.first, now, out);
      state.forget(leaf);
      table.clear(leaf.column, leaf.first, members.columns());
      progress.summed = table.before(progress.summed + 1);
      progress.closed = table.before(progress.closed + 1);
      progress.save();
    }
    leaf.first = NEVER;
    leaf.last = NONE;
    leaf.silentSince = NEVER;
    leaf.frequency = null;
  }

  private Leaf join(Report report, long now, Output out) {
    long ended = members.get(report.series()) instanceof Leaf former ? former.ended : NEVER;
    Leaf leaf = members.admit(report.series());
    leaf.heard = now;
    for (Aggregate aggregate : members.ancestors(leaf)) {
      if (aggregate.sent == NONE) {
        totals.owe(aggregate, NONE + 1, ended == NEVER ? NONE : progress.summed);
      }
    }
    if (progress.unsettled) {
      waits.unsettle(now);
    }
    if (ended != NEVER) {
      long step = state.alignment.step(report.label);
      if (report.kind == Kind.RESTARTED || step <= leaf.last) {
        restart(leaf, now, out);
      }
      for (long gap = table.after(ended);
          gap < step && leaf.first != NEVER;
          gap = table.after(gap)) {
        table.put(gap, leaf.column, Table.RETIRED);
      }
    }
    return leaf;
  }

  private void delete(String id, @Nullable Leaf leaf, long now, Output out) {
    if (leaf != null && leaf.isLive()) {
      if (progress.summed == NONE) {
        // No total has included it, so none need.
        restart(leaf, now, out);
      }
      leaf.ended = Math.max(leaf.last, progress.summed);
      members.live--;
      members.save(leaf);
      waits.expectWithdrawal();
    }
    pardon(id);
  }

  /** A leaf that does not fit is remembered, since no total is whole while it exists. */
  private boolean fits(String id, Output out) {
    String limit = members.limitAgainst(id);
    if (limit == null) {
      pardon(id);
    } else if (state.store.get(REFUSED + id) == null) {
      state.store.put(REFUSED + id, Encoding.record(record -> {}));
      progress.refused++;
      progress.save();
      String detail =
          "the hierarchy %s is at its limit of %s, so its totals have stopped; delete this series, or split the pattern"
              .formatted(state.settings.pattern(), limit);
      out.publish(new Rejection(id, Rejection.Reason.HIERARCHY, detail, Input.NO_SOURCE));
    }
    return limit == null;
  }

  private void pardon(String id) {
    if (progress.refused > 0 && state.store.get(REFUSED + id) != null) {
      state.store.delete(REFUSED + id);
      progress.refused--;
      progress.save();
    }
  }
}
