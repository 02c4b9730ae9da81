package io.quantide.model.ets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.quantide.distribution.Distribution;
import io.quantide.testing.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EtsReferenceTest {
  /** One of R's fits. */
  record Example(JsonNode json, Form form, double[] values) {
    static Example of(JsonNode json) {
      String series = json.path("series").asText();
      String[] codes = json.path("form").asText().split("[(,)]", -1);
      Form form = Form.of(codes[1], codes[2], codes[3], Reference.season(series));
      return new Example(json, form, Reference.values(series));
    }

    double[] parameters() {
      double[] state = Reference.doubles(json.path("initialState"));
      JsonNode given = json.path("parameters");
      double[] x = new double[form.size()];
      x[Form.ALPHA] = given.path("alpha").asDouble();
      x[Form.BETA] = given.path("beta").asDouble(0);
      x[Form.GAMMA] = given.path("gamma").asDouble(0);
      x[Form.PHI] = given.path("phi").asDouble(1);
      x[Form.LEVEL] = state[0];
      x[Form.SLOPE] = form.trended() ? state[1] : 0;
      for (int i = 0; i < form.period() - 1; i++) {
        x[Form.SEASONS + i] = state[state.length - 1 - i];
      }
      return x;
    }

    @Override
    public String toString() {
      return json.path("series").asText() + " " + form;
    }
  }

  private static List<Example> read(String... parts) {
    List<Example> examples = new ArrayList<>();
    for (String part : parts) {
      Reference.read("ets").path(part).forEach(json -> examples.add(Example.of(json)));
    }
    return examples;
  }

  static List<Example> all() {
    return read("forms", "selected");
  }

  static List<Example> selected() {
    return read("selected");
  }

  private static double logLikelihood(Window window, double loss) {
    return -loss - window.observed * Math.log(window.unit);
  }

  @ParameterizedTest
  @MethodSource("all")
  void theLikelihoodAtRsParametersIsRs(Example example) {
    Window window = new Window(example.values);
    double[] x = example.parameters();
    for (int i = Form.LEVEL; i < (example.form.proportional() ? Form.SEASONS : x.length); i++) {
      x[i] /= window.unit;
    }
    double loss = new Likelihood(window).loss(example.form, x);
    assertThat(logLikelihood(window, loss))
        .isCloseTo(example.json.path("logLikelihood").asDouble(), within(1e-6));
    assertThat(new Estimate(example.form, x, -logLikelihood(window, loss)).aicc(window.observed))
        .isCloseTo(example.json.path("aicc").asDouble(), within(1e-6));
  }

  private static Filter filtered(Example example, double[] parameters) {
    Filter filter = Filter.start(example.form, parameters, 1);
    FittedEts.over(example.values, Ets.auto(), 1, filter);
    return filter;
  }

  private static void assertForecasts(Example example, Distribution[] steps, double percent) {
    double[] means = Reference.doubles(example.json.path("mean"));
    double[] sds = Reference.doubles(example.json.path("sd"));
    Form form = example.form;
    for (int i = 0; i < steps.length; i++) {
      // With an additive season and no trend, R's variance takes in γ one step too early.
      boolean early = form.season() == Form.Season.ADDITIVE && !form.trended() && i >= 11;
      assertThat(steps[i].mean()).isCloseTo(means[i], withinPercentage(percent));
      assertThat(Math.sqrt(steps[i].variance()))
          .isCloseTo(sds[i], withinPercentage(early ? 0.03 : percent));
    }
  }

  /** The reference has twelve digits. */
  @ParameterizedTest
  @MethodSource("all")
  void forecastsAtRsParametersAreRs(Example example) {
    Filter filter = Filter.start(example.form, example.parameters(), 1);
    Distribution[] steps = FittedEts.over(example.values, Ets.auto(), 1, filter).forecast(14);
    boolean dampedLate = example.form.proportional() && example.form.uses(Form.PHI);
    assertForecasts(example, steps, dampedLate ? 0.4 : 1e-6);
  }

  /**
   * R forecasts ETS(M,Ad,M) from level + slope, though it fits it with level + φ·slope. Dividing
   * the slope and β by φ does the same, and accounts for the whole difference.
   */
  @Test
  void rDampsAProportionalFormOneStepLate() {
    Example example =
        all().stream().filter(e -> e.toString().equals("air ETS(M,Ad,M)")).findAny().orElseThrow();
    Filter fitted = filtered(example, example.parameters());
    double[] x = example.parameters();
    x[Form.BETA] /= fitted.phi;
    x[Form.LEVEL] = fitted.level;
    x[Form.SLOPE] = fitted.slope / fitted.phi;
    double mean = IntStream.rangeClosed(1, 12).mapToDouble(fitted::season).average().orElseThrow();
    x[Form.LEVEL] *= mean;
    x[Form.SLOPE] *= mean;
    for (int i = 0; i < 11; i++) {
      x[Form.SEASONS + i] = fitted.season(i + 1) / mean;
    }
    double variance = example.json.path("sigma2").asDouble();
    assertForecasts(
        example, Moments.forecast(Filter.start(example.form, x, 1), variance, 14), 1e-6);
  }

  /** The search stops when a step promises less than 1e-4. */
  @ParameterizedTest
  @MethodSource("all")
  void ourFitReachesRsLikelihood(Example example) {
    Window window = new Window(example.values);
    assertThat(logLikelihood(window, new Estimator(window).best(List.of(example.form)).loss()))
        .isGreaterThan(example.json.path("logLikelihood").asDouble() - 1e-4);
  }

  @ParameterizedTest
  @MethodSource("selected")
  void ourChoiceHasRsAiccOrLess(Example example) {
    int period = Reference.season(example.json.path("series").asText());
    Window window = new Window(example.values);
    Estimate chosen = new Estimator(window).best(Ets.auto().candidates(window, period));
    assertThat(chosen.aicc(window.observed) + 2 * window.observed * Math.log(window.unit))
        .isLessThan(example.json.path("aicc").asDouble() + 2e-4);
  }
}
