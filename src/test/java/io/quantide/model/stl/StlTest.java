package io.quantide.model.stl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.quantide.distribution.Distribution;
import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.model.ModelContract;
import io.quantide.model.ets.Ets;
import io.quantide.model.simple.Mean;
import io.quantide.model.simple.Naive;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StlTest extends ModelContract {
  private static final ModelContext HOURLY = ModelContext.of(24, 24, 168);

  @Override
  protected Model model() {
    return Stl.auto();
  }

  static double wave(int t, int period) {
    return Math.sin(2 * Math.PI * t / period);
  }

  /** A signal plus standard normal noise. */
  static double[] noisy(int length, long seed, IntToDoubleFunction signal) {
    SplittableRandom random = new SplittableRandom(seed);
    return IntStream.range(0, length)
        .mapToDouble(t -> signal.applyAsDouble(t) + random.nextGaussian())
        .toArray();
  }

  /** The root mean square by which the next means miss the signal. */
  static double miss(FittedModel fitted, int from, int steps, IntToDoubleFunction signal) {
    Distribution[] forecast = fitted.forecast(steps);
    return Math.sqrt(
        IntStream.range(0, steps)
            .mapToDouble(h -> Math.pow(forecast[h].mean() - signal.applyAsDouble(from + h), 2))
            .average()
            .orElseThrow());
  }

  private static double dayAndWeek(int t) {
    return 100 + 10 * wave(t, 24) + (t % 168 >= 120 ? -8 : 0);
  }

  @Test
  void findsTheDayAndTheWeek() {
    FittedModel fitted = model().fit(noisy(1000, 1, StlTest::dayAndWeek), HOURLY);
    assertThat(fitted.form()).startsWith("STL[24,168]+ETS(");
    // Under the noise's size; ignoring the week would miss by 3.6.
    assertThat(miss(fitted, 1000, 168, StlTest::dayAndWeek)).isLessThan(1);
  }

  @Test
  void leavesOutASeasonThatIsAbsentOrSeenOnlyTwice() {
    assertThat(model().fit(noisy(1000, 2, t -> 10 * wave(t, 24)), HOURLY).form())
        .startsWith("STL[24]+");
    assertThat(model().fit(noisy(336, 2, StlTest::dayAndWeek), HOURLY).form())
        .startsWith("STL[24]+");
  }

  @Test
  void withoutASeasonItIsTheAdjustedModel() {
    double[] noise = noisy(500, 3, t -> 50);
    FittedModel fitted = model().fit(noise, HOURLY);
    FittedModel plain = Ets.auto().fit(noise, ModelContext.of(24));
    assertThat(fitted.form()).isEqualTo(plain.form());
    assertThat(fitted.forecast(24)).isEqualTo(plain.forecast(24));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 12, 52, 288})
  void seldomFindsASeasonInNoiseOrARandomWalk(int period) {
    Model model = Stl.of(new Naive(), false);
    int found = 0;
    for (int seed = 0; seed < 100; seed++) {
      double[] values = noisy(6 * period, seed, t -> 0);
      if (seed % 2 == 0) {
        Arrays.parallelPrefix(values, Double::sum);
      }
      found += model.fit(values, ModelContext.of(1, period)).form().startsWith("STL") ? 1 : 0;
    }
    assertThat(found).isLessThanOrEqualTo(10);
  }

  @Test
  void aLoneSpikeMakesNoSeason() {
    Model model = Stl.of(new Naive(), false);
    for (int at = 0; at < 520; at += 7) {
      double[] values = noisy(520, at, t -> 50);
      values[at] = 100_000;
      assertThat(model.fit(values, HOURLY).form()).as("spike at %d", at).doesNotStartWith("STL");
    }
  }

  @Test
  void continuesALinePlusAPatternExactly() {
    IntToDoubleFunction signal = t -> 20 + 0.5 * t + (t % 12) * (t % 12);
    FittedModel fitted = fit(IntStream.range(0, 61).mapToDouble(signal).toArray());
    // The ring holds floats.
    assertThat(miss(fitted, 61, 30, signal)).isLessThan(1e-4);
    assertThat(fit(IntStream.range(0, 61).mapToDouble(t -> 0.1 * t).toArray()).form())
        .startsWith("ETS");
  }

  @Test
  void followsAChangingPatternBetweenRefits() {
    IntToDoubleFunction signal = t -> 100 + (5 + t / 24.0) * wave(t, 24);
    double[] values = noisy(960, 4, signal);
    FittedModel fitted = model().fit(Arrays.copyOf(values, 480), ModelContext.of(24, 24));
    Arrays.stream(values, 480, 960).forEach(fitted::update);
    // The amplitude has grown by 20, so the pattern as fitted would miss by 14.
    assertThat(miss(fitted, 960, 24, signal)).isLessThan(3);
  }

  @Test
  void aSpikeBetweenRefitsDoesNotReturnACycleLater() {
    IntToDoubleFunction signal = t -> 100 + 10 * wave(t, 24);
    double[] values = noisy(490, 5, signal);
    values[485] += 500;
    Model model = Stl.of(new Naive(), false);
    FittedModel fitted = model.fit(Arrays.copyOf(values, 480), HOURLY);
    Arrays.stream(values, 480, 490).forEach(fitted::update);
    assertThat(miss(fitted, 490, 24, signal)).isLessThan(3);
  }

  @Test
  void intervalsCountTheErrorOfASeasonSeenFewTimes() {
    int covered = 0;
    for (int seed = 0; seed < 40; seed++) {
      double[] values = noisy(4 * 52, seed, t -> 10 * wave(t, 52));
      Distribution[] steps =
          Stl.of(new Mean(), false)
              .fit(Arrays.copyOf(values, 3 * 52), ModelContext.of(52, 52))
              .forecast(52);
      for (int h = 0; h < 52; h++) {
        covered += Math.abs(steps[h].cdf(values[3 * 52 + h]) - 0.5) < 0.4 ? 1 : 0;
      }
    }
    // Errors measured against a season fitted to the same three cycles would cover 63%.
    assertThat(covered / (40 * 52.0)).isCloseTo(0.8, within(0.05));
  }

  @Test
  void aStepChangesFewBytes() {
    double[] values = noisy(4100, 6, t -> 100 + 10 * wave(t, 288) + 10 * wave(t, 2016));
    FittedModel fitted = model().fit(values, ModelContext.of(12, 288, 2016));
    byte[] before = bytes(fitted);
    fitted.update(100);
    byte[] after = bytes(fitted);
    assertThat(fitted.form()).startsWith("STL[288,2016]");
    assertThat(after).hasSameSizeAs(before).hasSizeLessThan(4 * (288 + 2016) + 400);
    assertThat(IntStream.range(0, after.length).filter(i -> before[i] != after[i]).count())
        .isLessThan(120);
  }

  @Test
  void expressionsAreCanonical() {
    assertThat(Stl.of(Ets.auto(), false).expression())
        .isEqualTo(model().expression())
        .isEqualTo("stl");
    assertThat(Stl.of(new Naive(), false).expression()).isEqualTo("stl(naive)");
    assertThat(Stl.of(Ets.auto(), true).expression()).isEqualTo("stl(ets,robust=true)");
  }
}
