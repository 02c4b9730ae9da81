package io.quantide.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.quantide.config.InputKeys.Decimal;
import io.quantide.config.UsageException;
import java.math.BigDecimal;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
  private static final Numbers AUTO = new Numbers(Decimal.AUTO);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          1.234 | 1.234
          +.5 | 0.5
          -1.5E-3 | -0.0015
          12,5 | 12.5
          0,125 | 0.125
          1,234.5 | 1234.5
          1,234,567 | 1234567
          12,34,567.5 | 1234567.5
          1.234,5 | 1234.5
          1.234.567 | 1234567
          1 234,5 | 1234.5
          1'234.5 | 1234.5
          -$1,234.50 | -1234.5
          12,50 € | 12.5
          (1,234.5) | -1234.5
          −7 | -7
          12% | 12
          １２．５ | 12.5
          """)
  void readsWrittenNumbers(String text, double expected) {
    assertThat(AUTO.parse(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " ", "null", "NULL", "NA", "n/a", "#N/A", "-", "."})
  void readsMissingValues(String text) {
    assertThat(AUTO.parse(text)).isNaN();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "NaN",
        "-inf",
        "Infinity",
        "1e999",
        "0x10",
        "1d",
        "1.2.3",
        "1,2,3",
        "--1",
        "10²",
        "1 2",
        "#DIV/0!"
      })
  void refusesWhatIsNoFiniteNumber(String text) {
    assertThatThrownBy(() -> AUTO.parse(text))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(text);
  }

  @Test
  void anAmbiguousCommaNeedsTheSetting() {
    assertThatThrownBy(() -> AUTO.parse("1,234")).hasMessageContaining("--decimal");
    assertThat(new Numbers(Decimal.POINT).parse("1,234")).isEqualTo(1234);
    assertThat(new Numbers(Decimal.COMMA).parse("1,234")).isEqualTo(1.234);
    assertThatThrownBy(() -> new Numbers(Decimal.COMMA).parse("1.5"))
        .hasMessageContaining("input.decimal");
  }

  @Property(tries = 1000, seed = "5")
  void theFastPathRoundsAsTheJdkDoes(@ForAll long digits, @ForAll @IntRange(max = 20) int scale) {
    String text = BigDecimal.valueOf(digits, scale).toPlainString();
    assertThat(AUTO.parse(text)).isEqualTo(Double.parseDouble(text));
  }
}
