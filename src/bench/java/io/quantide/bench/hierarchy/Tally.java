package io.quantide.bench.hierarchy;

import io.quantide.engine.Forecast;
import io.quantide.score.Scores;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The quantile score over the nine deciles, scaled by each node's mean absolute seasonal difference
 * and averaged over nodes; and the coverage of the 80% interval.
 */
public final class Tally {
  private static final double[] DECILES = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9};

  private final double[][] actuals;
  private final Map<String, Integer> nodes = new HashMap<>();
  private final double[] scales;
  private double loss;
  private long covered;
  private long count;

  public Tally(Family family, int season) {
    actuals = family.actuals;
    family.structure.ids().forEach(id -> nodes.put(id, nodes.size()));
    scales = new double[nodes.size()];
    for (int node = 0; node < scales.length; node++) {
      int own = node;
      double scale =
          IntStream.range(season, actuals.length)
              .mapToDouble(t -> Math.abs(actuals[t][own] - actuals[t - season][own]))
              .average()
              .orElseThrow();
      scales[node] = scale > 0 ? scale : 1;
    }
  }

  public void add(int origin, Forecast forecast) {
    int node = nodes.get(forecast.series());
    for (Forecast.Step step : forecast.steps()) {
      double actual = actuals[origin + step.horizon()][node];
      double[] quantiles = step.distribution().quantiles(DECILES);
      for (int i = 0; i < DECILES.length; i++) {
        loss += Scores.quantileScore(DECILES[i], quantiles[i], actual) / scales[node];
      }
      covered += quantiles[0] <= actual && actual <= quantiles[DECILES.length - 1] ? 1 : 0;
      count++;
    }
  }

  public double score() {
    return loss / DECILES.length / count;
  }

  public double coverage() {
    return (double) covered / count;
  }
}
