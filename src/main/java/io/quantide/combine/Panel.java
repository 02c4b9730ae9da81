package io.quantide.combine;

import io.quantide.distribution.Distribution;
import io.quantide.distribution.Distributions;
import io.quantide.model.FittedModel;
import io.quantide.model.ModelContext;
import io.quantide.model.Peers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What every seat of a pool forecasts from one origin, less what has failed or exploded. */
final class Panel {
  /** One seat's forecast of one step, with its quantiles held within the series' bounds. */
  record Vote(int seat, Distribution distribution, double[] quantiles) {}

  private final @Nullable Distribution[] @Nullable [] forecasts;
  private final Vote[] @Nullable [] rows;
  private final boolean[] exploded;
  private final Roster roster;
  private final Guests guests;
  private final Peers peers;
  private final Extent extent;
  private final double lower;
  private final double upper;

  /** Adds {@code offset} to the members' forecasts. */
  Panel(
      Roster roster,
      Guests guests,
      ModelContext context,
      Extent extent,
      int horizon,
      double offset) {
    this.forecasts = new Distribution[roster.size() + guests.size()][];
    this.rows = new Vote[horizon][];
    this.exploded = new boolean[forecasts.length];
    this.extent = extent;
    this.peers = context.peers();
    this.roster = roster;
    this.guests = guests;
    this.lower = peers.lowerBound();
    this.upper = peers.upperBound();
    for (int k = 0; k < roster.size(); k++) {
      forecasts[k] = ask(roster.member(k), horizon, offset);
    }
    for (int g = 0; g < guests.size(); g++) {
      forecasts[roster.size() + g] = outside(g);
    }
    // A member that explodes by the usual horizon is not trusted at the nearer ones either.
    Vote[] sane = collect(context.horizon(), true);
    Arrays.fill(exploded, 0, roster.size(), true);
    for (Vote vote : sane) {
      exploded[vote.seat()] = false;
    }
    rows[context.horizon() - 1] = sane.length > 0 ? sane : null;
  }

  private static @Nullable Distribution @Nullable [] ask(
      @Nullable FittedModel member, int horizon, double offset) {
    if (member == null) {
      return null;
    }
    try {
      Distribution[] steps = member.forecast(horizon);
      if (offset == 0) {
        return steps;
      }
      Distribution[] shifted = new Distribution[horizon];
      Arrays.setAll(shifted, i -> Distributions.affine(steps[i], offset, 1));
      return shifted;
    } catch (RuntimeException e) {
      // It has no vote, and the pool's list of members says so.
      return null;
    }
  }

  private @Nullable Distribution @Nullable [] outside(int guest) {
    return guests.name(guest).isEmpty() ? null : peers.external().get(guests.name(guest));
  }

  /** Whether the bounds and the outside forecasts still are as they were. */
  boolean isCurrent() {
    for (int g = 0; g < guests.size(); g++) {
      if (!Arrays.equals(forecasts[roster.size() + g], outside(g))) {
        return false;
      }
    }
    return lower == peers.lowerBound() && upper == peers.upperBound();
  }

  /** How many values the members have seen. */
  int observed() {
    return extent.count();
  }

  int horizon() {
    return rows.length;
  }

  /** The votes for a step, in order of seat. Wild ones count only if there are no others. */
  Vote[] at(int horizon) {
    Vote[] row = rows[horizon - 1];
    if (row == null) {
      row = collect(horizon, true);
      row = row.length > 0 ? row : collect(horizon, false);
      rows[horizon - 1] = row;
    }
    return row;
  }

  private Vote[] collect(int horizon, boolean screened) {
    Vote[] votes = new Vote[forecasts.length];
    int count = 0;
    for (int seat = 0; seat < forecasts.length; seat++) {
      @Nullable Distribution[] steps = forecasts[seat];
      Distribution step = steps == null || steps.length < horizon ? null : steps[horizon - 1];
      if (step == null || (screened && exploded[seat])) {
        continue;
      }
      double[] quantiles = Grid.quantiles(step);
      boolean finite = Double.isFinite(quantiles[Grid.SIZE - 1] - quantiles[0]);
      if (finite && (!screened || extent.admits(quantiles, horizon))) {
        votes[count++] = new Vote(seat, step, bound(quantiles));
      }
    }
    return Arrays.copyOf(votes, count);
  }

  private double[] bound(double[] quantiles) {
    if (quantiles[0] < lower || quantiles[Grid.SIZE - 1] > upper) {
      for (int i = 0; i < quantiles.length; i++) {
        quantiles[i] = quantiles[i] < lower ? lower : quantiles[i] > upper ? upper : quantiles[i];
      }
    }
    return quantiles;
  }
}
