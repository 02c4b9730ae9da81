package io.quantide.bench;

import io.quantide.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Times whole backtests on one thread and on two, in turn, and checks that their output is the
 * same. The arguments are those of {@code backtest}. A first round is not counted, since the
 * compiler then has the second core.
 */
public final class ThreadsBench {
  private static final int ROUNDS = 3;

  private record Outcome(double seconds, String scores) {}

  private ThreadsBench() {}

  public static void main(String[] args) throws IOException {
    List<String> given =
        args.length > 0
            ? List.of(args)
            : List.of("../shared/data/m4-hourly.csv", "--horizon", "48");
    Path one = Files.createTempFile("one", ".csv");
    Path two = Files.createTempFile("two", ".csv");
    double[] ratios = new double[ROUNDS];
    try {
      run(given, 1, one);
      for (int round = 0; round < ROUNDS; round++) {
        Outcome single = run(given, 1, one);
        Outcome pair = run(given, 2, two);
        if (!single.scores().equals(pair.scores()) || Files.mismatch(one, two) >= 0) {
          throw new IllegalStateException("the output differs between one thread and two");
        }
        ratios[round] = single.seconds() / pair.seconds();
        System.out.printf("one thread %.2f s, two %.2f s%n", single.seconds(), pair.seconds());
      }
    } finally {
      Files.delete(one);
      Files.delete(two);
    }
    Arrays.sort(ratios);
    System.out.printf("median speed-up %.2f, with identical output%n", ratios[ROUNDS / 2]);
  }

  private static Outcome run(List<String> given, int threads, Path forecasts) {
    List<String> args =
        new ArrayList<>(
            List.of(
                "backtest",
                "--format",
                "json",
                "--threads",
                "" + threads,
                "--forecasts",
                forecasts.toString()));
    args.addAll(given);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    long start = System.nanoTime();
    if (Main.run(new PrintWriter(out), new PrintWriter(err), args.toArray(String[]::new)) != 0) {
      throw new IllegalStateException(err.toString());
    }
    return new Outcome((System.nanoTime() - start) / 1e9, out.toString());
  }
}
