package io.quantide.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class AlertsTest {
  private static final LocalDateTime START = LocalDateTime.parse("2020-01-01T00:00");

  private static double noise(int i) {
    return new SplittableRandom(i).nextDouble(-1, 1);
  }

  private static Feed feed(int count, IntToDoubleFunction value, String... settings) {
    Feed feed = new Feed(settings);
    for (int i = 0; i < count; i++) {
      feed.send(START.plusHours(i), value.applyAsDouble(i));
    }
    return feed;
  }

  private static List<String> changes(Feed feed) {
    return feed.all(Alert.class).stream()
        .map(alert -> alert.kind() + (alert.firing() ? " fires" : " resolves"))
        .toList();
  }

  @Test
  void aBurstOfSurprisesFiresOnceAndResolvesOnce() {
    Feed feed =
        feed(
            120,
            i -> 50 + noise(i) + (i == 80 || i == 82 ? 40 : 0),
            "model=mean",
            "alerts.surprise=0.999");

    assertThat(changes(feed)).containsExactly("SURPRISE fires", "SURPRISE resolves");
    assertThat(feed.all(Alert.class))
        .extracting(alert -> alert.timestamp().toLocalDateTime())
        .containsExactly(START.plusHours(80), START.plusHours(85));
    assertThat(feed.series().review().alerts()).isEqualTo(feed.all(Alert.class));
  }

  @Test
  void nothingFiresDuringWarmUp() {
    Feed feed =
        feed(
            7,
            i -> i == 5 ? 900 : 200 + noise(i),
            "alerts.surprise=0.9",
            "alerts.above=100",
            "alerts.min-skill=0.9",
            "alerts.min-coverage=0.9");

    assertThat(changes(feed)).isEmpty();
  }

  @Test
  void aThresholdFiresBeforeItIsCrossedAndDoesNotFlapWhileTheSeriesHovers() {
    IntToDoubleFunction level = i -> i < 100 ? i : i < 160 ? 98 : 20;
    Feed feed =
        feed(
            400,
            i -> level.applyAsDouble(i) + 3 * noise(i),
            "model=drift",
            "alerts.above=100",
            "alerts.within=6");

    assertThat(changes(feed)).containsExactly("ABOVE fires", "ABOVE resolves");
    assertThat(feed.all(Alert.class).get(0).timestamp().toLocalDateTime())
        .isBetween(START.plusHours(85), START.plusHours(97));
  }

  @Test
  void lostSkillAndCoverageFireOnce() {
    Feed feed =
        feed(
            500,
            i -> 50 + noise(i) + (i < 300 ? 0 : i - 300),
            "model=mean",
            "alerts.min-skill=0",
            "alerts.min-coverage=0.5");

    assertThat(changes(feed)).containsExactlyInAnyOrder("SKILL fires", "COVERAGE fires");
    assertThat(feed.series().activeAlerts()).containsExactly(Alert.Kind.SKILL, Alert.Kind.COVERAGE);
  }

  @Test
  void removingARuleResolvesItsAlert() {
    Feed feed = feed(20, i -> 5 + noise(i), "alerts.below=10");
    feed.restartWith();

    assertThat(changes(feed.send(START.plusHours(20), 5)))
        .containsExactly("BELOW fires", "BELOW resolves");
  }
}
