package io.quantide.format;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SafeTextTest {
  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", " =1"})
  void aFormulaBecomesText(String text) {
    assertThat(SafeText.csv(text)).isEqualTo("'" + text);
    assertThat(SafeText.unguard(SafeText.csv(text))).isEqualTo(text);
  }

  @Test
  void aCellIsQuotedWhereItCouldSplit() {
    assertThat(SafeText.csv("mixture(a,b)")).isEqualTo("\"mixture(a,b)\"");
    assertThat(SafeText.csv("a;\"b\"")).isEqualTo("\"a;\"\"b\"\"\"");
    assertThat(SafeText.csv("café/1")).isEqualTo("café/1");
  }

  @Test
  void controlCharactersAreSpelledOut() {
    String text = "a" + (char) 0x1b + "[2J" + (char) 0x9b + (char) 0x202e + "\n";
    assertThat(SafeText.terminal(text)).isEqualTo("a\\u001b[2J\\u009b\\u202e\\u000a");
    assertThat(SafeText.quote("x".repeat(1000))).hasSize(65).endsWith("...'");
  }

  @Test
  void anIdIsAnyPrintableTextWithinTheLimit() {
    assertThat(SeriesIds.problem("<b>café 😀</b>/=1")).isNull();
    assertThat(SeriesIds.problem("x".repeat(256))).isNull();
    assertThat(SeriesIds.problem("x".repeat(257))).contains("limit is 256");
    assertThat(SeriesIds.problem(" ")).contains("empty");
    assertThat(SeriesIds.problem("a\tb")).contains("U+0009");
    assertThat(SeriesIds.problem("😀".substring(1))).contains("unprintable");
  }
}
