package io.quantide.model.stl;

import static org.assertj.core.api.Assertions.assertThat;

import io.quantide.model.Model;
import io.quantide.model.ModelContract;
import io.quantide.model.simple.Naive;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class RobustStlTest extends ModelContract {
  @Override
  protected Model model() {
    return Stl.of(new Naive(), true);
  }

  @Test
  void keepsAnOutlierOutOfTheSeason() {
    IntToDoubleFunction signal = t -> 100 + 10 * StlTest.wave(t, 12);
    double[] values = StlTest.noisy(120, 1, signal);
    values[100] += 300;
    assertThat(StlTest.miss(fit(values), 120, 12, signal)).isLessThan(2);
    assertThat(StlTest.miss(Stl.of(new Naive(), false).fit(values, context()), 120, 12, signal))
        .isGreaterThan(5);
  }
}
