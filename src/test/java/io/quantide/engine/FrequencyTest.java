package io.quantide.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAdjusters;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrequencyTest {
  private static final LocalDateTime START = LocalDateTime.parse("2020-01-06T14:00");

  private static Feed feed(int count, IntFunction<Object> time, String... settings) {
    Feed feed = new Feed(settings);
    for (int i = 0; i < count; i++) {
      feed.send(time.apply(i), i);
    }
    return feed;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      2019-01-01 2019-02-01 | P1M | 2019-03-01T00:00Z 2019-04-01T00:00Z
      2019-02-01 2019-03-01 | P1M | 2019-04-01T00:00Z 2019-05-01T00:00Z
      2019-11-30 2019-12-31 2020-01-31 | P1M | 2020-02-29T00:00Z 2020-03-31T00:00Z
      2018-11-30 2018-12-30 2019-01-30 | P1M | 2019-02-28T00:00Z 2019-03-30T00:00Z
      2018-12-30 2019-01-30 2019-02-28 | P1M | 2019-03-30T00:00Z 2019-04-30T00:00Z
      2019-01-15 2019-04-15 2019-05-15 | P1M | 2019-06-15T00:00Z 2019-07-15T00:00Z
      2019-03-31 2019-06-30 2019-09-30 | P3M | 2019-12-31T00:00Z 2020-03-31T00:00Z
      2019-02-01 2019-05-01 2019-11-01 | P3M | 2020-02-01T00:00Z 2020-05-01T00:00Z
      2017-02-28 2018-02-28 2019-02-28 | P1Y | 2020-02-29T00:00Z 2021-02-28T00:00Z
      2016-07-01 2017-07-01 | P1Y | 2018-07-01T00:00Z 2019-07-01T00:00Z
      1990-01-01 2000-01-01 2010-01-01 | P10Y | 2020-01-01T00:00Z 2030-01-01T00:00Z
      2020-01-01 2020-01-08 2020-01-22 | P1W | 2020-01-29T00:00Z 2020-02-05T00:00Z
      2020-01-05 2020-02-02 2020-03-01 | P4W | 2020-03-29T00:00Z 2020-04-26T00:00Z
      2020-02-26 2020-02-27 2020-02-28 | P1D | 2020-02-29T00:00Z 2020-03-01T00:00Z
      2020-01-01 2020-01-04 2020-01-11 2020-01-13 | P1D | 2020-01-14T00:00Z 2020-01-15T00:00Z
      2020-01-01T14:27 2020-01-01T14:32 | PT5M | 2020-01-01T14:37Z 2020-01-01T14:42Z
      2020-01-01T13:59:59 2020-01-01T14:05:01 | PT5M | 2020-01-01T14:10Z 2020-01-01T14:15Z
      2020-01-01T00:15:01 2020-01-01T01:15:01 | PT1H | 2020-01-01T02:15:01Z 2020-01-01T03:15:01Z
      2020-01-01T00:00 2020-01-01T00:07 2020-01-01T00:14 | PT7M | 2020-01-01T00:21Z 2020-01-01T00:28Z
      2020-01-01T00:00+05:30 2020-02-01T00:00+05:30 | P1M | 2020-03-01T00:00+05:30 2020-04-01T00:00+05:30
      2020-03-28T00:00+01:00 2020-03-29T00:00+01:00 2020-03-30T00:00+02:00 | P1D | 2020-03-31T00:00+02:00 2020-04-01T00:00+02:00
      """)
  void forecastsAreLabelledAsTheInputIs(String times, String frequency, String next) {
    Feed feed = new Feed().sendAll((Object[]) times.split(" ", -1));

    assertThat(feed.frequency()).isEqualTo(frequency);
    assertThat(String.join(" ", feed.next(2))).isEqualTo(next);
  }

  @Test
  void oneTimestampGivesAForecastWithAReasonAndNoSteps() {
    Forecast forecast = new Feed().send("2019-01-01", 5).all(Forecast.class).get(0);

    assertThat(forecast.status()).isEqualTo(Forecast.Status.WARMING);
    assertThat(forecast.reason()).contains("frequency");
    assertThat(forecast.steps()).isEmpty();
    assertThat(new Feed("frequency=P1M").send("2019-01-01", 5).next(1))
        .containsExactly("2019-02-01T00:00Z");
  }

  @Test
  void readingsASecondEitherSideOfABoundaryLandOnePerStep() {
    SplittableRandom random = new SplittableRandom(1);
    Feed feed = feed(300, i -> START.plusMinutes(5L * i).plusSeconds(random.nextInt(-1, 2)));

    assertThat(feed.values()).hasSize(300).isSorted().doesNotContain(Double.NaN);
    assertThat(feed.all(Forecast.class)).hasSize(300);
    assertThat(feed.next(1)).containsExactly(START.plusMinutes(1500) + "Z");
    assertThat(feed.notices()).doesNotContain(Notice.Kind.FREQUENCY_REVISED);
  }

  @Test
  void aLastingChangeOfPhaseMovesTheLabelsAndKeepsTheScores() {
    Feed feed = feed(120, i -> START.plusMinutes(5L * i + (i < 80 ? 2 : 4)));

    assertThat(feed.next(1)).containsExactly(START.plusMinutes(604) + "Z");
    assertThat(feed.notices()).doesNotContain(Notice.Kind.FREQUENCY_REVISED);
    assertThat(feed.values().stream().filter(value -> !value.isNaN())).hasSize(120);
  }

  @Test
  void weekdayDataSkipsWeekendsUntilAWeekendShowsUp() {
    LocalDate monday = LocalDate.parse("2020-01-06");
    Feed feed = feed(40, i -> monday.plusDays(i / 5 * 7L + i % 5));

    assertThat(feed.frequency()).isEqualTo("P1B");
    assertThat(feed.values()).hasSize(40);
    assertThat(feed.next(1)).containsExactly("2020-03-02T00:00Z");

    feed.send("2020-02-29", 40).send("2020-03-01", 41);
    assertThat(feed.frequency()).isEqualTo("P1D");
    assertThat(feed.values()).endsWith(39.0, 40.0, 41.0);
  }

  @Test
  void theLastWorkingDayOfEachMonthIsMonthly() {
    Feed feed =
        feed(
            40,
            i -> {
              LocalDate day = YearMonth.of(2015, 1).plusMonths(i).atEndOfMonth();
              return day.getDayOfWeek().getValue() > 5
                  ? day.with(TemporalAdjusters.previous(DayOfWeek.FRIDAY))
                  : day;
            });

    assertThat(feed.frequency()).isEqualTo("P1M");
    assertThat(feed.values()).hasSize(40).doesNotContain(Double.NaN);
    assertThat(feed.next(1)).containsExactly("2018-05-31T00:00Z");
  }

  @Test
  void theFirstMondayOfEachMonthIsMonthly() {
    Feed feed =
        feed(
            40,
            i ->
                LocalDate.of(2015, 1, 1)
                    .plusMonths(i)
                    .with(TemporalAdjusters.firstInMonth(DayOfWeek.MONDAY)));

    assertThat(feed.frequency()).isEqualTo("P1M");
    assertThat(feed.values()).hasSize(40).doesNotContain(Double.NaN);
  }

  @Test
  void aWeeklySeriesSurvivesAHoliday() {
    Feed feed =
        feed(40, i -> LocalDate.parse("2020-01-06").plusWeeks(i).plusDays(i % 13 == 7 ? 1 : 0));

    assertThat(feed.frequency()).isEqualTo("P1W");
    assertThat(feed.values()).hasSize(40).doesNotContain(Double.NaN);
  }

  @Test
  void fasterDataRevisesTheFrequencyAndLosesNoReading() {
    Feed feed =
        feed(
            100,
            i -> i < 50 ? START.plusHours(i) : START.plusHours(50).plusMinutes(15L * (i - 50)));

    assertThat(feed.frequency()).isEqualTo("PT15M");
    assertThat(feed.notices()).containsOnlyOnce(Notice.Kind.FREQUENCY_REVISED);
    assertThat(feed.values().stream().filter(value -> !value.isNaN())).hasSize(100).isSorted();
  }

  @Test
  void slowerDataRevisesTheFrequencyToo() {
    Feed feed = feed(100, i -> i < 50 ? START.plusMinutes(i) : START.plusHours(i - 49));

    assertThat(feed.frequency()).isEqualTo("PT1H");
  }

  @Test
  void gapsAreMissingOrBySettingZero() {
    Object[] times = {"2020-01-01", "2020-01-02", "2020-01-05"};

    assertThat(new Feed().sendAll(times).values())
        .containsExactly(1.0, 2.0, Double.NaN, Double.NaN, 3.0);
    assertThat(new Feed("gaps=zero").sendAll(times).values())
        .containsExactly(1.0, 2.0, 0.0, 0.0, 3.0);
  }

  @ParameterizedTest
  @CsvSource({"2021-03-01, false", "2021-03-01, true", "2021-10-04, false", "2021-10-04, true"})
  void aDailyPatternFollowsLocalTimeAcrossAClockChange(LocalDate start, boolean offsets) {
    ZonedDateTime first = start.atStartOfDay(ZoneId.of("Europe/Berlin"));
    Feed feed = new Feed("zone=Europe/Berlin", "model=snaive");
    int hours = 29 * 24;
    for (int i = 0; i < hours; i++) {
      ZonedDateTime time = first.plusHours(i);
      feed.send(offsets ? time.toOffsetDateTime() : time.toLocalDateTime(), 100 + time.getHour());
    }

    assertThat(feed.values()).hasSize(hours).doesNotContain(Double.NaN);
    assertThat(feed.all(Forecast.class)).hasSize(hours);
    for (Forecast forecast : feed.all(Forecast.class).subList(48, hours)) {
      for (Forecast.Step step : forecast.steps()) {
        // The hour that was skipped or repeated is the one with no like a day before.
        if (step.timestamp().getHour() != 2) {
          assertThat(step.mean())
              .as("%s from %s", step.timestamp(), forecast.origin())
              .isEqualTo(100.0 + step.timestamp().getHour());
        }
      }
    }
  }

  @Test
  void daysStayAtLocalMidnightAcrossAClockChange() {
    Feed feed = new Feed("zone=America/New_York").sendAll("2021-03-12", "2021-03-13");

    assertThat(feed.next(2)).containsExactly("2021-03-14T00:00-05:00", "2021-03-15T00:00-04:00");
  }
}
