package io.quantide.format.file;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.quantide.config.Settings;
import io.quantide.config.UsageException;
import io.quantide.engine.Input.Observation;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeriesTableTest {
  private static final List<String> IDS = List.of("10", "a b", "a,b", "a;\"b\"", "é|😀");

  @Property(tries = 150, seed = "21")
  void anyStyleAndOrderGivesTheSameTable(@ForAll long seed) {
    Random random = new Random(seed);
    String delimiter = pick(random, ",", ";", "\t", "|");
    DateTimeFormatter dates =
        DateTimeFormatter.ofPattern(
            pick(
                random,
                "uuuu-MM-dd",
                "dd/MM/uuuu",
                "M/d/uu",
                "d.M.uuuu",
                "MMM d, uuuu",
                "uuuuMMdd"),
            Locale.US);
    Locale numbers = pick(random, Locale.US, Locale.GERMANY, Locale.FRANCE);
    String digits = pick(random, "%.2f", "%,.2f");
    List<Integer> columns = new ArrayList<>(List.of(0, 1, 2));
    Collections.shuffle(columns, random);

    List<String> expected = new ArrayList<>();
    List<String> rows = new ArrayList<>();
    for (String id : IDS.subList(random.nextInt(IDS.size()), IDS.size())) {
      LocalDate start = LocalDate.of(1960, 1, 1).plusDays(random.nextInt(30_000));
      for (LocalDate day : start.datesUntil(start.plusDays(20 + random.nextInt(50))).toList()) {
        double value = (random.nextInt(2_000_000) - 1_000_000) / 100.0;
        expected.add(id + " " + day.toEpochDay() * 86_400_000 + " " + value);
        rows.add(
            row(columns, delimiter, id, dates.format(day), String.format(numbers, digits, value)));
      }
    }
    Collections.shuffle(rows, random);
    rows.add(
        0,
        row(
            columns,
            delimiter,
            pick(random, "series", "Unique_ID"),
            pick(random, "ds", "DATE"),
            pick(random, "y", "Value")));
    rows.add(0, pick(random, "", "Sales, by day; all stores"));
    String text = String.join(pick(random, "\n", "\r\n", "\r", "\n\n"), rows);

    assertThat(contents(read(text.getBytes(pick(random, UTF_8, UTF_16)), Map.of())))
        .isEqualTo(expected);
  }

  @Property(tries = 500, seed = "22")
  void aDamagedFileIsReadOrRefusedWithAReason(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] bytes =
        pick(
                random,
                "series,date,value\n\"a\",13/01/2019,\"1,234.5\"\nb,14/01/2019 10:00,2\n",
                "name;2017;2018;2019\na;1,5;2;3\n",
                "year,month,a,b\n2019,1,1,2\n2019,2,3,4\n",
                "{\"series\":\"a\",\"ts\":1546300800,\"value\":1}\n{\"series\":\"a\",\"ts\":1546387200,\"value\":2}\n",
                "[{\"t\":\"2019\",\"a\":1,\"b\":{\"c\":2}}]")
            .getBytes(UTF_8);
    byte[] noise = "\"\n\r,;{}[]:. -e0\0é".getBytes(UTF_8);
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      bytes[random.nextInt(bytes.length)] = noise[random.nextInt(noise.length)];
    }
    try {
      assertThat(contents(read(bytes, Map.of()))).noneMatch(row -> row.endsWith("Infinity"));
    } catch (UsageException e) {
      assertThat(e).hasMessageContaining("sales.csv");
    }
  }

  @Test
  void ofTwoRowsForOneTimeTheLaterStaysLater() {
    SeriesTable table =
        read("date,value\n2019-02-01,1\n2019-01-01,2\n2019-02-01,3\n".getBytes(UTF_8), Map.of());
    assertThat(table.observations(0))
        .map(each -> SeriesTable.line(each.source()))
        .containsExactly(3L, 2L, 4L);
  }

  /** The values count up in the order in which the readings were taken. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "01:30,0 02:00,1 02:30,2 02:00,3 02:30,4 03:00,5",
        "03:00,5 02:30,4 02:00,3 02:30,2 02:00,1 01:30,0",
        "01:30,0 02:00,1 02:00,3 02:30,2 02:30,4 03:00,5",
        "01:55,0 02:20,1 02:50,2 02:10,3 02:40,4 03:05,5"
      })
  void theHourThatRepeatsKeepsItsTrueOrder(String rows) {
    String text = "time,value" + (" " + rows).replace(" ", "\n2019-10-27 ");
    SeriesTable table = read(text.getBytes(UTF_8), Map.of("zone", "Europe/Paris"));
    assertThat(table.observations(0))
        .map(Observation::value)
        .containsExactly(0.0, 1.0, 2.0, 3.0, 4.0, 5.0);
  }

  @Test
  void manySeriesAreKeptApart() {
    String rows =
        IntStream.range(0, 10_000)
            .mapToObj(i -> "s" + i % 5000 + "," + (2000 + i / 5000) + "," + i % 5000)
            .collect(Collectors.joining("\n"));
    SeriesTable table = read(("series,year,value\n" + rows).getBytes(UTF_8), Map.of());
    assertThat(table.size()).isEqualTo(5000);
    for (int i = 0; i < table.size(); i++) {
      double number = Double.parseDouble(table.id(i).substring(1));
      assertThat(table.observations(i)).map(Observation::value).containsExactly(number, number);
    }
  }

  private static SeriesTable read(byte[] bytes, Map<String, ?> settings) {
    return SeriesTable.read(Source.of("sales.csv", bytes), Settings.of(settings), new Read());
  }

  private static List<String> contents(SeriesTable table) {
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < table.size(); i++) {
      for (Observation each : table.observations(i)) {
        rows.add(table.id(i) + " " + each.timestamp().millis() + " " + each.value());
      }
    }
    return rows;
  }

  private static String row(List<Integer> columns, String delimiter, String... cells) {
    return columns.stream()
        .map(column -> cells[column])
        .map(
            cell ->
                cell.contains(delimiter) || cell.contains("\"")
                    ? '"' + cell.replace("\"", "\"\"") + '"'
                    : cell)
        .collect(Collectors.joining(delimiter));
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
