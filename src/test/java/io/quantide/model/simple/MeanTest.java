package io.quantide.model.simple;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.quantide.model.Model;
import org.junit.jupiter.api.Test;

class MeanTest extends SimpleContract {
  @Override
  protected Model model() {
    return new Mean();
  }

  @Test
  void theVarianceIncludesThatOfTheAverage() {
    assertThat(fit(new double[] {1, 3, Double.NaN, 5}).forecast(1)[0].variance())
        .isCloseTo(4 * (1 + 1 / 3.0), within(1e-12));
  }
}
