package io.quantide.model.ets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.quantide.distribution.Distribution;
import io.quantide.model.FitException;
import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.model.ModelContract;
import io.quantide.model.simple.SeasonalNaive;
import io.quantide.testing.Reference;
import io.quantide.testing.Shared;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EtsTest extends ModelContract {
  private static final ModelContext PLAIN = ModelContext.of(12);

  @Override
  protected Model model() {
    return Ets.auto();
  }

  private static double[] noise(int length, double mean) {
    SplittableRandom random = new SplittableRandom(3);
    return IntStream.range(0, length).mapToDouble(t -> mean + random.nextGaussian()).toArray();
  }

  private static double crps(FittedModel fitted, double[] values, int origin) {
    Distribution[] steps = fitted.forecast(values.length - origin);
    return IntStream.range(0, steps.length)
        .mapToDouble(i -> steps[i].crps(values[origin + i]))
        .average()
        .orElseThrow();
  }

  /** R scores 31.5, from parameters whose log likelihood is −990.64. */
  @Test
  void theCafeSeriesSelectsRsFormWithAHigherLikelihood() {
    double[] values = Shared.values("cafe").values().iterator().next();
    double[] history = Arrays.copyOf(values, 156);
    FittedModel fitted = fit(history);
    assertThat(fitted.form()).isEqualTo("ETS(M,A,M)");
    assertThat(crps(fitted, values, 156)).isCloseTo(33.5, within(0.1));
    assertThat(crps(new SeasonalNaive().fit(history, context()), values, 156))
        .isCloseTo(68.6, within(0.05));
    Window window = new Window(history);
    Estimate estimate = new Estimator(window).best(List.of(Form.of("M", "A", "M", 12)));
    assertThat(-estimate.loss() - 156 * Math.log(window.unit)).isGreaterThan(-987.7);
  }

  @Test
  void theCandidatesAreThoseThatSuitTheHistory() {
    Window positive = new Window(series(120));
    assertThat(Ets.auto().candidates(positive, 12)).hasSize(15);
    assertThat(Ets.auto().candidates(positive, 25)).hasSize(6).noneMatch(Form::seasonal);
    assertThat(Ets.auto().candidates(new Window(series(23)), 12)).noneMatch(Form::seasonal);
    assertThat(Ets.auto().candidates(new Window(noise(120, 0)), 12))
        .hasSize(6)
        .noneMatch(Form::relative);
    assertThat(Ets.of("z", "ad", "m").candidates(positive, 12))
        .containsExactly(Form.of("M", "Ad", "M", 12));
  }

  @Test
  void expressionsAreCanonical() {
    assertThat(Ets.of("Z", "z", "Z").expression()).isEqualTo("ets");
    assertThat(Ets.of("m", "AD", "Z").expression()).isEqualTo("ets(M,Ad,Z)");
  }

  @Test
  void whatCannotWorkIsRefusedWithARemedy() {
    assertThatThrownBy(() -> Ets.of("A", "M", "N")).hasMessageContainingAll("trend", "N, A, Ad");
    assertThatThrownBy(() -> Ets.of("A", "N", "M")).hasMessageContaining("ets(M,N,M)");
    assertThatThrownBy(() -> Ets.of("M", "N", "N").fit(noise(50, 0), PLAIN))
        .isInstanceOf(FitException.class)
        .hasMessageContaining("above zero");
    assertThatThrownBy(() -> Ets.of("A", "N", "A").fit(series(200), ModelContext.of(1, 52)))
        .hasMessageContaining("stl");
    assertThatThrownBy(() -> Ets.of("A", "N", "A").fit(series(200), PLAIN))
        .hasMessageContaining("has none");
    assertThatThrownBy(() -> Ets.of("A", "A", "A").fit(series(20), context()))
        .hasMessageContaining("needs 24 values, and has 20");
  }

  @Test
  void aLineWithASeasonIsExtendedExactly() {
    double[] values = new double[72];
    Arrays.setAll(values, t -> 50 + 2.0 * t + (t % 12 == 3 ? 20 : 0));
    Distribution[] steps = fit(Arrays.copyOf(values, 60)).forecast(12);
    for (int i = 0; i < steps.length; i++) {
      assertThat(steps[i].quantile(0.99)).isCloseTo(values[60 + i], within(1e-4));
    }
  }

  @Test
  void aPerfectFitTakesTheSimplestForm() {
    assertThat(fit(IntStream.range(1, 60).asDoubleStream().toArray()).form())
        .isEqualTo("ETS(A,A,N)");
  }

  @Test
  void aFewGapsChangeLittle() {
    Distribution whole = fit(Reference.values("air")).forecast(6)[5];
    Distribution gappy = fit(Reference.values("air_with_gaps")).forecast(6)[5];
    assertThat(gappy.mean()).isCloseTo(whole.mean(), withinPercentage(3));
  }

  @Test
  void aMissingValueMovesTheForecastOneStepOn() {
    FittedModel fitted = Ets.of("A", "Ad", "N").fit(Reference.values("www"), PLAIN);
    Distribution[] before = fitted.forecast(20);
    for (int i = 1; i < before.length; i++) {
      fitted.update(Double.NaN);
      Distribution next = fitted.forecast(1)[0];
      assertThat(next.mean()).isCloseTo(before[i].mean(), withinPercentage(1e-9));
      assertThat(next.variance()).isCloseTo(before[i].variance(), withinPercentage(1e-9));
    }
  }

  @Test
  void theFirstValueAfterALongGapIsBelieved() {
    FittedModel fitted = Ets.of("A", "N", "N").fit(Reference.values("nile"), PLAIN);
    double sd = Math.sqrt(fitted.forecast(1)[0].variance());
    IntStream.range(0, 1000).forEach(i -> fitted.update(Double.NaN));
    fitted.update(1500);
    Distribution next = fitted.forecast(1)[0];
    assertThat(next.mean()).isCloseTo(1500, withinPercentage(1));
    assertThat(Math.sqrt(next.variance())).isBetween(sd, 1.5 * sd);
  }

  @Test
  void aMultiplicativeFormTurnsAdditiveAndRecovers() {
    double[] air = Reference.values("air");
    for (double shock : new double[] {0, -100, 1e-6, 1e5}) {
      FittedModel fitted = Ets.of("M", "A", "M").fit(Arrays.copyOf(air, 108), context());
      fitted.update(shock);
      assertThat(fitted.form()).isEqualTo("ETS(A,A,A)");
      assertThat(fitted.forecast(1)[0].mean()).isBetween(-400.0, Math.max(400, shock));
      Arrays.stream(air, 109, 143).forEach(fitted::update);
      Distribution next = restored(fitted).forecast(1)[0];
      assertThat(air[143]).isBetween(next.quantile(0.001), next.quantile(0.999));
      assertThat(fitted.refit(Arrays.copyOf(air, 143)).form()).isEqualTo("ETS(M,A,M)");
    }
  }

  @Test
  void aRefitNoticesThatAStillLevelHasMoved() {
    double[] values = noise(120, 0);
    FittedModel fitted = Ets.of("A", "N", "N").fit(Arrays.copyOf(values, 100), PLAIN);
    for (int t = 100; t < values.length; t++) {
      values[t] += 8;
      fitted.update(values[t]);
    }
    assertThat(fitted.forecast(1)[0].mean()).isLessThan(1);
    assertThat(fitted.refit(values).forecast(1)[0].mean()).isCloseTo(8, within(2.0));
  }

  @Test
  void hugeRelativeErrorsAreNotChosen() {
    double[] spiky = Arrays.stream(noise(500, 0)).map(z -> Math.exp(3 * z)).toArray();
    for (int t = 1; t < spiky.length; t++) {
      spiky[t] += 0.5 * spiky[t - 1];
    }
    Distribution[] steps = Ets.auto().fit(spiky, PLAIN).forecast(48);
    assertThat(steps[47].variance()).isLessThan(100 * steps[0].variance());
  }

  @Test
  void onlyTheLatestValuesAreFitted() {
    double[] values = noise(3000, 10);
    assertThat(bytes(fit(values))).isEqualTo(bytes(fit(Arrays.copyOfRange(values, 1976, 3000))));
  }
}
