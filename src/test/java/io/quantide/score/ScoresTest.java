package io.quantide.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.quantide.distribution.Counts;
import io.quantide.distribution.Levels;
import io.quantide.distribution.Normal;
import io.quantide.distribution.Sample;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScoresTest {
  @Test
  void theQuantileScoreIsTwiceThePinballLoss() {
    assertThat(Scores.quantileScore(0.9, 4680, 4389)).isCloseTo(58.2, within(1e-9));
    assertThat(Scores.quantileScore(0.9, 4389, 4680)).isCloseTo(523.8, within(1e-9));
  }

  @Test
  void itsMeanOverManyLevelsApproachesTheCrps() {
    double[] levels = IntStream.range(0, 10_000).mapToDouble(i -> (i + 0.5) / 10_000).toArray();
    Normal forecast = new Normal(10, 2);
    assertThat(Scores.quantileScore(levels, forecast.quantiles(levels), 11))
        .isCloseTo(forecast.crps(11), within(1e-5));
  }

  @Test
  void winklerAddsAPenaltyOutsideTheInterval() {
    assertThat(Scores.winkler(0.2, 10, 14, 14)).isEqualTo(4);
    assertThat(Scores.winkler(0.2, 10, 14, 15)).isEqualTo(14);
    assertThat(Scores.winkler(0.2, 10, 14, 8)).isEqualTo(24);
  }

  @Test
  void thePitIsTheMiddleOfAnAtom() {
    assertThat(Scores.pit(Counts.of(6, 4), 0)).isEqualTo(0.3);
    assertThat(Scores.pit(new Normal(7, 0), 7)).isEqualTo(0.5);
  }

  @Test
  void skillIsUndefinedAgainstAPerfectBaseline() {
    assertThat(Scores.skill(1, 4)).isEqualTo(0.75);
    assertThat(Scores.skill(1, 0)).isNaN();
  }

  @Test
  void anIntervalCoversItsEnds() {
    Sample hundred = Sample.of(IntStream.rangeClosed(1, 100).asDoubleStream().toArray());
    Levels median = Levels.of(0.5);
    assertThat(Score.of(hundred, 90, median))
        .isEqualTo(new Score(hundred.crps(90), 40, 80, 90 - hundred.mean(), true, true));
    assertThat(Score.of(hundred, 91, median))
        .isEqualTo(new Score(hundred.crps(91), 41, 90, 91 - hundred.mean(), false, true));
  }
}
