package io.quantide.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.quantide.config.Settings;
import io.quantide.config.UsageException;
import io.quantide.time.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.NumericChars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimestampsTest {
  private static final Timestamps AUTO = Timestamps.of(Settings.defaults());

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2019-01-31 | 2019-01-31T00:00
          2019-1-3 | 2019-01-03T00:00
          2019/01/31 14:30 | 2019-01-31T14:30
          2019-01-31 14:30:15.25 | 2019-01-31T14:30:15.250
          2019-01-31 14:30:15,250 | 2019-01-31T14:30:15.250
          2019-01-31T14:30 | 2019-01-31T14:30
          2019-01-31T14 | 2019-01-31T14:00
          2019-01-31 24:00 | 2019-02-01T00:00
          2019 | 2019-01-01T00:00
          201902 | 2019-02-01T00:00
          20190131 | 2019-01-31T00:00
          20190131T143015 | 2019-01-31T14:30:15
          2019-02 | 2019-02-01T00:00
          2019M02 | 2019-02-01T00:00
          2019 Feb | 2019-02-01T00:00
          February 2019 | 2019-02-01T00:00
          Feb-19 | 2019-02-01T00:00
          02/2019 | 2019-02-01T00:00
          2019 Q2 | 2019-04-01T00:00
          2019Q4 | 2019-10-01T00:00
          Q3 2019 | 2019-07-01T00:00
          2020-W01 | 2019-12-30T00:00
          2020-W53-7 | 2021-01-03T00:00
          31/01/2019 | 2019-01-31T00:00
          1/31/19 2:05 PM | 2019-01-31T14:05
          1/31/2019 12:05:00 AM | 2019-01-31T00:05
          2019-01-31 3 pm | 2019-01-31T15:00
          02.01.2019 | 2019-01-02T00:00
          31.01.2019 14.30 | 2019-01-31T14:30
          31-Jan-19 | 2019-01-31T00:00
          01JAN1999 | 1999-01-01T00:00
          Thursday, January 31st, 2019 | 2019-01-31T00:00
          3. März 2019 | 2019-03-03T00:00
          2019年1月31日 | 2019-01-31T00:00
          """)
  void readsWallClockTimes(String text, LocalDateTime expected) {
    assertThat(AUTO.parse(text)).isEqualTo(Timestamp.of(expected));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2019-01-31T14:30Z | 2019-01-31T14:30Z
          2019-01-31t14:30:00z | 2019-01-31T14:30Z
          2019-01-31 14:30:00+01 | 2019-01-31T14:30+01:00
          2019-01-31 14:30:00 -0530 | 2019-01-31T14:30-05:30
          2019-01-31 14:30:00 UTC | 2019-01-31T14:30Z
          2019-01-31 14:30:00 +0000 UTC | 2019-01-31T14:30Z
          2019-01-31 14:30 UTC+2 | 2019-01-31T14:30+02:00
          2019-07-31 14:30 CEST | 2019-07-31T14:30+02:00
          2019-07-31 14:30 Europe/Paris | 2019-07-31T14:30+02:00
          2019-07-31T14:30:00+02:00[Europe/Paris] | 2019-07-31T14:30+02:00
          20190131T143000Z | 2019-01-31T14:30Z
          Thu, 31 Jan 2019 14:30:00 GMT | 2019-01-31T14:30Z
          Thu Jan 31 14:30:00 PST 2019 | 2019-01-31T14:30-08:00
          31/Jan/2019:14:30:00 +0100 | 2019-01-31T14:30+01:00
          1548945000 | 2019-01-31T14:30Z
          1548945000.5 | 2019-01-31T14:30:00.5Z
          1548945000000 | 2019-01-31T14:30Z
          1548945000000000 | 2019-01-31T14:30Z
          1548945000000000000 | 2019-01-31T14:30Z
          1.548945E9 | 2019-01-31T14:30Z
          """)
  void readsInstants(String text, OffsetDateTime expected) {
    assertThat(AUTO.parse(text)).isEqualTo(Timestamp.of(expected));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "soon",
        "2019-02-29",
        "2019-13",
        "2019 Q5",
        "2019-W53",
        "2019-01-31T25:00:00",
        "14:30",
        "Jan 19",
        "Jan 19 10:00:00",
        "0000-01-01",
        "2019-01-31 14:30 IST",
        "2019-01-31 and later",
        "1e99"
      })
  void refusesWhatIsNoTime(String text) {
    assertThatThrownBy(() -> AUTO.parse(text)).isInstanceOf(UsageException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"01/02/2024", "1/2/24 10:00", "19-01-31"})
  void anAmbiguousDateNamesTheFlags(String text) {
    assertThatThrownBy(() -> AUTO.parse(text))
        .isInstanceOf(AmbiguousDateException.class)
        .hasMessageContaining("--day-first or --month-first");
  }

  @Test
  void theSettingsSettleOrderAndUnit() {
    Timestamps set =
        Timestamps.of(Settings.of(Map.of("input.day-first", true, "input.time-unit", "millis")));
    assertThat(set.parse("01/02/2024")).isEqualTo(AUTO.parse("2024-02-01"));
    assertThat(set.withDayFirst(false).parse("01/02/2024")).isEqualTo(AUTO.parse("2024-01-02"));
    assertThat(set.ofEpoch(2019).millis()).isEqualTo(2019);
    assertThatThrownBy(() -> set.parse("01/13/2024")).hasMessageContaining("day first");
    assertThatThrownBy(() -> set.ofEpoch(Long.MAX_VALUE)).hasMessageContaining("input.time-unit");
  }

  @Property(tries = 300, seed = "11")
  void theFastPathAgreesWithTheJdk(
      @ForAll @LongRange(min = -10_000_000_000_000L, max = 10_000_000_000_000L) long millis,
      @ForAll @IntRange(min = -48, max = 56) int quarterHours) {
    OffsetDateTime time =
        Instant.ofEpochMilli(millis).atOffset(ZoneOffset.ofTotalSeconds(900 * quarterHours));
    assertThat(IsoTimestamps.parse(DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time)))
        .isEqualTo(Timestamp.of(time));
  }

  @Property(tries = 1000, seed = "12")
  void aDamagedTimestampIsReadOrRefused(
      @ForAll @IntRange(max = 25) int at,
      @ForAll
          @NumericChars
          @Chars({'-', ':', '/', '.', ' ', 'T', 'Z', '+', 'e', 'W'})
          @StringLength(max = 6)
          String noise) {
    String valid = "2019-01-31T14:30:15+01:00";
    try {
      Timestamp time =
          AUTO.parse(valid.substring(0, at) + noise + valid.substring(Math.min(25, at + 2)));
      assertThat(Math.abs(time.millis())).isLessThan(1L << 48);
    } catch (UsageException e) {
      assertThat(e).hasMessageNotContaining("For input string");
    }
  }
}
