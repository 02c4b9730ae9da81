package io.quantide.score;

import io.quantide.distribution.Distribution;
import io.quantide.distribution.Levels;

/**
 * How one forecast did. An interval covers an actual that equals one of its ends.
 *
 * @param quantileScore the mean over the published levels
 * @param error the actual less the forecast's mean
 */
public record Score(
    double crps,
    double quantileScore,
    double winkler80,
    double error,
    boolean covered80,
    boolean covered95) {
  private static final Levels ENDS = Levels.of(0.025, 0.1, 0.9, 0.975);

  public static Score of(Distribution forecast, double actual, Levels published) {
    double[] quantiles = published.quantilesOf(forecast);
    double sum = 0;
    for (int i = 0; i < quantiles.length; i++) {
      sum += Scores.quantileScore(published.get(i), quantiles[i], actual);
    }
    double[] ends = ENDS.quantilesOf(forecast);
    return new Score(
        forecast.crps(actual),
        sum / quantiles.length,
        Scores.winkler(0.2, ends[1], ends[2], actual),
        actual - forecast.mean(),
        ends[1] <= actual && actual <= ends[2],
        ends[0] <= actual && actual <= ends[3]);
  }
}
