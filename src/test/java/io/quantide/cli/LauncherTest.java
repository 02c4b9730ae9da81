package io.quantide.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.quantide.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the launcher in a checkout whose Maven and Java only record how they are called. */
class LauncherTest {
  @TempDir Path folder;
  private Path checkout;
  private Path tools;

  @BeforeEach
  void makeCheckout() throws IOException {
    Shared.program("bash");
    checkout = Files.createDirectories(folder.toRealPath().resolve("my checkout"));
    tools = Files.createDirectories(folder.resolve("tools"));
    Files.createDirectories(checkout.resolve("src/main"));
    Files.createFile(checkout.resolve("pom.xml"));
    script(
        Files.createDirectories(checkout.resolve("bin")).resolve("quantide"),
        Files.readString(Path.of("bin/quantide")));
    Files.createSymbolicLink(tools.resolve("quantide"), Path.of("../my checkout/bin/quantide"));
    script(
        tools.resolve("mvn"),
        "#!/bin/sh\necho noise; echo built >> builds; sleep 0.2; : > target/quantide.jar; [ ! -f broken ]\n");
    script(tools.resolve("java"), "#!/bin/sh\necho $$; printf '%s\\n' \"$@\"\n");
  }

  @Test
  void buildsOnceForTwoStartsAndBecomesTheJvm() throws Exception {
    for (Process process : List.of(start("forecast", "a b.csv"), start("forecast", "a b.csv"))) {
      assertThat(output(process))
          .startsWith(Long.toString(process.pid()))
          .doesNotContain("noise")
          .endsWith(
              "-Xmx1g",
              "-Dx=*",
              "-jar",
              checkout.resolve("target/quantide.jar").toString(),
              "forecast",
              "a b.csv");
    }
    assertThat(builds()).isEqualTo(1);
  }

  @Test
  void buildsAgainOnlyWhenSourcesAreNewer() throws Exception {
    output(start("serve"));
    assertThat(output(start("serve")))
        .contains("-XX:+ExitOnOutOfMemoryError")
        .doesNotContain("-XX:+UseSerialGC");
    assertThat(builds()).isEqualTo(1);
    Files.setLastModifiedTime(checkout.resolve("target/quantide.jar"), FileTime.fromMillis(0));
    output(start("serve"));
    assertThat(builds()).isEqualTo(2);
  }

  @Test
  void onlyASmallFileGoesWithoutTheOptimisingCompiler() throws Exception {
    String quick = "-XX:TieredStopAtLevel=1";
    Files.write(folder.resolve("small"), new byte[100]);
    Files.write(folder.resolve("large"), new byte[1 << 20]);
    assertThat(output(start("forecast", "small"))).contains(quick);
    assertThat(output(start("forecast", "--config", "small", "large"))).doesNotContain(quick);
  }

  @Test
  void aFailedOrKilledBuildLeavesNothingThatIsTrusted() throws Exception {
    Files.createFile(checkout.resolve("broken"));
    Process failed = start("forecast");
    assertThat(failed.waitFor()).isEqualTo(1);
    assertThat(checkout.resolve("target")).isEmptyDirectory();

    Files.move(checkout.resolve("broken"), checkout.resolve("target/quantide.jar"));
    Files.createSymbolicLink(
        checkout.resolve("target/quantide.lock"), Path.of(Long.toString(failed.pid())));
    output(start("forecast"));
    assertThat(builds()).isEqualTo(2);
  }

  private Process start(String... args) throws IOException {
    List<String> command = new ArrayList<>(List.of(tools.resolve("quantide").toString()));
    command.addAll(List.of(args));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().remove("JAVA_HOME");
    builder.environment().put("JAVA_OPTS", "-Xmx1g -Dx=*");
    builder.environment().merge("PATH", tools.toString(), (rest, first) -> first + ":" + rest);
    return builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
  }

  private static List<String> output(Process process) throws Exception {
    List<String> lines =
        new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
    assertThat(process.waitFor()).isZero();
    return lines;
  }

  private int builds() throws IOException {
    return Files.readAllLines(checkout.resolve("builds")).size();
  }

  private static void script(Path file, String text) throws IOException {
    assertThat(Files.writeString(file, text).toFile().setExecutable(true)).isTrue();
  }
}
