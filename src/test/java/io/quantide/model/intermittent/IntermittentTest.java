package io.quantide.model.intermittent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.quantide.distribution.Distribution;
import io.quantide.distribution.Levels;
import io.quantide.model.FitException;
import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContract;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IntermittentTest extends ModelContract {
  @Override
  protected Model model() {
    return new Intermittent();
  }

  /** Demand in three steps of ten, of one, two or three units. */
  private static double[] demand(int length, double unit) {
    SplittableRandom random = new SplittableRandom(3);
    double[] values = new double[length];
    Arrays.setAll(values, t -> random.nextDouble() < 0.3 ? unit * random.nextInt(1, 4) : 0);
    return values;
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 500, 0.37})
  void zeroHasAMassOfItsOwn(double unit) {
    double[] values = demand(3100, unit);
    FittedModel fitted = fit(Arrays.copyOf(values, 100));
    double zero = 0;
    double mean = 0;
    for (int t = 100; t < values.length; t++) {
      Distribution next = fitted.forecast(1)[0];
      assertThat(next.cdfBelow(0)).isZero();
      zero += next.cdf(0) / 3000;
      mean += next.mean() / unit / 3000;
      fitted.update(values[t]);
    }
    // Three standard errors of 3,000 steps.
    assertThat(zero).isCloseTo(0.7, within(0.025));
    assertThat(mean).isCloseTo(0.6, within(0.06));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 500})
  void countsHaveWholeQuantilesAndPaths(double unit) {
    FittedModel fitted = fit(demand(100, unit));
    double[] quantiles = Levels.STANDARD.quantilesOf(fitted.forecast(3)[2]);
    assertThat(quantiles).containsExactly(Arrays.stream(quantiles).map(Math::rint).toArray());
    assertThat(quantiles[quantiles.length - 1]).isGreaterThanOrEqualTo(3 * unit);
    assertPathsAgree(fitted);
  }

  @Test
  void demandThatStopsFadesFromTheForecast() {
    FittedModel fitted = fit(demand(100, 1));
    assertThat(fitted.forecast(1)[0].quantile(0.9)).isPositive();
    Arrays.stream(new double[24]).forEach(fitted::update);
    assertThat(fitted.forecast(1)[0].quantile(0.9)).isZero();
  }

  @Test
  void negativeValuesAreRefused() {
    assertThatThrownBy(() -> fit(new double[] {0, 2, -1}))
        .isInstanceOf(FitException.class)
        .hasMessageContaining("cannot be negative");
  }
}
