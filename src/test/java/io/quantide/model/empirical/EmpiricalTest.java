package io.quantide.model.empirical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.quantide.distribution.Distribution;
import io.quantide.model.FittedModel;
import io.quantide.model.ModelContext;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EmpiricalTest {
  private static final ModelContext PLAIN = ModelContext.of(12);

  private static double[] noisy(int length, IntToDoubleFunction signal) {
    SplittableRandom random = new SplittableRandom(9);
    double[] values = new double[length];
    Arrays.setAll(values, t -> signal.applyAsDouble(t) + random.nextGaussian());
    return values;
  }

  @Test
  void recentTakesTheQuantilesOfTheLatestValues() {
    FittedModel fitted = new RecentQuantiles().fit(new double[] {1000}, PLAIN);
    // 1 to 96 in a shuffled order, with a forecast between them to keep the sorted copy in use.
    for (int i = 0; i < 96; i++) {
      assertThat(fitted.forecast(1)).hasSize(1);
      fitted.update(1 + i * 37 % 96);
    }
    assertThat(fitted.forecast(1)[0].quantiles(new double[] {0.1, 0.5, 0.9}))
        .containsExactly(new double[] {9.7, 48.5, 87.3}, within(1e-9));
  }

  @Test
  void recentFindsAScheduledJobButNoCycleInNoiseOrInASlowWave() {
    FittedModel job = new RecentQuantiles().fit(noisy(500, t -> t % 6 == 2 ? 20 : 0), PLAIN);
    assertThat(job.form()).isEqualTo("Recent[6]");
    assertThat(Arrays.stream(job.forecast(7)).mapToDouble(step -> step.quantile(0.5)).toArray())
        .containsExactly(new double[] {20, 0, 0, 0, 0, 0, 20}, within(0.5));
    assertThat(new RecentQuantiles().fit(noisy(300, t -> 0), PLAIN).form()).isEqualTo("Recent");
    assertThat(new RecentQuantiles().fit(noisy(500, t -> 5 * Math.sin(t / 40.0)), PLAIN).form())
        .isEqualTo("Recent");
  }

  @Test
  void empiricalErrorsOfARandomWalkGrowWithTheRootOfTheHorizon() {
    double[] walk = noisy(2000, t -> 0);
    Arrays.parallelPrefix(walk, Double::sum);
    Distribution[] steps = new EmpiricalErrors().fit(walk, PLAIN).forecast(25);
    for (int horizon : new int[] {1, 4, 9, 25}) {
      Distribution step = steps[horizon - 1];
      double width = (step.quantile(0.9) - step.quantile(0.1)) / Math.sqrt(horizon);
      // The true width is 2.56; overlapping changes leave a standard error of about 0.15.
      assertThat(width).isCloseTo(2.56, within(0.4));
    }
    assertThat(steps[0].quantile(0.5)).isCloseTo(walk[1999], within(0.1));
  }

  @Test
  void analoguesGiveEachLevelItsOwnSpread() {
    double[] values = noisy(1500, t -> 0);
    Arrays.setAll(values, t -> t / 150 % 2 == 0 ? 10 + values[t] : 100 + 8 * values[t]);
    Distribution busy = new Analogues().fit(values, PLAIN).forecast(1)[0];
    Distribution quiet = new Analogues().fit(Arrays.copyOf(values, 1300), PLAIN).forecast(1)[0];
    assertThat(busy.quantile(0.9) - busy.quantile(0.1)).isCloseTo(8 * 2.56, within(5.));
    assertThat(quiet.quantile(0.9) - quiet.quantile(0.1)).isCloseTo(2.56, within(1.));
  }

  @Test
  void aProfileFollowsTheDayAndTheWeekAtEveryHorizon() {
    IntToDoubleFunction signal =
        t -> 100 + (t / 24 % 7 < 5 ? 30 : 8) * Math.sin(2 * Math.PI * t / 24);
    int length = 6 * 168 + 100;
    FittedModel fitted =
        new SeasonalProfile().fit(noisy(length, signal), ModelContext.of(48, 24, 168));
    assertThat(fitted.form()).isEqualTo("Profile[24,168]");
    assertThat(Arrays.stream(fitted.forecast(48)).mapToDouble(s -> s.quantile(0.5)).toArray())
        .containsExactly(
            IntStream.range(length, length + 48).mapToDouble(signal).toArray(), within(2.));
  }
}
