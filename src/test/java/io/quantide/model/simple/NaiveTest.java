package io.quantide.model.simple;

import static org.assertj.core.api.Assertions.assertThat;

import io.quantide.model.Model;
import org.junit.jupiter.api.Test;

class NaiveTest extends SimpleContract {
  @Override
  protected Model model() {
    return new Naive();
  }

  @Test
  void aChangeAcrossAGapCountsPerStep() {
    double[] history = {0, Double.NaN, Double.NaN, Double.NaN, 4};
    assertThat(fit(history).forecast(1)[0].variance()).isEqualTo(4);
  }
}
