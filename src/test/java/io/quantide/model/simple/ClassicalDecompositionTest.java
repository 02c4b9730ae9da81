package io.quantide.model.simple;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ClassicalDecompositionTest {
  @Test
  void aPatternOnALineIsRecoveredForOddAndEvenPeriods() {
    for (double[] pattern : new double[][] {{3, -1, -2}, {3, -1, 2, -4}}) {
      double[] values = new double[17];
      Arrays.setAll(values, t -> 2.0 * t + pattern[t % pattern.length]);
      assertThat(ClassicalDecomposition.indices(values, pattern.length, false))
          .containsExactly(pattern, within(1e-12));
    }
  }

  @Test
  void aPointNeverObservedIsNeutral() {
    double[] values = {5, Double.NaN, 5, 5, Double.NaN, 5, 5, Double.NaN};
    assertThat(ClassicalDecomposition.indices(values, 3, true)).containsExactly(1, 1, 1);
  }
}
