package io.quantide.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.quantide.config.ModelExpressions;
import io.quantide.distribution.Distribution;
import io.quantide.score.Scores;
import io.quantide.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Batch accuracy against R's, by the score of ../shared/tools/evaluate.py. */
class PeerAccuracyTest {
  @ParameterizedTest
  @CsvSource({
    "ets, m3-monthly, 12, 18",
    "ets, m3-quarterly, 4, 8",
    "theta, m3-monthly, 12, 18",
    "theta, m3-quarterly, 4, 8"
  })
  void aModelScoresWithinTwoPercentOfRsOrBetter(String name, String set, int season, int horizon)
      throws IOException {
    Model model = ModelExpressions.parse(name);
    double ours =
        Shared.values(set).values().stream()
            .mapToDouble(values -> score(model, values, season, horizon))
            .average()
            .orElseThrow();
    String row =
        Files.readAllLines(Shared.path("reference/peers.tsv")).stream()
            .filter(line -> line.startsWith(set + "\t" + name + "\t"))
            .findAny()
            .orElseThrow();
    assertThat(ours).isLessThan(1.02 * Double.parseDouble(row.split("\t", -1)[2]));
  }

  /** The mean quantile score over the deciles, in mean absolute seasonal differences. */
  private static double score(Model model, double[] values, int season, int horizon) {
    int origin = values.length - horizon;
    double[] history = Arrays.copyOf(values, origin);
    double floor = Arrays.stream(history).allMatch(y -> y >= 0) ? 0 : Double.NEGATIVE_INFINITY;
    Distribution[] steps = model.fit(history, ModelContext.of(horizon, season)).forecast(horizon);
    double total = 0;
    for (int i = 0; i < horizon; i++) {
      for (int decile = 1; decile < 10; decile++) {
        double level = decile / 10.0;
        double quantile = Math.max(floor, steps[i].quantile(level));
        total += Scores.quantileScore(level, quantile, values[origin + i]);
      }
    }
    double scale =
        IntStream.range(season, values.length)
            .mapToDouble(t -> Math.abs(values[t] - values[t - season]))
            .average()
            .orElseThrow();
    return total / (9 * horizon) / scale;
  }
}
