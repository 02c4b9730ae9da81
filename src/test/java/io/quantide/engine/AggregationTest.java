package io.quantide.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AggregationTest {
  private static final LocalDateTime START = LocalDateTime.parse("2020-01-06T00:00");

  @ParameterizedTest
  @CsvSource({"sum, 12", "mean, 4", "min, 1", "max, 8", "last, 3", "count, 3"})
  void aStepClosesWhenAnEventForALaterOneArrives(String how, double expected) {
    Feed feed = new Feed("frequency=PT1H", "aggregate=" + how);
    feed.send("2020-01-06T10:20", 8).send("2020-01-06T10:59:59", 3).send("2020-01-06T10:00", 1);
    assertThat(feed.all(Forecast.class)).isEmpty();

    feed.send("2020-01-06T11:00", 50);
    assertThat(feed.values()).containsExactly(expected);
    assertThat(feed.next(1)).containsExactly("2020-01-06T11:00Z");
  }

  @Test
  void eventsWithOneTimestampAllCount() {
    Feed feed = new Feed("frequency=P1D", "aggregate=sum");
    feed.send("2020-01-06", 2).send("2020-01-06", 2).send("2020-01-07", 1);

    assertThat(feed.values()).containsExactly(4.0);
  }

  @Test
  void aNullClosesAQuietStepWithoutCounting() {
    Feed feed = new Feed("frequency=PT1H", "aggregate=count", "gaps=zero");
    feed.send("2020-01-06T10:20", 1)
        .send("2020-01-06T11:10", Double.NaN)
        .send("2020-01-06T13:10", Double.NaN);

    assertThat(feed.values()).containsExactly(1.0, 0.0, 0.0);
  }

  @Test
  void aLateEventJoinsItsStepWhichIsNotScoredAgain() {
    Feed feed = new Feed("frequency=PT1H", "aggregate=sum");
    feed.sendAll("2020-01-06T10:00", "2020-01-06T11:00", "2020-01-06T12:00")
        .send("2020-01-06T11:30", 10);

    assertThat(feed.values()).containsExactly(1.0, 12.0);
    assertThat(feed.all(Scored.class)).extracting(Scored::actual).containsExactly(2.0);
  }

  @Test
  void bucketsFollowTheLocalCalendar() {
    Feed feed = new Feed("frequency=P1D", "aggregate=count", "zone=Europe/Berlin");
    for (int i = 0; i <= 24 + 23; i++) {
      feed.send(LocalDateTime.parse("2021-03-26T23:00").plusHours(i) + "Z", 1);
    }

    assertThat(feed.values()).containsExactly(24.0, 23.0);
    assertThat(
            new Feed("frequency=P1W", "aggregate=sum").sendAll("2020-01-08", "2020-01-14").next(1))
        .containsExactly("2020-01-13T00:00Z");
    assertThat(
            new Feed("frequency=P3M", "aggregate=sum").sendAll("2020-03-31", "2020-05-14").next(1))
        .containsExactly("2020-04-01T00:00Z");
  }

  @Test
  void readingsFasterThanASetFrequencyAreAveraged() {
    Feed feed = new Feed("frequency=PT1H");
    for (int i = 0; i <= 12; i++) {
      feed.send(START.plusMinutes(15L * i), i);
    }

    assertThat(feed.values()).containsExactly(1.5, 5.5, 9.5);
  }

  @Test
  void irregularReadingsAreAveragedOverARoundStep() {
    SplittableRandom random = new SplittableRandom(2);
    Feed feed = new Feed();
    LocalDateTime time = START;
    for (int i = 0; i < 400; i++) {
      time = time.plusNanos(1_000_000 * (1 + (long) (80_000 * random.nextExponential())));
      feed.send(time, 7);
    }

    assertThat(feed.frequency()).isIn("PT30S", "PT1M", "PT2M");
    assertThat(feed.values()).containsOnly(7.0, Double.NaN);
    assertThat(feed.rejects()).isEmpty();
    assertThat(feed.series().standings().get(0).count()).isGreaterThan(1000);
  }

  @Test
  void theEndOfInputClosesAFullStepButNotOneCutShort() {
    Feed full = new Feed("frequency=P1D", "aggregate=sum");
    Feed cut = new Feed("frequency=P1D", "aggregate=sum");
    for (int i = 0; i < 5 * 24; i++) {
      full.send(START.plusHours(i), 1);
      if (i < 4 * 24 + 9) {
        cut.send(START.plusHours(i), 1);
      }
    }

    assertThat(full.apply(new Input.End()).values()).hasSize(5).containsOnly(24.0);
    assertThat(cut.apply(new Input.End()).values()).hasSize(4).containsOnly(24.0);
    assertThat(cut.notices()).contains(Notice.Kind.HELD);
  }
}
