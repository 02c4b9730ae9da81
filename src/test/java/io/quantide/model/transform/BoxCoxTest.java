package io.quantide.model.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.quantide.model.FitException;
import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContract;
import io.quantide.model.ets.Ets;
import io.quantide.model.simple.Naive;
import io.quantide.testing.Reference;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoxCoxTest extends ModelContract {
  @Override
  protected Model model() {
    return BoxCox.of(Ets.auto());
  }

  /** From R's forecast 8.20: {@code BoxCox.lambda(x, lower = 0, upper = 1)}. */
  @ParameterizedTest
  @CsvSource({"air, 0.0001", "gas, 0.0001", "nile, 0.9989"})
  void lambdaIsTheNearestTwentiethToRs(String series, double expected) {
    assertThat(Guerrero.lambda(Reference.values(series), Reference.season(series), 0))
        .isCloseTo(expected, within(0.025));
  }

  @ParameterizedTest
  @CsvSource({"0", "0.5", "1"})
  void findsThePowerThatSteadiesTheSpread(double lambda) {
    double[] values = new double[240];
    for (int t = 0; t < values.length; t++) {
      double level = 100 * Math.pow(2, Math.floor(t / 12.0) / 4);
      values[t] = level + Math.pow(level, 1 - lambda) * 0.3 * Math.sin(2 * Math.PI * t / 12);
    }
    assertThat(Guerrero.lambda(values, 12, 0)).isEqualTo(lambda);
  }

  @Test
  void aLaterZeroMovesAChosenLambdaOffTheLogarithm() {
    double[] values = Arrays.copyOf(Reference.values("air"), 145);
    FittedModel fitted = BoxCox.of(new Naive()).fit(Reference.values("air"), context());
    assertThat(fitted.form()).endsWith("lambda=0.0)");
    fitted.update(0);
    fitted = fitted.refit(values);
    assertThat(fitted.form()).doesNotEndWith("lambda=0.0)");
    assertThat(fitted.forecast(1)[0].quantile(0.4)).isZero();
  }

  @Test
  void aLaterNegativeValueIsLearnedAsZeroAndStopsTheNextRefit() {
    double[] values = {5, 3, 0, 6, 5, 7, -2};
    FittedModel fitted = BoxCox.of(new Naive(), 0.5).fit(Arrays.copyOf(values, 6), context());
    fitted.update(-2);
    assertThat(fitted.forecast(1)[0].quantile(0.5)).isZero();
    assertThatThrownBy(() -> fitted.refit(values))
        .isInstanceOf(FitException.class)
        .hasMessageStartingWith("boxcox(naive,lambda=0.5) cannot take the value -2.0");
  }

  @ParameterizedTest
  @CsvSource({"-0.5", "2.5", "NaN"})
  void aLambdaOutOfRangeIsRefused(double lambda) {
    assertThatThrownBy(() -> BoxCox.of(new Naive(), lambda))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("from 0 (the logarithm) to 2, not " + lambda);
  }
}
