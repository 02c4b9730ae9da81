package io.quantide.model.simple;

import static org.assertj.core.api.Assertions.assertThat;

import io.quantide.distribution.Distribution;
import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class SeasonalNaiveTest extends SimpleContract {
  @Override
  protected Model model() {
    return new SeasonalNaive();
  }

  @Test
  void isNaiveUntilASeasonHasPassed() {
    double[] values = series(12);
    FittedModel fitted = fit(series(1));
    for (int t = 1; t < 12; t++) {
      assertThat(fitted.form()).isEqualTo("NAIVE");
      assertThat(fitted.forecast(3)).isEqualTo(new Naive().fit(series(t), context()).forecast(3));
      fitted.update(values[t]);
    }
    assertThat(fitted.form()).isEqualTo("SNAIVE[12]");
    assertThat(Arrays.stream(fitted.forecast(12)).mapToDouble(Distribution::mean).toArray())
        .isEqualTo(values);
    assertThat(fitted.forecast(1)[0].variance()).isPositive();
  }

  @Test
  void aPointNeverObservedTakesTheLatestValue() {
    double[] history = {1, Double.NaN, 3, 2, Double.NaN, 5};
    Distribution[] steps = model().fit(history, ModelContext.of(3, 3)).forecast(3);
    assertThat(steps).extracting(Distribution::mean).containsExactly(2.0, 5.0, 5.0);
  }
}
