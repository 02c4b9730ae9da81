package io.quantide.model.arima;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.quantide.distribution.Distribution;
import io.quantide.model.ModelContext;
import java.io.IOException;
import java.io.InputStream;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The hard series, less a lone spike and a level shift: those are not Gaussian innovations. */
class ArimaHardSeriesTest {
  @ParameterizedTest
  @CsvSource({
    "constant,MONTHS,12",
    "zeros,MONTHS,12",
    "exact-line,MONTHS,12",
    "five-points,MONTHS,12",
    "one-season,MONTHS,12",
    "huge-units,MONTHS,12",
    "tiny-units,MONTHS,12",
    "high-offset,MONTHS,12",
    "gaps,MONTHS,12",
    "intermittent,MONTHS,12",
    "decay-then-jump,MONTHS,12",
    "dip-to-one,MONTHS,12",
    "falling-sales,MONTHS,12",
    "outage,HOURS,24",
    "weekly-52,WEEKS,52"
  })
  void forecastsFallInTheExpectedRange(String name, ChronoUnit step, int season)
      throws IOException {
    double[] limits =
        Arrays.stream(rows("expected", name).get(0))
            .skip(1)
            .mapToDouble(Double::parseDouble)
            .toArray();
    Distribution[] steps =
        Arima.auto().fit(values(name, step), ModelContext.of(12, season)).forecast(12);
    assertThat(steps[0].quantile(0.5)).isBetween(limits[0], limits[1]);
    for (Distribution each : steps) {
      assertThat(Math.max(0, each.quantile(0.025))).isGreaterThanOrEqualTo(limits[2]);
      assertThat(each.quantile(0.975)).isLessThanOrEqualTo(limits[3]);
    }
  }

  private static double[] values(String name, ChronoUnit step) throws IOException {
    List<String[]> rows = rows("series", name);
    OffsetDateTime first = OffsetDateTime.parse(rows.get(0)[1]);
    int[] positions =
        rows.stream()
            .mapToInt(row -> (int) step.between(first, OffsetDateTime.parse(row[1])))
            .toArray();
    double[] values = new double[positions[positions.length - 1] + 1];
    Arrays.fill(values, Double.NaN);
    for (int i = 0; i < positions.length; i++) {
      values[positions[i]] = Double.parseDouble(rows.get(i)[2]);
    }
    return values;
  }

  private static List<String[]> rows(String file, String name) throws IOException {
    try (InputStream in = ArimaHardSeriesTest.class.getResourceAsStream("/hard/" + file + ".csv")) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.startsWith(name + ","))
          .map(line -> line.split(",", -1))
          .toList();
    }
  }
}
