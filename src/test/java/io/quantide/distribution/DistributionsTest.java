package io.quantide.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;

class DistributionsTest {
  private static final double NONE = Double.POSITIVE_INFINITY;

  @Test
  void theGaussianAgreesWithTheErrorFunctionFarIntoItsTail() {
    for (double z = -37; z < 8; z += 0.037) {
      assertThat(Gaussian.cdf(z))
          .isCloseTo(Erf.erfc(-z / Math.sqrt(2)) / 2, withinPercentage(1e-10));
      if (z < 2) {
        assertThat(Gaussian.quantile(Gaussian.cdf(z))).isCloseTo(z, within(1e-13));
      }
    }
    assertThat(Gaussian.quantile(0.975)).isCloseTo(1.959963984540054, within(1e-15));
    assertThat(Gaussian.quantile(0)).isEqualTo(-NONE);
  }

  @Test
  void aStandardGridOfANormalScoresAlmostAsItDoes() {
    Normal normal = new Normal(10, 2);
    QuantileGrid grid = QuantileGrid.of(normal);
    assertThat(grid.mean()).isCloseTo(10, within(1e-12));
    // Chords lie outside the curved quantile function, which widens the grid a little.
    assertThat(grid.variance()).isCloseTo(4, withinPercentage(4));
    assertThat(grid.crps(11)).isCloseTo(normal.crps(11), withinPercentage(1));
  }

  @Test
  void threeQuantilesImplyTailsNearTheNormals() {
    Levels levels = Levels.of(0.1, 0.5, 0.9);
    QuantileGrid grid = new QuantileGrid(levels, levels.quantilesOf(new Normal(0, 1)));
    assertThat(grid.quantile(0.975)).isCloseTo(1.96, within(0.05));
  }

  @Test
  void tiedQuantilesAreAnAtomAndALoneOneIsAPoint() {
    QuantileGrid grid = new QuantileGrid(Levels.of(0.1, 0.6, 0.9), new double[] {0, 0, 5});
    assertThat(grid.cdfBelow(0)).isZero();
    assertThat(grid.cdf(0)).isEqualTo(0.6);
    assertThat(new QuantileGrid(Levels.of(0.5), new double[] {3}).crps(1)).isEqualTo(2);
  }

  @Test
  void aFlooredNormalHasTheMeanOfTheFlooredLaw() {
    Distribution floored = Distributions.bounded(new Normal(0, 1), 0, NONE);
    assertThat(floored.mean()).isCloseTo(1 / Math.sqrt(2 * Math.PI), within(1e-15));
    assertThat(floored.cdf(0)).isEqualTo(0.5);
    assertThat(Distributions.bounded(new Normal(-50, 1), 0, NONE)).isEqualTo(new Normal(0, 0));
  }

  @Test
  void countsStayWholeWhenBoundedOrMixed() {
    Counts counts = Counts.of(0.1, 0.2, 0.3, 0.4);
    assertThat(counts.quantiles(new double[] {0.1, 0.3, 0.31})).containsExactly(0, 1, 2);
    assertThat(Distributions.bounded(counts, 0.5, 2.5).quantiles(new double[] {0.05, 0.95}))
        .containsExactly(1, 2);
    assertThat(Mixture.of(new double[] {1, 1}, new Distribution[] {counts, Counts.of(1)}))
        .isInstanceOf(Counts.class);
  }

  @Test
  void aMixtureFindsAtomsAndIgnoresAnExplodedPartOfNoWeight() {
    Distribution[] parts = {new Normal(0.3, 0), new Normal(0, 1), new Normal(Double.NaN, 1)};
    assertThat(Mixture.of(new double[] {1, 1, 0}, parts).quantile(0.5)).isEqualTo(0.3);
  }

  @Test
  void aMixtureWithAnExplodedPartHasNoFiniteMeanAndDoesNotThrow() {
    for (Normal exploded : new Normal[] {new Normal(Double.NaN, 1), new Normal(0, NONE)}) {
      Distribution mixture =
          Mixture.of(new double[] {1, 1}, new Distribution[] {new Normal(0, 1), exploded});
      assertThat(Levels.STANDARD.quantilesOf(mixture)).hasSize(19);
      assertThat(Double.isFinite(mixture.variance())).isFalse();
    }
  }

  @Test
  void badArgumentsAreNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Levels.of(0.5, 0.5))
        .withMessageContaining("[0.5, 0.5]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Levels.of(80, 95))
        .withMessageContaining("between 0 and 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new QuantileGrid(Levels.of(0.1, 0.9), new double[] {2, 1}))
        .withMessageContaining("[2.0, 1.0]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Sample.of(1, Double.NaN))
        .withMessageContaining("finite");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Counts.of(1, -1))
        .withMessageContaining("not negative");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Normal(0, -1))
        .withMessageContaining("-1.0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Distributions.bounded(new Normal(0, 1), 2, 1))
        .withMessageContaining("lower bound 2.0");
  }
}
