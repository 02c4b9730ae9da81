package io.quantide.model.simple;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.quantide.distribution.Distribution;
import io.quantide.model.Model;
import org.junit.jupiter.api.Test;

class DriftTest extends SimpleContract {
  @Override
  protected Model model() {
    return new Drift();
  }

  @Test
  void aLineWithGapsIsExtendedExactly() {
    Distribution next = fit(new double[] {1, 3, Double.NaN, 7, Double.NaN}).forecast(1)[0];
    assertThat(next.mean()).isCloseTo(11, within(1e-12));
    assertThat(next.variance()).isZero();
  }
}
