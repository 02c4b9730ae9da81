package io.quantide.model.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.quantide.distribution.Distribution;
import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.model.ModelContract;
import io.quantide.model.ets.Ets;
import io.quantide.model.simple.Mean;
import io.quantide.model.simple.Naive;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class BootstrapTest extends ModelContract {
  @Override
  protected Model model() {
    return Bootstrap.of(Ets.auto());
  }

  private static double[] exponential(int length) {
    return DoubleStream.generate(new SplittableRandom(3)::nextExponential).limit(length).toArray();
  }

  /** How much further the 95% quantile is from the median than the 5% is. */
  private static double lean(Distribution d) {
    return (d.quantile(0.95) - d.quantile(0.5)) / (d.quantile(0.5) - d.quantile(0.05));
  }

  @Test
  void skewedErrorsGiveSkewedIntervalsWithTheSameMean() {
    double[] values = exponential(256);
    Distribution next = Bootstrap.of(new Mean()).fit(values, context()).forecast(1)[0];
    Distribution plain = new Mean().fit(values, context()).forecast(1)[0];
    // The exponential law leans by 3.6.
    assertThat(lean(next)).isGreaterThan(2.5);
    assertThat(next.quantile(0.025)).isCloseTo(0.025, within(0.1));
    assertThat(next.mean()).isCloseTo(plain.mean(), within(0.03));
  }

  @Test
  void skewFadesAsErrorsAddUpAlsoBeyondTheUsualHorizon() {
    double[] walk = exponential(256);
    Arrays.parallelPrefix(walk, (sum, step) -> sum + step - 1);
    FittedModel fitted = Bootstrap.of(new Naive()).fit(walk, ModelContext.of(4));
    Distribution[] steps = fitted.forecast(300);
    assertThat(lean(steps[0])).isGreaterThan(2.5);
    assertThat(lean(steps[299])).isCloseTo(1, within(0.25));
    assertThat(Arrays.copyOf(steps, 4)).isEqualTo(fitted.forecast(4));
  }

  @Test
  void theShapeFollowsNewErrorsWithoutARefit() {
    FittedModel fitted = Bootstrap.of(new Mean()).fit(exponential(256), context());
    Arrays.stream(exponential(400)).map(y -> 2 - y).forEach(fitted::update);
    assertThat(lean(fitted.forecast(1)[0])).isLessThan(1 / 2.5);
  }

  @Test
  void oneOldSpikeNeitherMovesNorWidensTheInterval() {
    double[] values = new SplittableRandom(5).doubles(520, 48, 52).toArray();
    values[400] = 100_000;
    Distribution next = Bootstrap.of(Ets.of("A", "N", "N")).fit(values, context()).forecast(1)[0];
    // Even at the least alpha the spike moves the level by 10. Normal errors give ±5,600.
    assertThat(next.quantile(0.1)).isCloseTo(48.4, within(10.0));
    assertThat(next.quantile(0.9)).isCloseTo(51.6, within(10.0));
  }

  @Test
  void pathsAgreeWithForecastsAroundATransformation() {
    assertPathsAgree(Bootstrap.of(Log.of(new Naive())).fit(series(120), context()));
  }
}
