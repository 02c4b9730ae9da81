package io.quantide.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.quantide.distribution.Distribution;
import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What every model promises. A model's test extends this and names the model. */
public abstract class ModelContract {
  private static final double[] LEVELS = {0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99};
  private static final int HORIZON = 14;

  protected abstract Model model();

  protected ModelContext context() {
    return ModelContext.of(HORIZON, 12);
  }

  /** A series that suits the model. A longer one must start with the shorter. */
  protected double[] series(int length) {
    SplittableRandom random = new SplittableRandom(7);
    double[] values = new double[length];
    double level = 200;
    for (int t = 0; t < length; t++) {
      level += 0.3 + 1.5 * random.nextGaussian();
      values[t] = level + 25 * Math.sin(2 * Math.PI * t / 12) + 4 * random.nextGaussian();
    }
    return values;
  }

  /**
   * How far, in standard deviations, the median after 12 updates may lie from that of a fit to the
   * same values. Zero where updating and fitting are the same sums.
   */
  protected double updateTolerance() {
    return 1;
  }

  /** How far, in standard deviations, a change of units may move a quantile. */
  protected double unitsTolerance() {
    return 0.01;
  }

  /** False for a model of counts, whose quantiles are whole numbers. */
  protected boolean scalesWithUnits() {
    return true;
  }

  /** How far the share of paths below a forecast quantile may be from its level. */
  protected double pathTolerance() {
    return 0.04; // Five standard errors of a share of 4,000 paths.
  }

  protected final FittedModel fit(double[] history) {
    return model().fit(history, context());
  }

  protected static byte[] bytes(FittedModel fitted) {
    StateWriter out = new StateWriter();
    fitted.write(out);
    return out.toBytes();
  }

  protected final FittedModel restored(FittedModel fitted) {
    StateReader in = new StateReader(bytes(fitted));
    FittedModel copy = model().restore(in, context());
    assertThat(in.hasMore()).as("bytes left unread").isFalse();
    return copy;
  }

  protected static void assertSane(FittedModel fitted, int horizon) {
    Distribution[] steps = fitted.forecast(horizon);
    assertThat(steps).hasSize(horizon);
    for (Distribution step : steps) {
      double[] quantiles = step.quantiles(LEVELS);
      assertThat(Arrays.stream(quantiles).allMatch(Double::isFinite))
          .as("%s has finite quantiles %s", fitted.form(), Arrays.toString(quantiles))
          .isTrue();
      assertThat(quantiles).isSorted();
      assertThat(step.mean()).isFinite();
      assertThat(step.variance()).isFinite().isNotNegative();
      assertThat(step.crps(quantiles[1])).isFinite().isNotNegative();
    }
  }

  private static double[][] table(FittedModel fitted) {
    return Arrays.stream(fitted.forecast(HORIZON))
        .map(step -> step.quantiles(LEVELS))
        .toArray(double[][]::new);
  }

  private static double[] path(FittedModel fitted, SplittableRandom random) {
    double[] shocks = new double[HORIZON];
    Arrays.setAll(shocks, i -> random.nextGaussian());
    double[] path = new double[HORIZON];
    fitted.simulate(shocks, random, path);
    return path;
  }

  private static double[] map(double[] values, DoubleUnaryOperator change) {
    return Arrays.stream(values).map(change).toArray();
  }

  private static void feed(FittedModel fitted, double[] values, int from, int to) {
    Arrays.stream(values, from, to).forEach(fitted::update);
  }

  private static void assertMediansClose(FittedModel actual, FittedModel expected, double sds) {
    Distribution[] ours = actual.forecast(3);
    Distribution[] theirs = expected.forecast(3);
    for (int i = 0; i < ours.length; i++) {
      double allowed = (sds + 1e-9) * Math.sqrt(theirs[i].variance());
      assertThat(ours[i].quantile(0.5)).isCloseTo(theirs[i].quantile(0.5), within(allowed));
    }
  }

  @Test
  public void forecastsAreFiniteAndOrderedFarBeyondTheUsualHorizon() {
    FittedModel fitted = fit(series(120));
    assertSane(fitted, 1);
    assertSane(fitted, 5 * context().horizon());
    assertThat(fitted.form()).isNotBlank();
    assertThat(model().expression()).isNotBlank().isEqualTo(model().expression());
  }

  @Test
  public void fittingIsRepeatableAndNeitherChangesNorKeepsTheHistory() {
    double[] history = series(120);
    FittedModel fitted = fit(history);
    assertThat(history).isEqualTo(series(120));
    Arrays.fill(history, -1);
    FittedModel again = fit(series(120));
    assertThat(bytes(fitted)).isEqualTo(bytes(again));
    assertThat(table(fitted)).isDeepEqualTo(table(again));
  }

  @Test
  public void updatingAgreesWithFittingTheLongerHistory() {
    double[] values = series(132);
    FittedModel updated = fit(series(120));
    feed(updated, values, 120, 132);
    assertMediansClose(updated, fit(values), updateTolerance());
  }

  @Test
  public void aWarmRefitAgreesWithAFreshFit() {
    double[] values = series(132);
    FittedModel fitted = fit(series(120));
    feed(fitted, values, 120, 132);
    FittedModel fresh = fit(values);
    fitted = fitted.refit(values);
    assertMediansClose(fitted, fresh, updateTolerance());
    assertMediansClose(fitted.reselect(values), fresh, updateTolerance());
    assertThat(values).isEqualTo(series(132));
  }

  @Test
  public void aRefitOnAWindowThatStartsLaterKeepsTheSeasonInStep() {
    double[] values = series(137);
    FittedModel fitted = fit(series(120));
    feed(fitted, values, 120, 137);
    double[] window = Arrays.copyOfRange(values, 7, 137);
    assertMediansClose(fitted.refit(window), fit(window), updateTolerance());
  }

  @Test
  public void missingValuesAreAcceptedAnywhere() {
    double[] values = series(150);
    for (int t : new int[] {0, 1, 17, 40, 41, 42, 43, 77, 118, 119, 125, 126, 149}) {
      values[t] = Double.NaN;
    }
    FittedModel fitted = fit(Arrays.copyOf(values, 120));
    assertSane(fitted, HORIZON);
    feed(fitted, values, 120, 150);
    assertSane(fitted, HORIZON);
    assertMediansClose(fitted, fit(series(150)), 3);
    fitted = fitted.refit(values);
    assertSane(fitted, HORIZON);
    IntStream.range(0, 100).mapToDouble(i -> Double.NaN).forEach(fitted::update);
    assertSane(fitted, HORIZON);
  }

  @Test
  public void aRestoredModelContinuesBitForBit() {
    double[] values = series(160);
    values[125] = Double.NaN;
    values[139] = Double.NaN;
    FittedModel kept = fit(series(120));
    FittedModel reloaded = fit(series(120));
    for (int t = 120; t < values.length; t++) {
      reloaded = restored(reloaded);
      kept.update(values[t]);
      reloaded.update(values[t]);
      if (t == 130 || t == 139 || t == 150) {
        double[] history = Arrays.copyOfRange(values, t - 125, t + 1);
        kept = t == 150 ? kept.reselect(history) : kept.refit(history);
        reloaded = restored(reloaded);
        reloaded = t == 150 ? reloaded.reselect(history) : reloaded.refit(history);
      }
      reloaded = restored(reloaded);
      if (t % 2 == 0) {
        kept.trim();
      }
      assertThat(table(reloaded)).as("step %d", t).isDeepEqualTo(table(kept));
      assertThat(path(reloaded, new SplittableRandom(t)))
          .isEqualTo(path(kept, new SplittableRandom(t)));
      assertThat(reloaded.form()).isEqualTo(kept.form());
      assertThat(bytes(reloaded)).as("state at step %d", t).isEqualTo(bytes(kept));
    }
  }

  @Test
  public void pathsAgreeWithForecasts() {
    FittedModel fitted = fit(series(120));
    assertPathsAgree(fitted);
    feed(fitted, new double[] {Double.NaN, Double.NaN, Double.NaN}, 0, 3);
    assertPathsAgree(fitted);
  }

  protected final void assertPathsAgree(FittedModel fitted) {
    SplittableRandom random = new SplittableRandom(11);
    double[][] paths = new double[4000][];
    Arrays.setAll(paths, i -> path(fitted, random));
    Distribution[] steps = fitted.forecast(HORIZON);
    for (int step : new int[] {0, 4, HORIZON - 1}) {
      for (double level : new double[] {0.1, 0.5, 0.9}) {
        double quantile = steps[step].quantile(level);
        double below = Arrays.stream(paths).filter(p -> p[step] < quantile).count() / 4000.0;
        double upTo = Arrays.stream(paths).filter(p -> p[step] <= quantile).count() / 4000.0;
        assertThat(level)
            .as("%s at step %d", fitted.form(), step + 1)
            .isBetween(below - pathTolerance(), upTo + pathTolerance());
      }
    }
  }

  @Test
  public void aLargerShockGivesALargerValue() {
    FittedModel fitted = fit(series(120));
    double[] low = new double[3];
    double[] high = new double[3];
    fitted.simulate(new double[] {0, 0, -2}, new SplittableRandom(1), low);
    fitted.simulate(new double[] {0, 0, 2}, new SplittableRandom(1), high);
    assertThat(high[2]).isGreaterThan(low[2]);
  }

  @Test
  public void readingChangesNothing() {
    double[] values = series(126);
    FittedModel read = fit(series(120));
    FittedModel untouched = fit(series(120));
    for (int t = 120; t < values.length; t++) {
      assertSane(read, 40);
      assertThat(path(read, new SplittableRandom(t))).hasSize(HORIZON);
      assertThat(read.members()).isEqualTo(restored(read).members());
      read.update(values[t]);
      untouched.update(values[t]);
    }
    assertThat(bytes(read)).isEqualTo(bytes(untouched));
    assertThat(table(read)).isDeepEqualTo(table(untouched));
  }

  @Test
  public void aForecastDoesNotChangeOnceMade() {
    FittedModel fitted = fit(series(120));
    Distribution issued = fitted.forecast(HORIZON)[2];
    double[] before = issued.quantiles(LEVELS);
    feed(fitted, series(126), 120, 126);
    assertSane(fitted, HORIZON);
    assertThat(issued.quantiles(LEVELS)).isEqualTo(before);
  }

  @Test
  public void residualsEndWithTheHistoryAndAreStandardized() {
    double[] values = series(120);
    values[117] = Double.NaN;
    Residuals residuals = fit(values).residuals();
    int length = residuals.response().length;
    assertThat(length).isBetween(3, 120).isEqualTo(residuals.standardized().length);
    assertThat(residuals.response()[length - 3]).isNaN();
    assertThat(residuals.standardized()[length - 3]).isNaN();
    double[] shocks = Arrays.stream(residuals.standardized()).filter(Double::isFinite).toArray();
    assertThat(Arrays.stream(shocks).map(z -> z * z).average().orElseThrow()).isBetween(0.4, 2.0);
  }

  @Test
  public void resultsScaleWithTheUnits() {
    Distribution[] plain = scaledForecast(1);
    for (double unit : scalesWithUnits() ? new double[] {1e-9, 1e12} : new double[] {1}) {
      Distribution[] scaled = scaledForecast(unit);
      for (int i = 0; i < HORIZON; i++) {
        double allowed = unitsTolerance() * Math.sqrt(plain[i].variance());
        assertThat(map(scaled[i].quantiles(LEVELS), q -> q / unit))
            .containsExactly(plain[i].quantiles(LEVELS), within(allowed));
      }
    }
  }

  private Distribution[] scaledForecast(double unit) {
    double[] values = map(series(126), y -> y * unit);
    FittedModel fitted = fit(Arrays.copyOf(values, 120));
    feed(fitted, values, 120, 126);
    return fitted.forecast(HORIZON);
  }

  @Test
  public void aLargeOffsetCostsNoPrecision() {
    double[] values = series(120);
    double range = Arrays.stream(values).map(Math::abs).max().orElseThrow();
    Distribution next = fit(map(values, y -> y + 1e10)).forecast(1)[0];
    assertThat(next.quantile(0.5) - 1e10).isBetween(-range, 2 * range);
    assertThat(next.quantile(0.9) - next.quantile(0.1)).isBetween(1e-3 * range, 2 * range);
  }

  @Test
  public void aConstantSeriesIsForecastAsItselfOrRefused() {
    for (double constant : new double[] {7, 0, -3}) {
      double[] values = map(new double[60], y -> constant);
      FittedModel fitted;
      try {
        fitted = fit(values);
      } catch (FitException e) {
        assertThat(e).hasMessageMatching(".+");
        continue;
      }
      assertSane(fitted, HORIZON);
      assertThat(fitted.forecast(1)[0].quantile(0.5)).isCloseTo(constant, within(1e-6));
      feed(fitted, new double[] {constant, constant + 1, constant}, 0, 3);
      assertSane(restored(fitted), HORIZON);
    }
  }

  @Test
  public void aShortSeriesIsForecastOrRefused() {
    for (int length : new int[] {1, 2, 3, 4, 5, 6, 8, 11, 12, 13, 23, 24, 25}) {
      FittedModel fitted;
      try {
        fitted = fit(series(length));
      } catch (FitException e) {
        assertThat(e.kind()).as(e.getMessage()).isEqualTo(FitException.Kind.TOO_SHORT);
        continue;
      }
      assertSane(fitted, HORIZON);
      feed(fitted, series(length + 15), length, length + 15);
      assertSane(restored(fitted), HORIZON);
    }
  }

  @Test
  public void aHistoryWithNoValuesIsRefused() {
    for (double[] empty : new double[][] {{}, map(new double[50], y -> Double.NaN)}) {
      assertThatThrownBy(() -> fit(empty)).isInstanceOf(FitException.class);
    }
  }

  @Test
  public void zeroNegativeAndWildValuesLeaveForecastsFinite() {
    FittedModel fitted = fit(series(120));
    for (double value : new double[] {0, 0, -50, 1e9, 0, 1e-9, 200, -1e9, 200, 200}) {
      fitted.update(value);
      assertSane(fitted, HORIZON);
    }
  }

  @Test
  public void stateDoesNotGrowWithUpdates() {
    double[] values = series(6000);
    FittedModel fitted = fit(series(120));
    feed(fitted, values, 120, 3000);
    int size = bytes(fitted).length;
    feed(fitted, values, 3000, 6000);
    assertThat(bytes(fitted).length).isLessThanOrEqualTo(size);
  }
}
