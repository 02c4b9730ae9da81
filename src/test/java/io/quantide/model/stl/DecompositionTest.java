package io.quantide.model.stl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.quantide.testing.Reference;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecompositionTest {
  /**
   * In the fifth round of the robust case, and no other, R's weights imply this median of the
   * remainders, whose true median is 3.5765. Without copying that slip we end up to 0.03 from R.
   */
  private static final double MEDIAN_IN_ROUND_FIVE = 3.39811238279;

  private static double wave(int t, int period) {
    return Math.sin(2 * Math.PI * t / period);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void reproducesR(int index) {
    JsonNode expected = Reference.read("stl").path("cases").get(index);
    String series = expected.path("series").asText();
    int period = Reference.season(series);
    int window = expected.path("windows").path("s").asInt();
    Filled history = new Filled(Reference.values(series));

    Decomposition parts = new Decomposition(history, new int[] {period}, new int[] {window}, true);
    for (int round = 0; round <= expected.path("outer").asInt(); round++) {
      if (round > 0) {
        parts.reweight(round == 5 ? MEDIAN_IN_ROUND_FIVE : history.medianSize(parts.remainder()));
      }
      parts.iterate(expected.path("inner").asInt(), 0);
    }

    assertThat(SeasonSmoother.trendWindow(period, window))
        .isEqualTo(expected.path("windows").path("t").asInt());
    // The reference has twelve significant digits.
    assertThat(parts.seasonal[0])
        .containsExactly(Reference.doubles(expected.path("seasonal")), within(1e-7));
    assertThat(Arrays.stream(parts.trend).map(y -> y + history.origin).toArray())
        .containsExactly(Reference.doubles(expected.path("trend")), within(1e-7));
  }

  /** From R 4.2.2: {@code stl(AirPassengers, s.window = 11)}, which interpolates by default. */
  @Test
  void interpolatesAsRDoes() {
    Filled history = new Filled(Reference.values("air"));
    Decomposition parts = new Decomposition(history, new int[] {12}, new int[] {11}).iterate(2, 0);
    assertThat(Arrays.copyOf(parts.seasonal[0], 3))
        .containsExactly(new double[] {-16.977074086, -17.177633337, 7.520942226}, within(1e-8));
  }

  /** From R 4.2.2, with {@code s.window = 7, inner = 1, outer = 4} and every jump 1. */
  @Test
  void weightsOutliersAsRDoes() {
    Filled history = new Filled(Reference.values("air"));
    Decomposition parts =
        new Decomposition(history, new int[] {12}, new int[] {7}, true).iterate(1, 4);
    assertThat(Arrays.copyOfRange(parts.seasonal[0], 141, 144))
        .containsExactly(new double[] {-29.963344373, -75.810212917, -39.514191616}, within(1e-8));
  }

  @Test
  void separatesTwoSeasonsAcrossGaps() {
    double[] values = new double[1200];
    Arrays.setAll(values, t -> 0.01 * t + 5 * wave(t, 24) + 3 * wave(t, 168));
    Arrays.fill(values, 500, 560, Double.NaN);

    Decomposition parts =
        new Decomposition(new Filled(values), new int[] {24, 168}, new int[] {11, 15})
            .iterate(6, 0);

    for (int t = 0; t < values.length; t++) {
      assertThat(parts.seasonal[0][t]).isCloseTo(5 * wave(t, 24), within(0.15));
      assertThat(parts.seasonal[1][t]).isCloseTo(3 * wave(t, 168), within(0.15));
    }
  }

  /** From R 4.2.2: {@code stl(x, s.window = 11)}. */
  @ParameterizedTest
  @CsvSource({"air, 0.9406725", "gas, 0.9830948"})
  void strengthIsRs(String series, double expected) {
    assertThat(Seasonality.strength(Reference.values(series), Reference.season(series)))
        .isCloseTo(expected, within(1e-6));
  }

  @Test
  void strengthIsLowWithoutASeason() {
    double[] noise = new SplittableRandom(1).doubles(240).toArray();
    assertThat(Seasonality.strength(noise, 12)).isLessThan(0.3);
    assertThat(Seasonality.strength(noise, 120)).isZero();
    assertThat(Seasonality.strength(new double[60], 12)).isZero();
    assertThat(Seasonality.strength(new double[0], 12)).isZero();
    assertThat(Seasonality.strength(IntStream.range(0, 60).asDoubleStream().toArray(), 12))
        .isZero();
  }
}
