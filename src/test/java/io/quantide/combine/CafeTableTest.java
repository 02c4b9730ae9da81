package io.quantide.combine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.quantide.cli.Main;
import io.quantide.distribution.Distribution;
import io.quantide.distribution.Normal;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.model.arima.Arima;
import io.quantide.testing.Reference;
import io.quantide.testing.Shared;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Hyndman, Quantile forecasting with ensembles and combinations (2020). */
class CafeTableTest {
  /** The months of 2006 to 2018. */
  private static final int FITTED = 156;

  @Test
  void theDocumentedCommandGivesTheDocumentedTable() throws IOException {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            "backtest",
            Shared.path("data/cafe.csv").toString(),
            "--batch",
            "--horizon=12",
            "--model=ETS=ets",
            "--model=ARIMA=arima(d=1,D=1)",
            "--model=mixed=mixture(ETS,ARIMA)",
            "--model=combined=combination(ETS,ARIMA)",
            "--format=json");
    assertThat(status).as(err.toString()).isZero();
    Map<String, Double> crps = new HashMap<>();
    new ObjectMapper()
        .readTree(out.toString())
        .path("models")
        .forEach(row -> crps.put(row.path("model").asText(), row.path("crps").asDouble()));

    assertThat(crps.get("snaive")).isCloseTo(68.6, within(0.05));
    assertThat(crps.get("ARIMA")).isCloseTo(32.9, within(0.05));
    // R's optimiser stops 3 short of the greatest log likelihood, where ETS happens to score 31.5.
    assertThat(crps.get("ETS")).isCloseTo(33.5, within(0.1));
    assertThat(crps.get("mixed")).isCloseTo(32.8, within(0.1));
    assertThat(crps.get("combined")).isCloseTo(32.3, within(0.1));
  }

  @Test
  void withRsFitOfEtsThePoolsGiveThePublishedScores() {
    JsonNode fit = Reference.read("cafe-ets");
    double[] means = Reference.doubles(fit.path("mean"));
    double[] sds = Reference.doubles(fit.path("sd"));
    Model ets =
        new Scripted(
            "ets",
            step -> new Normal(means[step - FITTED], sds[step - FITTED]),
            Reference.doubles(fit.path("residuals")));
    List<Model> both = List.of(ets, Arima.of(Map.of("d", 1, "D", 1)));
    assertThat(crps(ets)).isCloseTo(31.5, within(0.05));
    assertThat(crps(Pool.mixture(both, Weighting.equal()))).isCloseTo(31.7, within(0.05));
    // The table has one decimal, and this figure also rests on ARIMA's residuals, which are ours.
    assertThat(crps(Pool.combination(both, Weighting.equal()))).isCloseTo(30.9, within(0.1));
  }

  private static double crps(Model model) {
    double[] values = Shared.values("cafe").get("cafe");
    Distribution[] year =
        model.fit(Arrays.copyOf(values, FITTED), ModelContext.of(12, 12)).forecast(12);
    return IntStream.range(0, 12).mapToDouble(i -> year[i].crps(values[FITTED + i])).sum() / 12;
  }
}
