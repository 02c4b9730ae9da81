package io.quantide.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.quantide.state.StateReader;
import io.quantide.state.StateWriter;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

/** What every distribution promises. Each property runs on every {@link Kind}. */
class DistributionContractTest {
  private static final String SEED = "1";
  private static final double[] LEVELS = {1e-6, 0.0004, 0.025, 0.17, 0.5, 0.62, 0.9, 0.9997};

  /** Adaptive Simpson's rule, which shares nothing with the product's own integration. */
  private static double integral(DoubleUnaryOperator f, double from, double to) {
    double width = (to - from) / 64;
    return IntStream.range(0, 64)
        .mapToDouble(i -> refine(f, from + i * width, from + (i + 1) * width, 32))
        .sum();
  }

  private static double refine(DoubleUnaryOperator f, double from, double to, int depth) {
    double middle = (from + to) / 2;
    double halves = simpson(f, from, middle) + simpson(f, middle, to);
    // Evenly spaced steps can fool the error estimate, so the first levels are always taken.
    return depth == 0 || (depth < 29 && Math.abs(halves - simpson(f, from, to)) < 1e-10)
        ? halves
        : refine(f, from, middle, depth - 1) + refine(f, middle, to, depth - 1);
  }

  private static double simpson(DoubleUnaryOperator f, double from, double to) {
    double middle = f.applyAsDouble((from + to) / 2);
    return (to - from) / 6 * (f.applyAsDouble(from) + 4 * middle + f.applyAsDouble(to));
  }

  /** The integrals of {@code below} up to x and {@code above} from x on, over all the mass. */
  private static double about(
      Distribution d, double x, DoubleUnaryOperator below, DoubleUnaryOperator above) {
    return integral(below, Math.min(x, d.quantile(1e-13)), x)
        + integral(above, x, Math.max(x, d.quantile(1 - 1e-13)));
  }

  static byte[] bytes(Distribution d) {
    StateWriter out = new StateWriter();
    DistributionCodec.write(d, out);
    return out.toBytes();
  }

  static void assertStoredExactly(Distribution compact) {
    StateReader in = new StateReader(bytes(compact));
    assertThat(DistributionCodec.read(in)).isEqualTo(compact).hasSameClassAs(compact);
    assertThat(in.hasMore()).isFalse();
  }

  @Property(tries = 25, seed = SEED)
  void crpsAgreesWithNumericalIntegration(
      @ForAll long seed, @ForAll @DoubleRange(min = -12, max = 12) double actual) {
    for (Kind kind : Kind.values()) {
      Distribution d = kind.draw(seed);
      double expected =
          about(d, actual, x -> Math.pow(d.cdf(x), 2), x -> Math.pow(1 - d.cdf(x), 2));
      // Both sides are good to about six digits; a mean over 13 levels is off in the first or
      // second.
      assertThat(d.crps(actual)).as(d::toString).isCloseTo(expected, within(1e-5 * (1 + expected)));
    }
  }

  @Property(tries = 10, seed = SEED)
  void momentsAgreeWithNumericalIntegration(@ForAll long seed) {
    for (Kind kind : Kind.values()) {
      Distribution d = kind.draw(seed);
      double mean = d.mean();
      double variance =
          about(d, mean, x -> 2 * (mean - x) * d.cdf(x), x -> 2 * (x - mean) * (1 - d.cdf(x)));
      assertThat(about(d, mean, x -> -d.cdf(x), x -> 1 - d.cdf(x)))
          .as("error in the mean of %s", d)
          .isCloseTo(0, within(1e-5 * (1 + Math.sqrt(variance))));
      assertThat(d.variance()).as(d::toString).isCloseTo(variance, within(1e-4 * (1 + variance)));
    }
  }

  @Property(tries = 50, seed = SEED)
  void quantilesInvertTheDistributionFunction(@ForAll long seed) {
    for (Kind kind : Kind.values()) {
      Distribution d = kind.draw(seed);
      double[] quantiles = d.quantiles(LEVELS);
      assertThat(quantiles)
          .isSorted()
          .isEqualTo(Arrays.stream(LEVELS).map(d::quantile).toArray())
          .isEqualTo(Levels.of(LEVELS).quantilesOf(d));
      for (int i = 0; i < LEVELS.length; i++) {
        assertThat(LEVELS[i])
            .as(d::toString)
            .isBetween(d.cdfBelow(quantiles[i]) - 1e-9, d.cdf(quantiles[i]) + 1e-9);
      }
      assertThat(d.cdf(Double.NEGATIVE_INFINITY)).isZero();
      assertThat(d.cdf(Double.POSITIVE_INFINITY)).isCloseTo(1, within(1e-15));
    }
  }

  @Property(tries = 30, seed = SEED)
  void scoresScaleWithTheUnits(@ForAll long seed, @ForAll @IntRange(min = -9, max = 12) int power) {
    double unit = Math.pow(10, power);
    for (Kind kind : Kind.values()) {
      Distribution d = kind.draw(seed);
      Distribution scaled = Distributions.affine(d, 1000 * unit, unit);
      assertThat(scaled.crps(1001 * unit) / unit)
          .as(d::toString)
          .isCloseTo(d.crps(1), within(1e-8));
      assertThat(scaled.mean() / unit).as(d::toString).isCloseTo(1000 + d.mean(), within(1e-8));
    }
  }

  @Property(tries = 50, seed = SEED)
  void boundingClampsEveryQuantile(@ForAll long seed) {
    for (Kind kind : Kind.values()) {
      Distribution d = kind.draw(seed);
      double[] clamped =
          Arrays.stream(d.quantiles(LEVELS)).map(q -> Math.max(-1, Math.min(2, q))).toArray();
      assertThat(Distributions.bounded(d, -1, 2).quantiles(LEVELS))
          .as(d::toString)
          .isEqualTo(clamped);
      assertThat(Distributions.bounded(d, -1e6, 1e6)).isSameAs(d);
    }
  }

  @Property(tries = 300, seed = SEED)
  void aCompactFormIsStoredExactlyAndKeepsTheStandardQuantiles(
      @ForAll long seed, @ForAll @IntRange(min = -30, max = 30) int power, @ForAll boolean offset) {
    double unit = seed % 2 == 0 ? 1 : Math.pow(10, power);
    for (Kind kind : Kind.values()) {
      Distribution d = Distributions.affine(kind.draw(seed), offset ? 1e10 * unit : 0, unit);
      Distribution compact = DistributionCodec.compact(d);
      assertStoredExactly(compact);
      double[] expected = Levels.STANDARD.quantilesOf(d);
      // Rounding is to 1e-5 of the unbounded spread at worst, or to the fifteenth digit.
      Distribution whole = d instanceof Censored censored ? censored.inner() : d;
      double allowed =
          2e-5 * (whole.quantile(0.999) - whole.quantile(0.001)) + (offset ? 5e-4 * unit : 0);
      double[] found = Levels.STANDARD.quantilesOf(compact);
      assertThat(
              IntStream.range(0, found.length)
                  .mapToDouble(i -> Math.abs(found[i] - expected[i]))
                  .max()
                  .orElseThrow())
          .as(d::toString)
          .isLessThanOrEqualTo(allowed);
    }
  }
}
