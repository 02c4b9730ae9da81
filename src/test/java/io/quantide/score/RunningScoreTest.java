package io.quantide.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.quantide.distribution.Levels;
import io.quantide.distribution.Normal;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunningScoreTest {
  private static byte[] bytes(RunningScore score) {
    StateWriter out = new StateWriter();
    score.write(out);
    return out.toBytes();
  }

  private static double[] figures(RunningScore s) {
    return new double[] {
      s.crps(),
      s.recentCrps(),
      s.quantileScore(),
      s.winkler80(),
      s.rmse(),
      s.mase(),
      s.skill(),
      s.recentSkill(),
      s.coverage80(),
      s.recentCoverage80(),
      s.coverage95()
    };
  }

  @Test
  void everyFigureIsUndefinedAtFirst() {
    assertThat(figures(new RunningScore())).containsOnly(Double.NaN);
  }

  @Test
  void figuresAreThoseWorkedByHand() {
    RunningScore running = new RunningScore();
    running.add(new Score(2, 1, 10, 3, true, true), 8, 2, 0.5);
    running.add(new Score(100, 4, 20, -4, false, true), Double.NaN, 0, 0.5);
    running.add(new Score(3, 7, 60, 0, false, false), 2, 1, 0.5);

    assertThat(running.count()).isEqualTo(3);
    // The weights are 1/4, 1/2 and 1. The second forecast has no baseline and no scale.
    double[] expected = {
      35,
      53.5 / 1.75,
      4,
      30,
      Math.sqrt(25 / 3.0),
      0.75,
      1 - 5 / 10.0,
      1 - 3.5 / 4,
      1 / 3.0,
      0.25 / 1.75,
      2 / 3.0
    };
    assertThat(figures(running)).containsExactly(expected, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-60, 1, 1e60})
  void aSteadyScoreIsReportedAsItselfFromTheStartInAnyUnits(double crps) {
    RunningScore running = new RunningScore();
    for (int i = 0; i < 5000; i++) {
      running.add(new Score(crps, crps, crps, crps, true, true), 2 * crps, 1, 0.999);
      assertThat(running.recentCrps()).isCloseTo(crps, withinPercentage(1e-6));
    }
    assertThat(running.recentSkill()).isCloseTo(0.5, within(1e-6));
    assertThat(running.recentCoverage80()).isEqualTo(1);
  }

  @Test
  void aRestoredScoreContinuesBitForBitAtAFixedWidth() {
    SplittableRandom random = new SplittableRandom(1);
    RunningScore kept = new RunningScore();
    RunningScore reloaded = new RunningScore();
    for (int i = 0; i < 1000; i++) {
      Score score = Score.of(new Normal(0, 1), random.nextGaussian(), Levels.STANDARD);
      double baseline = i % 7 == 0 ? Double.NaN : random.nextDouble();
      kept.add(score, baseline, 1.3, 0.98);
      reloaded.add(score, baseline, 1.3, 0.98);
      assertThat(bytes(reloaded)).hasSize(RunningScore.BYTES);
      reloaded = RunningScore.read(new StateReader(bytes(reloaded)));
      assertThat(figures(reloaded)).isEqualTo(figures(kept));
    }
  }
}
