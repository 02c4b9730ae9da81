package io.quantide.model.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.quantide.distribution.Distribution;
import io.quantide.model.FitException;
import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContract;
import io.quantide.model.ets.Ets;
import io.quantide.model.simple.Mean;
import io.quantide.model.simple.Naive;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class LogTest extends ModelContract {
  @Override
  protected Model model() {
    return Log.of(Ets.auto());
  }

  @Test
  void theMeanIsCorrectedOnTheWayBack() {
    SplittableRandom random = new SplittableRandom(1);
    double[] values =
        DoubleStream.generate(() -> Math.exp(random.nextGaussian())).limit(20_000).toArray();
    FittedModel fitted = Log.of(new Mean()).fit(values, context());
    Distribution next = fitted.forecast(1)[0];
    // Three standard errors.
    assertThat(next.quantile(0.5)).isCloseTo(1, withinPercentage(3));
    assertThat(next.mean()).isCloseTo(Math.exp(0.5), withinPercentage(3));
  }

  @Test
  void aLaterZeroIsLearnedAsTheLeastValueSeenAndStopsTheNextRefit() {
    double[] values = {5, 3, 4, 6, 5, 7, 0};
    FittedModel fitted = Log.of(new Naive()).fit(Arrays.copyOf(values, 6), context());
    fitted.update(0);
    assertThat(fitted.forecast(1)[0].quantile(0.5)).isCloseTo(3, withinPercentage(1e-9));
    assertThatThrownBy(() -> fitted.refit(values))
        .isInstanceOf(FitException.class)
        .hasMessage("log(naive) cannot take the value 0: use boxcox with a lambda above 0");
    assertSane(fitted, 3);
  }

  @Test
  void aFormThatNeedsPositiveValuesIsRefusedWithTheReason() {
    assertThatThrownBy(() -> Log.of(Ets.of("M", "N", "N")).fit(series(60), context()))
        .hasMessageContaining("centred on 0")
        .hasMessageContaining("use A or Z");
  }
}
