package io.quantide.bench;

import io.quantide.cli.Main;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Runs {@code backtest} on ten million shuffled rows in a JVM with a 1 GiB heap. Each argument is a
 * number of series to divide the rows among. The model is the baseline, since the file is the
 * subject.
 */
public final class BigFileBench {
  private static final int ROWS = 10_000_000;

  /** Shares no factor with the number of rows, so its multiples visit each row once. */
  private static final long STRIDE = 6_180_339;

  private BigFileBench() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Path file = Files.createTempFile("big", ".csv");
    try {
      for (String series : args.length > 0 ? List.of(args) : List.of("1", "1000", "1000000")) {
        write(file, Integer.parseInt(series));
        long start = System.nanoTime();
        int code = backtest(file);
        System.out.printf(
            "%s series: exit code %d after %.0f s%n",
            series, code, (System.nanoTime() - start) / 1e9);
      }
    } finally {
      Files.delete(file);
    }
  }

  private static void write(Path file, int series) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("series,timestamp,value\n");
      for (int i = 0; i < ROWS; i++) {
        long row = i * STRIDE % ROWS;
        Instant time = Instant.ofEpochSecond(1_000_000_020L + 60 * (row / series));
        out.write("store/" + row % series + "," + time + "," + random.nextInt(1000) + ".5\n");
      }
    }
  }

  private static int backtest(Path file) throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        new ArrayList<>(
            List.of(
                java,
                "-Xmx1g",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    command.addAll(List.of("backtest", file.toString(), "--model", "snaive", "--horizon", "1"));
    return new ProcessBuilder(command).inheritIO().start().waitFor();
  }
}
