package io.quantide.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quantide.config.Settings;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;

class HierarchyTopologyTest {
  private static final Settings SETTINGS =
      Settings.of(Map.of("hierarchy", "h/{leaf}", "model", "naive", "horizon", 1));

  private static List<Sent> days(String series, int from, int to, int value) {
    return IntStream.range(from, to)
        .mapToObj(day -> Sent.observation(series, LocalDate.of(2020, 1, 1).plusDays(day), value))
        .toList();
  }

  private static void wait(Driver driver, int seconds) {
    driver.advance(Duration.ofSeconds(seconds));
    // A tick does a limited share of the work.
    IntStream.range(0, 100).forEach(tick -> driver.advance(Duration.ofMillis(100)));
  }

  private static List<Double> totalsScored(Driver driver) {
    return driver.transcript().json("scores", "h/_all").stream()
        .map(score -> score.get("actual").asDouble())
        .toList();
  }

  @Test
  void aLoneLeafIsNotPassedOffAsTheTotal() {
    try (Driver driver = new Driver(SETTINGS)) {
      driver.send(days("h/a", 0, 10, 1));
      wait(driver, 3600);
      assertThat(driver.transcript().text("forecasts", "h/_all")).isEmpty();

      driver.send(days("h/b", 0, 10, 2));
      wait(driver, 5);

      assertThat(totalsScored(driver)).hasSize(16).containsOnly(3.0);
    }
  }

  @Test
  void anObservationForATotalIsRejected() {
    try (Driver driver = new Driver(SETTINGS)) {
      driver.send(days("h/_all", 0, 1, 1));

      assertThat(driver.rejects())
          .singleElement()
          .extracting(r -> new String(r.headers().lastHeader("quantide.detail").value(), UTF_8))
          .asString()
          .contains("send its leaves instead");
      assertThat(driver.transcript().text("forecasts", "h/_all")).isEmpty();
    }
  }

  @Test
  void aDeletedLeafGetsATombstoneAndTheRestAddUpWithoutIt() {
    try (Driver driver = new Driver(SETTINGS.with(Map.of("hierarchy.leaves", 2)))) {
      driver.send(days("h/a", 0, 10, 1));
      driver.send(days("h/b", 0, 10, 2));
      wait(driver, 0);
      driver.take("quantide.reconciled");

      driver.send(List.of(Sent.action("h/b", "delete")));
      wait(driver, 5);

      List<String> seen = new ArrayList<>();
      for (TestRecord<byte[], byte[]> record : driver.take("quantide.reconciled")) {
        JsonNode message =
            Transcript.parse(record.value() == null ? "{}" : new String(record.value(), UTF_8));
        seen.add(new String(record.key(), UTF_8) + " " + message.at("/steps/0/mean").asInt(-1));
      }
      assertThat(seen).containsExactly("h/b -1", "h/_all 1", "h/a 1");
    }
  }
}
