package io.quantide.model.arima;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.quantide.distribution.Distribution;
import io.quantide.model.FittedModel;
import io.quantide.model.ModelContext;
import io.quantide.model.ets.Ets;
import io.quantide.testing.Shared;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Forecasts of real series, against R's forecast 8.20. */
class ArimaAccuracyTest {
  @Test
  void reproducesTheCafeExample() {
    double[] cafe = Shared.values("cafe").get("cafe");
    double[] history = Arrays.copyOf(cafe, 156);
    ModelContext monthly = ModelContext.of(12, 12);
    FittedModel fitted = Arima.of(Map.of("d", 1, "D", 1)).fit(history, monthly);
    assertThat(fitted.form()).isEqualTo("ARIMA(0,1,1)(0,1,1)[12]");
    Distribution[] steps = fitted.forecast(12);
    assertThat(IntStream.range(0, 12).mapToDouble(h -> steps[h].crps(cafe[156 + h])).sum() / 12)
        .isCloseTo(32.9, within(0.05));

    double[] ours = fitted.residuals().response();
    double[] ets = Ets.auto().fit(history, monthly).residuals().response();
    // R counts the 13 starting values, which have no forecast, as residuals of zero.
    assertThat(Arrays.stream(ours).takeWhile(Double::isNaN).count()).isEqualTo(13);
    Arrays.fill(ours, 0, 13, 0);
    // The published 0.85 is against R's ETS, which stops at a lower likelihood than ours.
    assertThat(new PearsonsCorrelation().correlation(ours, ets)).isCloseTo(0.85, within(0.02));
  }

  @ParameterizedTest
  @CsvSource({"m3-monthly,12,18,0.6666", "m3-quarterly,4,8,0.8971", "pbs,12,12,0.7903"})
  void scoresWithinTwoPercentOfAutoArima(String set, int season, int horizon, double peer) {
    double score =
        Shared.values(set).values().stream()
            .mapToDouble(values -> scaledQuantileScore(values, season, horizon))
            .average()
            .orElseThrow();
    assertThat(score).isLessThan(1.02 * peer);
  }

  private static double scaledQuantileScore(double[] values, int season, int horizon) {
    int origin = values.length - horizon;
    Distribution[] steps =
        Arima.auto()
            .fit(Arrays.copyOf(values, origin), ModelContext.of(horizon, season))
            .forecast(horizon);
    double loss = 0;
    for (int h = 0; h < horizon; h++) {
      for (int decile = 1; decile < 10; decile++) {
        double miss = Math.max(0, steps[h].quantile(decile / 10.0)) - values[origin + h];
        loss += 2 * ((miss > 0 ? 1 : 0) - decile / 10.0) * miss;
      }
    }
    double scale =
        IntStream.range(season, values.length)
            .mapToDouble(t -> Math.abs(values[t] - values[t - season]))
            .average()
            .orElseThrow();
    return loss / (9 * horizon) / (scale > 0 ? scale : 1);
  }
}
