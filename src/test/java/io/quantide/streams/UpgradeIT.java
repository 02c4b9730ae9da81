package io.quantide.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.offset;

import com.fasterxml.jackson.databind.JsonNode;
import io.quantide.cli.TestBroker;
import io.quantide.config.Settings;
import io.quantide.config.UsageException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Restarts on existing state with other settings. */
@Timeout(600)
class UpgradeIT {
  @Test
  void otherModelsHorizonAndLevelsKeepTheHistoryAndScoreWhatWasIssued() {
    Settings before =
        TestBroker.shared().settings().with(Map.of("model", "main=naive", "horizon", 3));
    Settings after =
        before.with(Map.of("model", "main=mean", "horizon", 5, "levels", "0.25,0.5,0.75"));
    process(before, TopologyTest.days("a", 0, 33), 33);
    Transcript output = process(after, TopologyTest.days("a", 33, 40), 40);
    Transcript unchanged = Oracle.run(before, TopologyTest.days("a", 0, 40));

    JsonNode first = output.json("forecasts", "a").get(33);
    assertThat(first.path("levels")).hasSize(3);
    assertThat(first.path("steps")).hasSize(5);
    // Only the mean of the whole history is this: three full cycles of 10 to 20, and another 10.
    assertThat(first.at("/steps/0/mean").asDouble()).isCloseTo((33 * 15 + 10) / 34.0, offset(1e-4));

    List<JsonNode> scores = output.json("scores", "a");
    assertThat(scores.get(31).path("scores"))
        .hasSize(3)
        .isEqualTo(unchanged.json("scores", "a").get(31).path("scores"));

    // The new definition has been scored 1 + 2 + 3 + 4 + 5 + 5 times.
    assertThat(scores.get(37).path("running"))
        .filteredOn(running -> running.path("model").asText().equals("main"))
        .extracting(running -> running.path("count").asInt())
        .containsExactly(20);
  }

  @Test
  void sumsThatWouldHaveToBeTakenApartAreRefusedAtStart() {
    Settings sums =
        TestBroker.shared()
            .settings()
            .with(Map.of("model", "naive", "frequency", "P1W", "aggregate", "sum"));
    process(sums, TopologyTest.days("a", 0, 22), 3);

    try (ForecastService service = ForecastService.start(sums.with(Map.of("aggregate", "max")))) {
      assertThatThrownBy(service::awaitReady)
          .isInstanceOf(UsageException.class)
          .hasMessageContainingAll("series 'a'", "restore the aggregate setting");
    }
    process(sums, TopologyTest.days("a", 22, 29), 4)
        .assertSameAs(Oracle.run(sums, TopologyTest.days("a", 0, 29)));
  }

  private static Transcript process(Settings settings, List<Sent> records, int forecasts) {
    try (ForecastService service = ForecastService.start(settings);
        Clients clients = new Clients(settings)) {
      service.awaitReady();
      clients.send(records);
      return clients.readUntil(
          output -> output.text("forecasts", "a").size() >= forecasts && isScored(output));
    }
  }

  /** Whether the score that goes with the latest forecast has been read too. */
  private static boolean isScored(Transcript output) {
    List<JsonNode> forecasts = output.json("forecasts", "a");
    JsonNode origin = forecasts.get(forecasts.size() - 1).path("origin");
    return output.json("scores", "a").stream()
        .anyMatch(each -> each.path("timestamp").equals(origin));
  }
}
