package io.quantide.combine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.quantide.distribution.Distribution;
import io.quantide.distribution.Normal;
import io.quantide.model.FittedModel;
import io.quantide.model.Member;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each method against its definition. The actuals are all 0, so an error is minus a forecast. */
class WeightsTest {
  private static final int STEPS = 40;
  private static final double[] START = {-5, 5};

  /** Pending forecasts are kept in single precision. */
  private static final double CLOSE = 1e-5;

  /** By member, then step: correlated forecasts of growing spread. */
  private static final double[][] FORECASTS = forecasts();

  private static double[][] forecasts() {
    SplittableRandom random = new SplittableRandom(2);
    double[][] forecasts = new double[3][STEPS + 3];
    for (int t = 0; t < STEPS + 3; t++) {
      double common = random.nextGaussian();
      for (int k = 0; k < 3; k++) {
        forecasts[k][t] = (1 + 0.5 * k) * (common + 0.7 * random.nextGaussian());
      }
    }
    return forecasts;
  }

  private static double[] learned(Weighting weighting, int steps) {
    List<Model> members =
        IntStream.range(0, 3)
            .<Model>mapToObj(k -> new Scripted("m" + k, t -> new Normal(FORECASTS[k][t], 1)))
            .toList();
    FittedModel pool = Pool.combination(members, weighting).fit(START, ModelContext.of(1));
    Arrays.stream(new double[steps]).forEach(pool::update);
    return weights(pool);
  }

  private static double[] weights(FittedModel pool) {
    return pool.members().stream().mapToDouble(Member::weight).toArray();
  }

  /** The discounted sums of products of errors, over their mean square. */
  private static double[][] products(double discount) {
    double[][] sums = new double[3][3];
    double count = 0;
    for (int t = 2; t < STEPS + 2; t++) {
      count = discount * count + 1;
      for (int at = 0; at < 9; at++) {
        int i = at / 3;
        int j = at % 3;
        sums[i][j] = discount * sums[i][j] + FORECASTS[i][t] * FORECASTS[j][t];
      }
    }
    double variance = (sums[0][0] + sums[1][1] + sums[2][2]) / (3 * count);
    Arrays.setAll(sums, i -> Arrays.stream(sums[i]).map(s -> s / variance).toArray());
    return sums;
  }

  private static double quadratic(double[][] matrix, double[] w) {
    return IntStream.range(0, 9).mapToDouble(a -> w[a / 3] * matrix[a / 3][a % 3] * w[a % 3]).sum();
  }

  /** The weights summing to 1 that minimise a convex loss, by ever finer grids. */
  private static double[] search(ToDoubleFunction<double[]> loss) {
    double[] best = {1 / 3.0, 1 / 3.0, 1 / 3.0};
    for (double step = 0.1; step > 1e-8; step /= 2) {
      double[] centre = best;
      for (int at = 0; at < 41 * 41; at++) {
        int across = at / 41 - 20;
        double first = centre[0] + step * across;
        double second = centre[1] + step * (at % 41 - 20);
        double[] trial = {first, second, 1 - first - second};
        best = loss.applyAsDouble(trial) < loss.applyAsDouble(best) ? trial : best;
      }
    }
    return best;
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.9})
  void inverseVarianceWeightsAreProportionalToPrecision(double discount) {
    double[][] sums = products(discount);
    double[] precision = IntStream.range(0, 3).mapToDouble(k -> 1 / sums[k][k]).toArray();
    double total = Arrays.stream(precision).sum();
    Weighting weighting = Weighting.named("inverse-variance").withDiscount(discount).withPenalty(0);
    assertThat(learned(weighting, STEPS))
        .containsExactly(Arrays.stream(precision).map(p -> p / total).toArray(), within(CLOSE));
  }

  @Test
  void batesGrangerWeightsMinimiseThePooledVariance() {
    double[][] sums = products(0.95);
    Weighting weighting = Weighting.named("bates-granger").withDiscount(0.95).withPenalty(0);
    assertThat(learned(weighting, STEPS))
        .containsExactly(search(w -> quadratic(sums, w)), within(CLOSE));
  }

  @Test
  void egalitarianRidgeShrinksTowardEqual() {
    double[][] sums = products(1);
    double[] expected =
        search(
            w ->
                quadratic(sums, w)
                    + 20 * Arrays.stream(w).map(x -> Math.pow(x - 1 / 3.0, 2)).sum());
    assertThat(learned(Weighting.named("egalitarian-ridge").withPenalty(20), STEPS))
        .containsExactly(expected, within(CLOSE));
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 12, 1000})
  void egalitarianLassoShrinksTowardEqual(double penalty) {
    double[][] sums = products(1);
    double[] expected =
        search(
            w ->
                quadratic(sums, w)
                    + penalty * Arrays.stream(w).map(x -> Math.abs(x - 1 / 3.0)).sum());
    assertThat(learned(Weighting.named("egalitarian-lasso").withPenalty(penalty), STEPS))
        .containsExactly(expected, within(CLOSE));
  }

  @Test
  void smoothingKeepsAShareOfThePreviousWeights() {
    Weighting plain = Weighting.named("inverse-variance");
    double[] expected = {1 / 3.0, 1 / 3.0, 1 / 3.0};
    for (int steps = 1; steps <= 10; steps++) {
      double[] estimate = learned(plain, steps);
      Arrays.setAll(expected, k -> 0.8 * expected[k] + 0.2 * estimate[k]);
    }
    assertThat(learned(plain.withSmoothing(0.8), 10)).containsExactly(expected, within(CLOSE));
  }

  @Test
  void everyMethodStartsEqualAndMovesToTheBetterMember() {
    for (String method : Weighting.METHODS.subList(1, Weighting.METHODS.size())) {
      Weighting weighting = Weighting.named(method);
      assertThat(learned(weighting, 0)).containsOnly(new double[] {1 / 3.0}, within(1e-12));
      assertThat(learned(weighting, 1)).containsOnly(new double[] {1 / 3.0}, within(0.15));
      double[] learned = learned(weighting, STEPS);
      assertThat(learned[0]).as(method).isGreaterThan(learned[1]).isGreaterThan(1.5 * learned[2]);
    }
  }

  @Test
  void onlineWeightsFindTheBestBlendAndNotTheBestMember() {
    List<Model> members = List.of(Scripted.normal("low", -1, 1), Scripted.normal("high", 3, 1));
    FittedModel pool =
        Pool.quantileMixture(members, Weighting.named("online")).fit(START, ModelContext.of(1));
    SplittableRandom random = new SplittableRandom(4);
    double low = 0;
    for (int t = 0; t < 1000; t++) {
      pool.update(random.nextGaussian());
      low += weights(pool)[0] / 1000;
    }
    // Three parts to one make the true law. The penalty on straying leans to the nearer member.
    assertThat(low).isBetween(0.72, 0.82);
  }

  @Test
  void afterARegimeChangeWeightsMoveToTheBetterMemberAndCoverageRecovers() {
    List<Model> members = List.of(Scripted.normal("old", 0, 1), Scripted.normal("new", 8, 1));
    FittedModel pool =
        Pool.quantileMixture(members, Weighting.named("online"))
            .withCalibration(true)
            .fit(START, ModelContext.of(4));
    SplittableRandom random = new SplittableRandom(6);
    // A share of 500 has a standard error of 0.018.
    assertThat(coverage(pool, 0, 1, 500, random)).isCloseTo(0.8, within(0.05));
    assertThat(weights(pool)[0]).isGreaterThan(0.9);
    // Neither member knows that the spread has doubled too.
    assertThat(coverage(pool, 8, 2, 10, random)).isLessThan(0.5);
    coverage(pool, 8, 2, 90, random);
    assertThat(weights(pool)[1]).isGreaterThan(0.85);
    assertThat(coverage(pool, 8, 2, 500, random)).isCloseTo(0.8, within(0.05));
  }

  private static double coverage(
      FittedModel pool, double mean, double sd, int steps, SplittableRandom random) {
    double covered = 0;
    for (int t = 0; t < steps; t++) {
      Distribution next = pool.forecast(1)[0];
      double actual = mean + sd * random.nextGaussian();
      covered += next.quantile(0.1) <= actual && actual <= next.quantile(0.9) ? 1 : 0;
      pool.update(actual);
    }
    return covered / steps;
  }

  @Test
  void calibrationMendsEachTailOfASkewedLaw() {
    FittedModel pool =
        Pool.quantileMixture(List.of(Scripted.normal("normal", 1, 1)), Weighting.equal())
            .withCalibration(true)
            .fit(START, ModelContext.of(8));
    SplittableRandom random = new SplittableRandom(8);
    double[] levels = {0.025, 0.1, 0.9, 0.975};
    double[] shares = new double[levels.length];
    for (int t = 0; t < 5000; t++) {
      double[] quantiles = pool.forecast(8)[7].quantiles(levels);
      double actual = Math.exp(0.8 * random.nextGaussian());
      for (int i = 0; i < levels.length; i++) {
        shares[i] += t >= 1000 && actual < quantiles[i] ? 1 / 4000.0 : 0;
      }
      pool.update(actual);
    }
    // Uncalibrated, the shares would be 0, 0, 0.85 and 0.91.
    assertThat(shares).containsExactly(levels, within(0.015));
  }
}
