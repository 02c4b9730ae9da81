package io.quantide.cli;

import static io.quantide.cli.Invocation.HEADER;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  private static final String LINE = HEADER + Invocation.monthly("a", 30, i -> i);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          forcast - | Did you mean 'forecast'?
          forecast | See 'quantide forecast --help'
          forecast - --horizn 3 | Did you mean '--horizon'?
          forecast - --horizon 0 | from 1 to 1000, not '0'
          forecast - --format xml | 'xml'
          forecast - --set horizon | KEY=VALUE
          forecast - --set horizn=3 | the nearest is 'horizon'
          forecast - --model etz | Did you mean 'ets'?
          forecast - --path sum | total(6)
          forecast - --config absent.yaml | cannot read absent.yaml: no such file
          forecast absent.csv | cannot read absent.csv: no such file
          forecast . | is a folder
          forecast - --forecasts absent/out.csv | there is no folder
          forecast - --day-first --month-first | not both
          forecast - --set a=b password=hunter2 | password=...
          backtest - --origins 0 | --origins takes a number
          """)
  void badUsageGetsOneLineAndExitCode2(String command, String message) {
    Invocation run = Invocation.of(LINE, command);
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).startsWith("quantide: ").contains(message).hasLineCount(1);
  }

  @Test
  void helpAndVersionAreResults() {
    assertThat(Invocation.of("", "--help").out())
        .contains("demo", "serve", "load", "forecast", "backtest");
    assertThat(Invocation.of("", "backtest --help").out()).contains("--origins");
    assertThat(Invocation.of("", "--version").out()).startsWith("quantide ").hasLineCount(1);
  }

  @Test
  void eachSourceOfSettingsOutranksTheOneBefore() throws IOException {
    Path config = Files.writeString(folder.resolve("c.yaml"), "model: naive\nhorizon: 1\n");
    Map<String, String> file = Map.of("QUANTIDE_CONFIG", config.toString());
    Map<String, String> variable = Map.of("QUANTIDE_HORIZON", "2");
    assertThat(steps(file, "")).isEqualTo(1);
    assertThat(steps(variable, "", "--config", config)).isEqualTo(2);
    assertThat(steps(variable, " --set horizon=3", "--config", config)).isEqualTo(3);
    assertThat(steps(variable, " --horizon 4 --set horizon=3", "--config", config)).isEqualTo(4);
    assertThat(steps(file, " --horizon 4 --set series[a*].horizon=5")).isEqualTo(5);
  }

  @Test
  void anInputIsNeverOverwritten() throws IOException {
    Path input = Files.writeString(folder.resolve("a.csv"), LINE);
    assertThat(Invocation.of("", "forecast", input, "--forecasts", input).err())
        .contains("already uses that file");
    assertThat(input).hasContent(LINE);
  }

  private static int steps(Map<String, String> environment, String flags, Object... more) {
    return Invocation.rows(
            Invocation.in(environment, LINE, "forecast - --format csv" + flags, more).out())
        .size();
  }
}
