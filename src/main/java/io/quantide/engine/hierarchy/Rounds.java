package io.quantide.engine.hierarchy;

import io.quantide.distribution.Levels;
import io.quantide.engine.Input;
import io.quantide.engine.Rejection;
import io.quantide.engine.Scored;
import io.quantide.reconcile.Structure;
import io.quantide.time.Frequency;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Closes steps: scores each node's actual, and publishes its reconciled forecast. */
final class Rounds {
  private final State state;
  private final Progress progress;
  private final IdentityHashMap<double[], Levels> levels = new IdentityHashMap<>();
  private @Nullable Structure structure;

  Rounds(State state) {
    this.state = state;
    this.progress = state.progress;
  }

  void close(long step, Output out) {
    progress.closedCount++;
    run(step, true, out);
  }

  /** Reconciles the latest closed step again, and scores nothing. */
  void revise(Output out) {
    run(progress.closed, false, out);
  }

  private void run(long step, boolean scoring, Output out) {
    Row row = state.row(step);
    List<Node> nodes = new ArrayList<>(state.members.aggregates);
    state.members.leaves.stream().filter(leaf -> !leaf.withdrawn).forEach(nodes::add);
    nodes.sort(Comparator.comparing(node -> node.id));
    if (scoring) {
      nodes.forEach(node -> node.errors.observe(progress.closedCount, step, row.value(node)));
    }
    Lineup lineup = new Lineup(state, step, row, nodes);
    Reconciliation result =
        lineup.leafIds().isEmpty()
            ? null
            : new Reconciliation(state, structure(lineup.leafIds()), lineup);
    for (Node node : nodes) {
      // A node that has had no forecast yet has nothing to score or to save.
      Outlook reconciled = result == null ? null : result.of(node);
      if (reconciled == null && row.isVacant(node) && state.scorecards.deleteLatest(node)) {
        out.withdraw(node.id);
      }
      if (reconciled != null || node.base != Progress.NONE) {
        OffsetDateTime label = lineup.label(node);
        settle(node, label, scoring ? row.value(node) : Double.NaN, reconciled, out);
        state.members.save(node);
      }
    }
    complain(lineup.misalignment(), out);
    progress.closed = step;
    progress.outdated = false;
    progress.save();
  }

  private void settle(
      Node node, OffsetDateTime label, double actual, @Nullable Outlook reconciled, Output out) {
    Scorecard card = state.scorecards.open(node);
    Scored scored = Double.isNaN(actual) ? null : card.score(label, actual);
    if (scored != null) {
      out.publish(scored);
    }
    Frequency frequency = reconciled == null ? null : reconciled.frequency();
    if (reconciled != null && frequency != null) {
      card.issue(reconciled, frequency);
      state.scorecards.saveLatest(node, reconciled);
      out.publish(
          reconciled.toForecast(
              node.id, levels.computeIfAbsent(node.settings.levels(), Levels::of)));
    }
    if (scored != null || reconciled != null) {
      state.scorecards.save(node, card);
    }
  }

  private void complain(Lineup.@Nullable Misalignment found, Output out) {
    if (found != null && !progress.misaligned) {
      String detail =
          "its steps are not those of %s, so the totals that include it are withheld; set one frequency for the whole hierarchy"
              .formatted(found.other());
      out.publish(new Rejection(found.leaf(), Rejection.Reason.HIERARCHY, detail, Input.NO_SOURCE));
    }
    progress.misaligned = found != null;
  }

  private Structure structure(List<String> leafIds) {
    if (structure == null || !structure.ids().subList(0, structure.leafCount()).equals(leafIds)) {
      structure = new Structure(state.settings.pattern(), leafIds);
    }
    return structure;
  }
}
