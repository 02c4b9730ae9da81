package io.quantide.distribution;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** Every kind of distribution, drawn at random with a spread of a few units. */
enum Kind {
  NORMAL(Kind::normal),
  POINT(random -> new Normal(random.nextDouble(-5, 5), 0)),
  GRID(Kind::grid),
  GRID_WITH_ATOMS(
      random ->
          new QuantileGrid(
              Levels.STANDARD, Arrays.stream(grid(random).values()).map(Math::rint).toArray())),
  COARSE_GRID(
      random ->
          QuantileGrid.rearranged(
              Levels.of(0.1, 1.0 / 3, 0.75), random.doubles(3, -4, 4).toArray())),
  SMALL_SAMPLE(random -> Sample.of(random.doubles(random.nextInt(1, 15), -4, 4).toArray())),
  LARGE_SAMPLE(
      random -> Sample.of(DoubleStream.generate(random::nextExponential).limit(300).toArray())),
  COUNTS(Kind::counts),
  WIDE_COUNTS(random -> Counts.of(random.doubles(200).toArray())),
  NORMAL_MIXTURE(random -> mix(random, normal(random), normal(random), normal(random))),
  MIXED_MIXTURE(random -> mix(random, normal(random), grid(random), counts(random))),
  COUNT_MIXTURE(random -> mix(random, counts(random), counts(random))),
  LOG_NORMAL(random -> power(random, 0)),
  BOX_COX(random -> power(random, random.nextInt(1, 41) / 20.0)),
  LOG_GRID(random -> new PowerTransform(0, 2).invert(Distributions.affine(grid(random), 0, 0.1))),
  SHIFTED(random -> Distributions.affine(power(random, 0), random.nextDouble(-5, 5), 1.5)),
  FLOORED_NORMAL(random -> Distributions.bounded(normal(random), 0, Double.POSITIVE_INFINITY)),
  BOUNDED_NORMAL(random -> bound(random, normal(random))),
  BOUNDED_GRID(random -> bound(random, grid(random))),
  BOUNDED_COUNTS(random -> bound(random, counts(random))),
  BOUNDED_MIXTURE(random -> bound(random, mix(random, normal(random), normal(random)))),
  BOUNDED_LOG_NORMAL(random -> bound(random, power(random, 0))),
  BOUNDED_STRANGER(random -> bound(random, new Logistic(random.nextDouble(-2, 2))));

  @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
  private final Function<SplittableRandom, Distribution> maker;

  Kind(Function<SplittableRandom, Distribution> maker) {
    this.maker = maker;
  }

  Distribution draw(long seed) {
    return maker.apply(new SplittableRandom(seed));
  }

  private static Normal normal(SplittableRandom random) {
    return new Normal(random.nextDouble(-3, 3), random.nextDouble(0.2, 3));
  }

  private static QuantileGrid grid(SplittableRandom random) {
    return QuantileGrid.rearranged(Levels.STANDARD, random.doubles(19, -5, 5).toArray());
  }

  private static Counts counts(SplittableRandom random) {
    return Counts.of(random.doubles(random.nextInt(1, 9), 0.01, 1).toArray());
  }

  private static Distribution mix(SplittableRandom random, Distribution... parts) {
    return Mixture.of(random.doubles(parts.length, 0.05, 1).toArray(), parts);
  }

  private static Distribution power(SplittableRandom random, double lambda) {
    return new PowerTransform(lambda, 2)
        .invert(new Normal(random.nextDouble(-0.4, 1), random.nextDouble(0.05, 1)));
  }

  private static Distribution bound(SplittableRandom random, Distribution d) {
    double lower = random.nextDouble(-6, 2);
    return Distributions.bounded(d, lower, lower + random.nextDouble(1, 12));
  }

  /** A class that the package knows nothing of. */
  record Logistic(double mean) implements Distribution {
    @Override
    public double cdf(double x) {
      return 1 / (1 + Math.exp(mean - x));
    }

    @Override
    public double cdfBelow(double x) {
      return cdf(x);
    }

    @Override
    public double quantile(double p) {
      return mean + Math.log(p / (1 - p));
    }

    @Override
    public double variance() {
      return Math.PI * Math.PI / 3;
    }

    @Override
    public double crps(double actual) {
      return actual - mean - 2 * Math.log(cdf(actual)) - 1;
    }
  }
}
