package io.quantide.model.theta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.quantide.distribution.Distribution;
import io.quantide.model.FittedModel;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.model.ModelContract;
import io.quantide.testing.Reference;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ThetaTest extends ModelContract {
  @Override
  protected Model model() {
    return new Theta();
  }

  /** The two searches for α stop a little apart. */
  @Test
  void matchesR() {
    for (JsonNode example : Reference.read("simple").path("cases")) {
      String name = example.path("series").asText();
      ModelContext context = ModelContext.of(14, Reference.season(name));
      Distribution[] steps = model().fit(Reference.values(name), context).forecast(14);
      double[] means = Reference.doubles(example.path("theta").path("mean"));
      double[] sds = Reference.doubles(example.path("theta").path("sd"));
      for (int i = 0; i < steps.length; i++) {
        assertThat(steps[i].mean()).as(name).isCloseTo(means[i], withinPercentage(0.02));
        assertThat(Math.sqrt(steps[i].variance())).isCloseTo(sds[i], withinPercentage(0.05));
      }
    }
  }

  @Test
  void aSeasonIsUsedOnlyWhenTheHistoryShowsIt() {
    assertThat(fit(series(120)).form()).isEqualTo("THETA[12]");
    assertThat(fit(series(24)).form()).isEqualTo("THETA");
    assertThat(fit(Reference.values("nile")).form()).isEqualTo("THETA");
  }

  @Test
  void aSeasonAroundZeroIsAdded() {
    double[] values = series(120);
    Distribution[] high = fit(values).forecast(12);
    Distribution[] low = fit(Arrays.stream(values).map(y -> y - 220).toArray()).forecast(12);
    for (int i = 0; i < 12; i++) {
      assertThat(low[i].mean() + 220).isCloseTo(high[i].mean(), within(5.0));
    }
  }

  @Test
  void aSeasonWithAClosedPeriodIsAdded() {
    double[] values = series(120);
    for (int t = 0; t < values.length; t += 12) {
      values[t] = 0;
    }
    FittedModel fitted = fit(values);
    double usual = fitted.forecast(2)[1].mean();
    fitted.update(1);
    assertThat(fitted.forecast(1)[0].mean()).isCloseTo(usual, withinPercentage(10));
  }

  @Test
  void aMissingValueMovesTheForecastOneStepOn() {
    FittedModel fitted = fit(series(120));
    Distribution second = fitted.forecast(2)[1];
    fitted.update(Double.NaN);
    Distribution next = fitted.forecast(1)[0];
    assertThat(next.mean()).isCloseTo(second.mean(), withinPercentage(1e-10));
    assertThat(next.variance()).isCloseTo(second.variance(), withinPercentage(1e-10));
  }
}
