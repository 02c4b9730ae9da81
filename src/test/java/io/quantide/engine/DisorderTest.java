package io.quantide.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DisorderTest {
  private static final List<IntFunction<Object>> CALENDARS =
      List.of(
          i -> LocalDateTime.parse("2020-01-06T14:27").plusMinutes(5L * i),
          i -> LocalDate.parse("2020-01-06").plusDays(i),
          i -> LocalDate.parse("2005-01-01").plusMonths(i));

  private static Object day(int i) {
    return CALENDARS.get(1).apply(i);
  }

  private static Feed days(int count, String... settings) {
    Feed feed = new Feed(settings);
    IntStream.range(0, count).forEach(i -> feed.send(day(i), 10 + i % 3));
    return feed;
  }

  @Test
  void aRepeatChangesNothing() {
    Feed plain = days(40, "model=ets");
    Feed repeated = new Feed("model=ets");
    for (int i = 0; i < 40; i++) {
      repeated.send(day(i), 10 + i % 3).send(day(i), 10 + i % 3).send(day(i / 2), 10 + i / 2 % 3);
    }

    assertThat(
            repeated.events.stream()
                .filter(
                    event ->
                        !(event instanceof Notice notice && notice.kind() == Notice.Kind.REPEAT))
                .map(Feed::describe))
        .containsExactlyElementsOf(plain.events.stream().map(Feed::describe).toList());
  }

  @Test
  void aCorrectionReachesTheModelsAndIsNotScoredAgain() {
    Feed feed = days(300, "model=snaive");
    int scores = feed.all(Scored.class).size();

    feed.send(day(297), 500);
    assertThat(feed.values().get(297)).isEqualTo(500);
    assertThat(feed.all(Scored.class)).hasSize(scores);

    feed.send(day(300), 10);
    assertThat(feed.forecast().steps().get(3).mean()).isEqualTo(500);
  }

  @Test
  void aLateValueIsScoredOnceAgainstWhatWasIssued() {
    Feed feed = days(30).send(day(31), 10);
    feed.events.clear();

    feed.send(day(30), 99).send(day(30), Double.NaN).send(day(30), 98);

    assertThat(feed.all(Scored.class))
        .singleElement()
        .satisfies(
            scored -> {
              assertThat(scored.actual()).isEqualTo(99);
              assertThat(scored.scores()).hasSize(14);
            });
    assertThat(feed.values().get(30)).isEqualTo(98);
    assertThat(feed.all(Forecast.class)).isEmpty();
  }

  @Test
  void aValueOlderThanTheKeptHistoryIsRefused() {
    Feed feed = days(400, "history=100").send(day(299), 1).send(day(300), 1);

    assertThat(feed.rejects()).containsExactly("too-old " + day(299));
    assertThat(feed.values()).hasSize(100).startsWith(1.0);
  }

  @Property(tries = 60, seed = "7")
  void aShuffledBacklogEndsWithTheSameHistory(
      @ForAll @IntRange(max = 2) int calendar,
      @ForAll @IntRange(min = 1, max = 60) int batch,
      @ForAll long seed) {
    List<List<Integer>> batches = new ArrayList<>();
    for (int from = 0; from < 220; from += batch) {
      batches.add(IntStream.range(from, Math.min(220, from + batch)).boxed().toList());
    }
    Collections.shuffle(batches, new Random(seed));
    Feed ordered = new Feed();
    Feed shuffled = new Feed();
    IntStream.range(0, 220).forEach(i -> ordered.send(CALENDARS.get(calendar).apply(i), i));
    batches.forEach(part -> part.forEach(i -> shuffled.send(CALENDARS.get(calendar).apply(i), i)));

    assertThat(shuffled.rejects()).isEmpty();
    assertThat(shuffled.series().history()).isEqualTo(ordered.series().history());
  }

  @ParameterizedTest
  @CsvSource({
    "2099-01-01, 0", "2099-01-01, 1", "2099-01-01, 2", "2099-01-01, 50",
    "1970-01-01, 0", "1970-01-01, 1", "1970-01-01, 2", "1970-01-01, 50"
  })
  void oneStrayTimestampIsRefusedAndWedgesNothing(String stray, int position) {
    for (IntFunction<Object> calendar : CALENDARS) {
      Feed clean = new Feed();
      Feed feed = new Feed();
      for (int i = 0; i < 60; i++) {
        if (i == position) {
          feed.send(stray, 1e6);
        }
        feed.send(calendar.apply(i), i);
        clean.send(calendar.apply(i), i);
      }

      assertThat(feed.rejects()).singleElement().asString().endsWith(stray);
      assertThat(feed.series().history()).isEqualTo(clean.series().history());
      assertThat(Feed.describe(feed.forecast())).isEqualTo(Feed.describe(clean.forecast()));
    }
  }

  @ParameterizedTest
  @CsvSource({"0", "1", "30"})
  void aTypoAYearAheadDoesNotMakeEverythingElseLate(int position) {
    Feed feed = new Feed();
    for (int i = 0; i < 60; i++) {
      if (i == position) {
        feed.send("2021-01-06T14:27", 1e6);
      }
      feed.send(CALENDARS.get(0).apply(i), i);
    }

    assertThat(feed.values()).hasSize(60).doesNotContain(1e6);
    assertThat(feed.next(1)).containsExactly(CALENDARS.get(0).apply(60) + "Z");
    assertThat(feed.apply(new Input.End()).rejects())
        .containsExactly("stray-timestamp 2021-01-06T14:27");
  }

  @ParameterizedTest
  @CsvSource({"100", "5000"})
  void aRealSilenceResumesWithEveryReading(int silence) {
    Feed feed = days(60);
    IntStream.range(0, 5).forEach(i -> feed.send(day(60 + silence + i), 70 + i));

    assertThat(feed.rejects()).isEmpty();
    assertThat(feed.values()).endsWith(70.0, 71.0, 72.0, 73.0, 74.0);
    assertThat(feed.all(Forecast.class)).hasSize(65);
    assertThat(feed.forecast().steps().get(0).mean()).isEqualTo(74);
  }

  @Test
  void aLoneReadingAfterAGapIsBelievedAtTheEndOfAFile() {
    Feed feed = days(60).send(day(200), 5).apply(new Input.End());

    assertThat(feed.rejects()).isEmpty();
    assertThat(feed.values()).hasSize(201).endsWith(5.0);
  }

  @Test
  void unusableValuesAndYearsAreRefused() {
    Feed feed =
        days(3).send(day(3), Double.POSITIVE_INFINITY).send(day(3), -1e200).send("9999-12-31", 1);

    assertThat(feed.all(Rejection.class))
        .extracting(reject -> reject.reason().code())
        .containsExactly("bad-value", "bad-value", "bad-timestamp");
    assertThat(feed.values()).hasSize(3);
  }
}
