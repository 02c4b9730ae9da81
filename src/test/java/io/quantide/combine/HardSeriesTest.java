package io.quantide.combine;

import static java.time.temporal.ChronoUnit.HOURS;
import static java.time.temporal.ChronoUnit.MONTHS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.quantide.engine.Forecast;
import io.quantide.engine.Input;
import io.quantide.time.Timestamp;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kinds of series that have broken other forecasters, under the streaming default. */
class HardSeriesTest {
  private static final int START = 300;

  @ParameterizedTest
  @CsvFileSource(resources = "/hard/expected.csv", numLinesToSkip = 1)
  void eachListedSeriesIsForecastWithinItsRange(
      String name, double medianLow, double medianHigh, double low, double high)
      throws IOException {
    List<Input.Observation> observations;
    try (InputStream in = getClass().getResourceAsStream("/hard/series.csv")) {
      observations =
          new String(in.readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .map(line -> line.split(",", -1))
              .filter(row -> row[0].equals(name))
              .map(
                  row ->
                      new Input.Observation(
                          Timestamp.of(OffsetDateTime.parse(row[1])), Double.parseDouble(row[2])))
              .toList();
    }
    Forecast last = Streamed.forecasts(observations).get(observations.size() - 1);
    assertThat(last.status()).isNotEqualTo(Forecast.Status.FALLBACK);
    assertThat(median(last)).as(name).isBetween(medianLow, medianHigh);
    for (Forecast.Step step : last.steps()) {
      assertThat(Arrays.stream(step.quantiles())).as(name).allMatch(q -> low <= q && q <= high);
    }
  }

  private static double median(Forecast forecast) {
    return forecast.steps().get(0).distribution().quantile(0.5);
  }

  /** A signal plus noise with a standard deviation of 2. */
  private static double[] noisy(int length, IntToDoubleFunction signal) {
    SplittableRandom random = new SplittableRandom(length);
    double[] values = new double[length];
    Arrays.setAll(values, t -> signal.applyAsDouble(t) + 2 * random.nextGaussian());
    return values;
  }

  private static IntToDoubleFunction wave(double amplitude, int period) {
    return t -> 80 + amplitude * Math.sin(2 * Math.PI * t / period);
  }

  /** From every origin on, the next median is within three, and all else within ten, deviations. */
  private static void assertFollows(
      double[] values, ChronoUnit unit, int from, IntToDoubleFunction signal) {
    List<Forecast> forecasts = Streamed.forecasts(values, unit);
    for (int origin = from; origin < values.length; origin++) {
      Forecast forecast = forecasts.get(origin);
      String where = "at step " + origin + " with " + forecast.members();
      assertThat(median(forecast))
          .as(where)
          .isCloseTo(signal.applyAsDouble(origin + 1), within(6.));
      for (Forecast.Step step : forecast.steps()) {
        double[] truth = {signal.applyAsDouble(origin + step.horizon())};
        assertThat(step.quantiles()).as(where).containsOnly(truth, within(20.));
        assertThat(step.mean()).as(where).isCloseTo(truth[0], within(20.));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1e5,1,0", "1e12,2,0", "40,1,0", "-70,1,0", "-1e4,2,20", "300,1,20"})
  void aSpikeDoesNotMoveTheNextForecasts(double size, int length, double amplitude) {
    double[] values = noisy(START + 60, wave(amplitude, 24));
    for (int t = START; t < START + length; t++) {
      values[t] += size;
    }
    assertFollows(values, HOURS, START, wave(amplitude, 24));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, 60})
  void aSpikeInMonthlyDataIsNotEchoedAYearLater(double size) {
    double[] values = noisy(90, wave(10, 12));
    values[60] += size;
    assertFollows(values, MONTHS, 60, wave(10, 12));
  }

  @Test
  void aBurstOfSeveralStepsIsForgottenAsSoonAsItEnds() {
    double[] values = noisy(START + 60, t -> 80);
    System.arraycopy(new double[] {9000, 7000, 9500, 4000, 8000}, 0, values, START, 5);
    assertFollows(values, HOURS, START + 5, t -> 80);
  }

  @ParameterizedTest
  @CsvSource({"200,0,3", "1e6,20,3", "-50,0,3", "-500,20,3", "25,0,3", "10,0,30"})
  void aLastingShiftIsLearned(double size, double amplitude, int steps) {
    IntToDoubleFunction signal = t -> wave(amplitude, 24).applyAsDouble(t) + (t < START ? 0 : size);
    assertFollows(noisy(START + 80, signal), HOURS, START + steps - 1, signal);
  }

  @Test
  void aShiftInMonthlyDataIsLearned() {
    IntToDoubleFunction signal = t -> wave(10, 12).applyAsDouble(t) + (t < 60 ? 0 : 150);
    assertFollows(noisy(90, signal), MONTHS, 62, signal);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 14, 72})
  void anOutageLeavesNoTraceOnceItEnds(int length) {
    double[] values = noisy(START + length + 40, wave(20, 24));
    Arrays.fill(values, START, START + length, 0);
    assertFollows(values, HOURS, START + length, wave(20, 24));
  }

  @Test
  void anOutageThatGoesOnIsForecastToLast() {
    double[] values = noisy(START + 260, wave(20, 24));
    Arrays.fill(values, START, values.length, 0);
    List<Forecast> forecasts = Streamed.forecasts(values, HOURS);
    for (int origin = START + 2; origin < values.length; origin++) {
      assertThat(median(forecasts.get(origin))).as("step %d", origin).isCloseTo(0, within(8.));
    }
  }

  @Test
  void aSpikeAmongSmallDemandsIsLeftOut() {
    double[] values = new double[80];
    SplittableRandom random = new SplittableRandom(1);
    Arrays.setAll(values, t -> t == 60 ? 1e5 : Math.max(0, random.nextInt(-6, 4)));
    for (Forecast forecast : Streamed.forecasts(values, MONTHS).subList(60, 80)) {
      assertThat(forecast.steps().get(0).distribution().quantile(0.995)).isBetween(2., 10.);
    }
  }

  @Test
  void aHolidayThatLooksLikeAWeekendIsNoShift() {
    IntToDoubleFunction signal = t -> t % 7 < 5 ? 100 : 30;
    double[] values = noisy(200, signal);
    Arrays.fill(values, 141, 145, 30);
    Forecast later = Streamed.forecasts(values, ChronoUnit.DAYS).get(154);
    assertThat(median(later)).isCloseTo(100, within(15.));
  }

  @Test
  void aCleanSeasonIsForecastFromItsSecondCycle() {
    IntToDoubleFunction signal = t -> 100 + 30 * (t % 7);
    List<Forecast> forecasts = Streamed.forecasts(noisy(30, signal), ChronoUnit.DAYS);
    for (int origin = 9; origin < 30; origin++) {
      assertThat(median(forecasts.get(origin)))
          .isCloseTo(signal.applyAsDouble(origin + 1), within(10.));
    }
  }

  @Test
  void aPeakThatComesEveryYearIsNoSpike() {
    IntToDoubleFunction signal = t -> t % 12 == 11 ? 400 : 80;
    Forecast november = Streamed.forecasts(noisy(59, signal), MONTHS).get(58);
    assertThat(median(november)).isCloseTo(400, within(20.));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1e12})
  void spikesAndShiftsScaleWithTheUnits(double unit) {
    double[] values = noisy(80, t -> wave(10, 12).applyAsDouble(t) + (t < 70 ? 0 : 90));
    values[50] = 5000;
    Forecast plain = Streamed.forecasts(values, MONTHS).get(79);
    double[] others = Arrays.stream(values).map(y -> y * unit).toArray();
    double[] scaled = Streamed.forecasts(others, MONTHS).get(79).steps().get(11).quantiles();
    // The optimisers stop at slightly different points: a twentieth of the noise.
    assertThat(Arrays.stream(scaled).map(q -> q / unit).toArray())
        .containsExactly(plain.steps().get(11).quantiles(), within(0.1));
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 75, 199})
  void valuesAfterAnOriginChangeNoForecastMadeUpToIt(int origin) {
    double[] values = noisy(220, wave(20, 24));
    double[] changed = values.clone();
    Arrays.setAll(changed, t -> t <= origin ? values[t] : -3 * values[t]);
    List<Forecast> before = Streamed.forecasts(values, HOURS);
    List<Forecast> after = Streamed.forecasts(changed, HOURS);
    for (int t = 1; t <= origin; t++) {
      assertThat(after.get(t).steps().stream().map(Forecast.Step::distribution).toList())
          .isEqualTo(before.get(t).steps().stream().map(Forecast.Step::distribution).toList());
    }
    assertThat(median(after.get(219))).isNotCloseTo(median(before.get(219)), within(50.));
  }
}
