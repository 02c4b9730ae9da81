package io.quantide.model.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.quantide.distribution.Distribution;
import io.quantide.distribution.Levels;
import io.quantide.distribution.Normal;
import io.quantide.model.FittedModel;
import io.quantide.model.ModelContext;
import io.quantide.model.arima.Arima;
import io.quantide.model.simple.Mean;
import io.quantide.model.simple.Naive;
import io.quantide.testing.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PathsTest {
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final Levels LEVELS = Levels.of(0.05, 0.5, 0.95);
  private static final Paths PATHS = new Paths(1, 20_000, LEVELS, -NONE, NONE);
  private static final ModelContext CONTEXT = ModelContext.of(6);

  private final double[] nile = Reference.values("nile");

  private static List<PathAnswer> ask(Paths paths, FittedModel model, String... questions) {
    return paths.answer(model, Arrays.stream(questions).map(PathQuestion::parse).toList(), 6);
  }

  /**
   * Step h has variance σ²(ψ₀² + … + ψ²ₕ₋₁), which gives each σψ, all positive here. The shock j
   * steps from the end enters the total with weight ψ₀ + … + ψⱼ.
   */
  @Test
  void theSimulatedTotalOfAnArimaIsTheAnalyticOne() {
    FittedModel arima = Arima.of(Map.of("p", 1, "d", 1, "q", 1, "constant", 0)).fit(nile, CONTEXT);
    double mean = 0;
    double variance = 0;
    double weight = 0;
    double previous = 0;
    for (Distribution step : arima.forecast(6)) {
      weight += Math.sqrt(step.variance() - previous);
      previous = step.variance();
      mean += step.mean();
      variance += weight * weight;
    }
    Normal total = new Normal(mean, Math.sqrt(variance));

    List<PathAnswer> answers = ask(PATHS, arima, "total", "stock(0.95)");

    // Mirrored shocks cancel in the mean. A 95% quantile has a standard error of 0.015 sd.
    assertThat(answers.get(0).value()).isCloseTo(mean, within(1e-6));
    assertThat(answers.get(0).quantiles())
        .containsExactly(LEVELS.quantilesOf(total), within(0.05 * total.sd()));
    assertThat(answers.get(1).value()).isEqualTo(answers.get(0).quantiles()[2]);
    assertThat(answers.get(0).question()).hasToString("total(6)");
  }

  @Test
  void extremesOfIndependentStepsFollowThePowerOfTheDistributionFunction() {
    FittedModel mean = new Mean().fit(nile, CONTEXT);
    Distribution step = mean.forecast(1)[0];

    List<PathAnswer> answers =
        ask(PATHS, mean, "above(1200,4)", "below(700,4)", "max(4)", "min(4)");

    // Three standard errors, and a little for the steps' shared error in the mean.
    assertThat(answers.get(0).value()).isCloseTo(1 - Math.pow(step.cdf(1200), 4), within(0.012));
    assertThat(answers.get(1).value()).isCloseTo(1 - Math.pow(1 - step.cdf(700), 4), within(0.012));
    assertThat(Math.pow(step.cdf(answers.get(2).quantiles()[1]), 4)).isCloseTo(0.5, within(0.012));
    assertThat(Math.pow(1 - step.cdf(answers.get(3).quantiles()[1]), 4))
        .isCloseTo(0.5, within(0.012));
  }

  @Test
  void pathsAreHeldWithinTheBoundsAndTouchingIsNotCrossing() {
    List<PathAnswer> answers =
        ask(
            new Paths(1, 500, LEVELS, 700, 800),
            new Naive().fit(nile, CONTEXT),
            "min",
            "max",
            "below(700)",
            "above(800)");
    assertThat(answers.get(0).quantiles()[0]).isEqualTo(700);
    assertThat(answers.get(1).quantiles()[2]).isEqualTo(800);
    assertThat(answers.get(2).value()).isZero();
    assertThat(answers.get(3).value()).isZero();
  }

  @Test
  void anAnswerDependsOnTheSeedButNotOnTheOtherQuestions() {
    FittedModel naive = new Naive().fit(nile, CONTEXT);
    Paths paths = new Paths(1, 501, LEVELS, -NONE, NONE);
    double[] alone = ask(paths, naive, "max(3)").get(0).quantiles();
    assertThat(ask(paths, naive, "total(40)", "max(3)").get(1).quantiles()).isEqualTo(alone);
    assertThat(ask(new Paths(2, 501, LEVELS, -NONE, NONE), naive, "max(3)").get(0).quantiles())
        .isNotEqualTo(alone);
  }
}
