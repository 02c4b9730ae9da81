package io.quantide.format.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.quantide.config.UsageException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ObservationReaderTest {
  private static final String PLAIN =
      "series,timestamp,value\ncafé,2019-01-01,1234.5\ncafé,2019-01-13,7\n";
  private static final List<String> CAFE = List.of("café 2019-01-01 1234.5", "café 2019-01-13 7.0");

  @ParameterizedTest
  @ValueSource(
      strings = {
        PLAIN,
        "unique_id,ds,y\r\ncafé,2019-01-01,1234.5\r\ncafé,2019-01-13,7",
        "Y , DS , Unique ID\r1234.5 , 2019-01-01 , café\r7 , 2019-01-13 , café\r",
        "series\ttimestamp\tvalue\ncafé\t2019-01-01\t1234.5\ncafé\t2019-01-13\t7\n",
        "series timestamp   value\ncafé   2019-01-01  1234.5\ncafé   2019-01-13       7\n",
        "Sales, by day\n\nSeries;Date;Value\ncafé;01.01.2019;1.234,5\n;;\ncafé;13.01.2019;7,0\n",
        "sep=;\nseries;date;value\ncafé;1/1/2019;1 234,5\ncafé;1/13/2019;7\n",
        "Date,2024-05-01\nRows,2\n\nseries,date,value,\n\"café\",\"1 Jan 2019\",\"1,234.5\",\ncafé,13 Jan 2019,7,\n",
        ",series,timestamp,value\n0,café,2019-01-01,1234.5\n1,café,2019-01-13,7\n",
        "café,2019-01-01,1234.5\ncafé,2019-01-13,7\n",
        "store,day,sales\ncafé,20190101,1234.5\ncafé,20190113,7\n",
        "series,year,month,day,value\ncafé,2019,1,1,1234.5\ncafé,2019,1,13,7\n",
        "series,ts,value\ncafé,1546300800,1234.5\ncafé,1547337600000,7\n",
        "series,date,value\ncafé,43466,1234.5\ncafé,43478,7\n",
        "series,date,value\ncafé,2019-01-01,1234.5\nseries,date,value\ncafé,2019-01-13,7\n",
        "series,date,value,note\ncafé,2019-01-01,1234.5,\"two\nlines\"\ncafé,2019-01-13,7,5\" wide\n",
        "name,2019-01-01,2019-01-07,2019-01-13\ncafé,1234.5,,7\n",
        "{\"series\":\"café\",\"timestamp\":\"2019-01-01\",\"value\":1234.5}\n\n{\"value\":\"7\",\"series\":\"café\",\"timestamp\":\"2019-01-13\"}",
        "[\n {\"unique_id\":\"café\",\n\"ds\":1546300800,\"y\":1234.5},\n {\"unique_id\":\"café\",\"ds\":1547337600,\"y\":7},\n]",
        "{\"schema\":{\"type\":\"struct\"},\"payload\":{\"series\":\"café\",\"time\":\"2019-01-01\",\"value\":1234.5}}\n{\"series\":\"café\",\"time\":\"2019-01-13\",\"value\":7}"
      })
  void everyFormGivesTheSameObservations(String text) {
    Read read = Read.of(text);
    assertThat(read.observations).isEqualTo(CAFE);
    assertThat(read.rejects).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void encodingsAreToldApart(Charset charset, boolean marked) {
    byte[] bytes = ((marked ? "\ufeff" : "") + PLAIN).getBytes(charset);
    assertThat(Read.of(bytes, Map.of()).observations).isEqualTo(CAFE);
  }

  @Test
  void anotherCodePageMustBeNamed() {
    byte[] bytes = PLAIN.replace("café", "продажи").getBytes(Charset.forName("windows-1251"));
    assertThatThrownBy(() -> Read.of(bytes, Map.of())).hasMessageContaining("--encoding");
    assertThat(Read.of(bytes, Map.of("input.encoding", "windows-1251")).observations)
        .allMatch(each -> each.startsWith("продажи "));
  }

  @Test
  void gzipIsReadUnlessItIsCutShortOrExplodes() throws IOException {
    byte[] bytes = gzip(PLAIN);
    assertThat(Read.of(bytes, Map.of()).observations).isEqualTo(CAFE);
    assertThatThrownBy(() -> Read.of(Arrays.copyOf(bytes, bytes.length - 12), Map.of()))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("cannot read");
    byte[] bomb = gzip(PLAIN + "\n".repeat(1_000_000));
    assertThatThrownBy(() -> Read.of(bomb, Map.of())).hasMessageContaining("hundredfold");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          date,amount~2019-01,1~2019-02,2 => sales 2019-01-01 1.0~sales 2019-02-01 2.0
          Jahr;Umsatz~2018;1,5~2019;2 => sales 2018-01-01 1.5~sales 2019-01-01 2.0
          Monat;Umsatz~01.2019;1~02.2019;2 => sales 2019-01-01 1.0~sales 2019-02-01 2.0
          year,quarter,gdp~2019,Q1,1~2019,2,2 => sales 2019-01-01 1.0~sales 2019-04-01 2.0
          date,time,load~2019-01-01,10:30,1 => sales 2019-01-01T10:30 1.0
          date,hour,load~2019-01-01,7,1 => sales 2019-01-01T07:00 1.0
          id,date,amount,remark~1,2019-01-01,1,~2,2019-01-02,2, => sales 2019-01-01 1.0~sales 2019-01-02 2.0
          date,weekday,amount~2019-01-01,Tue,1~2019-01-02,Wed,2 => sales 2019-01-01 1.0~sales 2019-01-02 2.0
          date,year,month,amount~2019-01-01,2019,1,5 => sales 2019-01-01 5.0
          date,a,b~2019-01-01,1,~2019-01-02,NA,2 => a 2019-01-01 1.0~a 2019-01-02 NaN~b 2019-01-02 2.0
          date,2001,2002,2003~2019-01-01,1,2,3 => 2001 2019-01-01 1.0~2002 2019-01-01 2.0~2003 2019-01-01 3.0
          country,2017,2018,2019~NO,1,2,3 => NO 2017-01-01 1.0~NO 2018-01-01 2.0~NO 2019-01-01 3.0
          date,region,amount~2019-01-01,n,1~2019-01-01,s,2 => n 2019-01-01 1.0~s 2019-01-01 2.0
          date,store,item,sales~2019-01-01,1,7,5~2019-01-01,2,7,6 => 1/7 2019-01-01 5.0~2/7 2019-01-01 6.0
          date,host,cpu,ram~2019-01-01,h,1,2 => h/cpu 2019-01-01 1.0~h/ram 2019-01-01 2.0
          date,value~2019-01-01,"1,234"~2019-01-02,987 => sales 2019-01-01 1234.0~sales 2019-01-02 987.0
          date;value~2019-01-01;1,234 => sales 2019-01-01 1.234
          date;value~2019-01-01;1.234~2019-01-02;1.5 => sales 2019-01-01 1.234~sales 2019-01-02 1.5
          {"t":"2019-01-01","y":1.234}~{"t":"2019-01-02","y":"1,5"} => sales 2019-01-01 1.234~sales 2019-01-02 1.5
          """)
  void layoutsAreWorkedOut(String text, String expected) {
    Read read = Read.of(text.replace('~', '\n'));
    assertThat(read.observations).containsExactly(expected.split("~", -1));
    assertThat(read.rejects).isEmpty();
  }

  @Test
  void settingsNameTheColumns() {
    Map<String, String> names =
        Map.of("input.series", "tags.dc,tags.host", "input.timestamp", "At", "input.value", "cpu");
    String json =
        "{\"tags\":{\"dc\":\"eu\",\"host\":\"a\"},\"at\":\"2019-01-01\",\"cpu\":1,\"value\":2}";
    assertThat(Read.of(json, names).observations).containsExactly("eu/a 2019-01-01 1.0");
    assertThatThrownBy(() -> Read.of(PLAIN, names))
        .hasMessageContaining("no column 'tags.dc'; it has 'series'");
  }

  @Test
  void eventsNeedNoValuesToBeCounted() {
    assertThat(Read.of("time\n2019-01-01T10:00\n", Map.of("aggregate", "count")).observations)
        .containsExactly("sales 2019-01-01T10:00 1.0");
  }

  @Test
  void aRowFarDownSettlesTheRowsAbove() {
    String text = "date;value\n" + "01/02/2019;1.234\n".repeat(1000) + "13/02/2019;0,5\n";
    assertThat(Read.of(text).observations).startsWith("sales 2019-02-01 1234.0").hasSize(1001);
  }

  @Test
  void aSeriesFarDownIsFoundInAColumnOfAnyName() {
    String rows =
        IntStream.range(0, 500)
            .mapToObj(i -> LocalDate.ofEpochDay(i) + ",X,1\n")
            .collect(Collectors.joining());
    Read read = Read.of("date,branch,amount\n" + rows + rows.replace('X', 'Y'));
    assertThat(read.observations).contains("X 1970-01-01 1.0", "Y 1970-01-01 1.0");
  }

  @Test
  void manySensorsThatTakeTurnsAreNotRowNumbers() {
    String rows =
        IntStream.range(0, 1000)
            .mapToObj(i -> i % 500 + "," + (1546300800 + 60 * i) + ",1\n")
            .collect(Collectors.joining());
    assertThat(Read.of("id,ts,load\n" + rows).observations)
        .startsWith("0 2019-01-01 1.0", "1 2019-01-01T00:01 1.0");
  }

  @Test
  void aColumnThatIsPassedOverIsNamed() {
    Read read = Read.of("date,store,sales,target\n2019-01-01,a,1,2\n");
    assertThat(read.notes).singleElement().asString().contains("not using 'sales'");
  }

  @Test
  void idsThatLookTheSameAreTheSame() {
    Read read = Read.of("series,date,value\ncafe\u0301\u00a0nord,2019-01-01,1\n");
    assertThat(read.observations).containsExactly("café nord 2019-01-01 1.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          date,value~01/02/2019,1~01/03/2019,2 => line 2: '01/02/2019' could be 2019-02-01 or 2019-01-02; pass --day-first
          date;value~2019-01-01;1.234 => line 2: '1.234' could have a decimal mark or a thousands separator; pass --decimal
          a,b~u,1~v,2 => --timestamp-column
          date,colour~2019-01-01,red => --value-column
          date,a,a~2019-01-01,1,2 => two columns 'a'
          series,timestamp,value => no rows of data
          [{"t":1,"y":1},~{"t" => line 2: not valid JSON
          PAR1 => Parquet
          """)
  void aFileThatCannotBeTrustedIsRefusedWithTheRemedy(String text, String message) {
    assertThatThrownBy(() -> Read.of(text.replace('~', '\n')))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          café,2019-01-05,NaN => 3 bad-value 'NaN' is not a finite number
          café,2019-01-05,1,234.5 => 3 unreadable the row has 4 cells for 3 columns
          café,2019-01-05 => 3 bad-value the row has no 'value'
          "café,2019-01-05,1 => 3 unreadable a quote is not closed
          café,2019-02-30,1 => 3 bad-timestamp '2019-02-30'
          Total,,1241.5 => 3 bad-timestamp the row has no timestamp
          ,2019-01-05,1 => 3 bad-series
          """)
  void aBadRowCostsOnlyItself(String row, String reject) {
    Read read = Read.of(PLAIN.replace(".5\n", ".5\n" + row + "\n"));
    assertThat(read.observations).isEqualTo(CAFE);
    assertThat(read.rejects).singleElement().asString().startsWith(reject);
  }

  @Test
  void aBadJsonLineCostsOnlyItself() {
    String good = "{\"timestamp\":\"2019-01-01\",\"value\":1}\n";
    Read read =
        Read.of(
            String.join(
                "\n",
                good + "{\"timestamp\":",
                "{\"a\":".repeat(100),
                "{\"a\":\"" + "x".repeat(2 << 20) + "\"}",
                "{\"timestamp\":\"2019-01-01\"}",
                "{\"timestamp\":\"2019-01-01\",\"value\":1,\"value\":2}",
                good.replace(":1}", ":null}")));
    assertThat(read.observations).containsExactly("sales 2019-01-01 1.0", "sales 2019-01-01 NaN");
    assertThat(read.rejects)
        .map(reject -> reject.substring(0, reject.indexOf(' ', 2)))
        .containsExactly(
            "2 unreadable", "3 unreadable", "4 too-large", "5 bad-value", "6 unreadable");
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
