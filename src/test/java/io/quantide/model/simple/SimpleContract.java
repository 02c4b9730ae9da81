package io.quantide.model.simple;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.quantide.distribution.Distribution;
import io.quantide.model.FittedModel;
import io.quantide.model.ModelContext;
import io.quantide.model.ModelContract;
import io.quantide.testing.Reference;
import org.junit.jupiter.api.Test;

abstract class SimpleContract extends ModelContract {
  @Override
  protected double updateTolerance() {
    return 0;
  }

  @Override
  protected double unitsTolerance() {
    return 1e-9;
  }

  /** The reference has twelve digits. It gives no spread for the mean method. */
  @Test
  void matchesR() {
    for (JsonNode example : Reference.read("simple").path("cases")) {
      String name = example.path("series").asText();
      ModelContext context = ModelContext.of(14, Reference.season(name));
      Distribution[] steps = model().fit(Reference.values(name), context).forecast(14);
      JsonNode expected = example.path(model().expression());
      double[] means = Reference.doubles(expected.isArray() ? expected : expected.path("mean"));
      double[] sds = Reference.doubles(expected.path("sd"));
      for (int i = 0; i < steps.length; i++) {
        assertThat(steps[i].mean()).isCloseTo(means[i], withinPercentage(1e-7));
      }
      for (int i = 0; i < sds.length; i++) {
        assertThat(Math.sqrt(steps[i].variance())).isCloseTo(sds[i], withinPercentage(1e-7));
      }
    }
  }

  @Test
  void aMissingValueMovesTheForecastOneStepOn() {
    FittedModel fitted = fit(series(60));
    Distribution[] before = fitted.forecast(30);
    for (int i = 1; i < before.length; i++) {
      fitted.update(Double.NaN);
      Distribution next = fitted.forecast(1)[0];
      assertThat(next.mean()).isCloseTo(before[i].mean(), withinPercentage(1e-10));
      assertThat(next.variance()).isCloseTo(before[i].variance(), withinPercentage(1e-10));
    }
  }

  @Test
  void oneValueGivesAForecastWithSomeSpread() {
    for (double value : new double[] {40, 0, -1e-9}) {
      Distribution next = fit(new double[] {Double.NaN, value}).forecast(1)[0];
      assertThat(next.mean()).isEqualTo(value);
      assertThat(next.variance()).isPositive();
    }
  }
}
