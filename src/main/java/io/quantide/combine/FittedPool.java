package io.quantide.combine;

import io.quantide.combine.Panel.Vote;
import io.quantide.distribution.Distribution;
import io.quantide.model.FitException;
import io.quantide.model.FittedModel;
import io.quantide.model.Member;
import io.quantide.model.ModelContext;
import io.quantide.model.Residuals;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A pool at work: each step it learns from the actual, updates its members and pools them anew. */
final class FittedPool implements FittedModel {
  private final Recipe recipe;
  private final ModelContext context;
  private final Roster roster;
  private final Guests guests;
  private final Learner learner;
  private Guard guard = new Guard();
  private Extent extent = new Extent();
  private Correlation correlation = Correlation.NONE;

  /** The forecast from the present origin, once made. */
  private @Nullable Outlook outlook;

  FittedPool(Recipe recipe, ModelContext context, Roster roster, Learner learner) {
    this.recipe = recipe;
    this.context = context;
    this.roster = roster;
    this.guests = new Guests(recipe.seats() - roster.size());
    this.learner = learner;
  }

  static FittedModel fit(Recipe recipe, double[] history, ModelContext context) {
    Roster roster = new Roster(recipe.candidates(), context, false);
    Learner learner = Rehearsal.learn(recipe, history, context);
    return new FittedPool(recipe, context, roster, learner).reselect(history);
  }

  static FittedModel read(Recipe recipe, StateReader in, ModelContext context) {
    Learner learner = new Learner(recipe, context.horizon());
    FittedPool pool =
        new FittedPool(recipe, context, Roster.read(recipe.candidates(), context, in), learner);
    pool.guard = Guard.read(in);
    pool.extent = Extent.read(in);
    pool.correlation = Correlation.read(in);
    pool.guests.read(in);
    learner.read(in);
    return pool;
  }

  @Override
  public void write(StateWriter out) {
    roster.write(out);
    out.startSection();
    guard.write(out);
    extent.write(out);
    correlation.write(out);
    guests.write(out);
    learner.write(out);
  }

  @Override
  public void trim() {
    outlook = null;
    learner.trim();
    roster.trim();
  }

  @Override
  public void update(double value) {
    double admitted = recipe.automatic() ? guard.admit(value, learner.issued(0)) : value;
    if (recipe.learns()) {
      // The members do not see an outage, so it says nothing about them.
      learner.learn(guard.inOutage() ? Double.NaN : value);
    }
    extent.add(value);
    roster.update(admitted);
    issue();
  }

  @Override
  public FittedModel refit(double[] history) {
    return fit(history, false);
  }

  @Override
  public FittedModel reselect(double[] history) {
    return fit(history, true);
  }

  private FittedModel fit(double[] history, boolean reselect) {
    Traits traits = Traits.of(history, context);
    if (traits.length() == 0) {
      throw new FitException(FitException.Kind.TOO_SHORT, "there are no values to fit to");
    }
    Guard fresh = new Guard();
    double[] shown = history;
    if (recipe.automatic()) {
      shown = traits.sparse() ? fresh.cleanSparse(history) : fresh.clean(history, context);
    }
    roster.fit(shown, traits, reselect);
    guard = fresh;
    extent = Extent.of(history);
    if (recipe.rule() == Rule.COMBINATION) {
      correlation = Correlation.of(roster);
    }
    issue();
    return this;
  }

  /** Notes the forecast from this origin, whether or not anyone asks for it. */
  private void issue() {
    outlook = null;
    if (recipe.external()) {
      guests.seat(context.peers().external().keySet(), g -> learner.forget(roster.size() + g));
    }
    if (recipe.learns()) {
      learner.expect(outlook(context.horizon()));
    }
  }

  private Outlook outlook(int horizon) {
    Outlook known = outlook;
    if (known == null || known.horizon() < horizon || !known.panel().isCurrent()) {
      int steps = Math.max(horizon, context.horizon());
      Panel panel = new Panel(roster, guests, context, extent, steps, guard.offset());
      double[] priors = new double[recipe.seats()];
      Arrays.setAll(priors, seat -> seat < roster.size() ? roster.prior(seat) : 1);
      boolean signed = recipe.rule() == Rule.COMBINATION;
      known =
          new Outlook(
              recipe,
              panel,
              new Shares(priors, learner.anchors(), learner.factors(), signed),
              new Combination(roster, correlation, context.seed()),
              finish(learner.stretches()));
      outlook = known;
    }
    return known;
  }

  private Outlook.Adjustment finish(double[][] stretches) {
    return (quantiles, horizon) -> {
      Calibration.stretch(quantiles, stretches, learner.anchors(), horizon);
      guard.allowForOutage(quantiles, horizon);
      if (recipe.automatic() && extent.counts()) {
        Arrays.setAll(quantiles, i -> Math.rint(quantiles[i]));
      }
    };
  }

  @Override
  public Distribution[] forecast(int horizon) {
    Outlook ahead = outlook(horizon);
    Distribution[] steps = new Distribution[horizon];
    Arrays.setAll(steps, i -> ahead.at(i + 1));
    return steps;
  }

  @Override
  public void simulate(double[] shocks, SplittableRandom random, double[] path) {
    Outlook ahead = outlook(path.length);
    if (recipe.rule() == Rule.COMBINATION && !recipe.calibrated()) {
      ahead.combination().simulate(ahead, shocks, random, path);
    } else {
      boolean mixed = recipe.rule() == Rule.MIXTURE && !recipe.calibrated();
      Copula.fill(ahead, roster, guard.offset(), mixed, shocks, random, path);
    }
  }

  @Override
  public Residuals residuals() {
    return PoolReport.residuals(roster, outlook(1));
  }

  @Override
  public String form() {
    StringBuilder form = new StringBuilder(recipe.automatic() ? "ensemble" : recipe.rule().text());
    Vote[] votes = outlook(1).votes(1);
    for (int v = 0; v < votes.length; v++) {
      form.append(v == 0 ? "(" : ",").append(PoolReport.name(roster, guests, votes[v].seat()));
    }
    return form.append(votes.length == 0 ? "" : ")").toString();
  }

  @Override
  public List<Member> members() {
    return PoolReport.members(roster, guests, outlook(1), learner.anchors());
  }
}
