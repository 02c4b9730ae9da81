package io.quantide.combine;

import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.state.StateReader;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Several models joined into one. Immutable. */
public final class Pool implements Model {
  private static final int MOST_MEMBERS = 24;

  private final List<Model> members;
  private final Recipe recipe;

  private Pool(Rule rule, List<Model> members, Weighting weighting, boolean open, boolean tuned) {
    if (members.isEmpty() || members.size() > MOST_MEMBERS) {
      throw new IllegalArgumentException(
          "%s takes from 1 to %d members, not %d"
              .formatted(rule.text(), MOST_MEMBERS, members.size()));
    }
    this.members = List.copyOf(members);
    double[] priors = weighting.priors(members.size());
    List<Candidate> candidates =
        IntStream.range(0, members.size())
            .mapToObj(k -> Candidate.always(members.get(k), priors[k]))
            .toList();
    this.recipe = new Recipe(rule, candidates, weighting, open, tuned, false);
  }

  /** Averages the members' probabilities. */
  public static Pool mixture(List<Model> members, Weighting weighting) {
    return new Pool(Rule.MIXTURE, members, weighting, false, false);
  }

  /** Averages the members' quantiles. */
  public static Pool quantileMixture(List<Model> members, Weighting weighting) {
    return new Pool(Rule.QUANTILE_MIXTURE, members, weighting, false, false);
  }

  /** Averages the members as random variables, correlated as their residuals are. */
  public static Pool combination(List<Model> members, Weighting weighting) {
    return new Pool(Rule.COMBINATION, members, weighting, false, false);
  }

  /**
   * A member that stands for the series' model of this name, which is then fitted only once.
   * Anywhere but directly in a pool it acts as its definition.
   */
  public static Model named(String name, Model definition) {
    return new Named(name, definition);
  }

  /** Whether outside forecasts join as further members. */
  public Pool withExternal(boolean external) {
    return new Pool(recipe.rule(), members, recipe.weighting(), external, recipe.calibrated());
  }

  /** Whether the pooled quantiles are stretched to match past errors. */
  public Pool withCalibration(boolean calibrated) {
    return new Pool(recipe.rule(), members, recipe.weighting(), recipe.external(), calibrated);
  }

  @Override
  public FittedModel fit(double[] history, ModelContext context) {
    return FittedPool.fit(recipe, history, context);
  }

  @Override
  public FittedModel restore(StateReader in, ModelContext context) {
    return FittedPool.read(recipe, in, context);
  }

  @Override
  public String expression() {
    return recipe.rule().text()
        + members.stream().map(Model::expression).collect(Collectors.joining(",", "(", ""))
        + recipe.weighting().options()
        + (recipe.external() ? ",external=true" : "")
        + (recipe.calibrated() ? ",calibrate=true" : "")
        + ")";
  }
}
