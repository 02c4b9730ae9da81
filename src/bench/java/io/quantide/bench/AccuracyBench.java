package io.quantide.bench;

import io.quantide.cli.Main;
import io.quantide.testing.Shared;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The default ensemble's score on each shared set, by ../shared/tools/evaluate.py, against the best
 * of R's methods on that set. Arguments, such as {@code --batch}, are passed to {@code backtest}.
 */
public final class AccuracyBench {
  private AccuracyBench() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    List<String[]> peers = rows(Files.readString(Shared.path("reference/peers.tsv")));
    List<String[]> sets = rows(Files.readString(Shared.path("data/sets.tsv")));
    System.out.println("| set | score | R's best | its score | ratio | 80% covers | 95% covers |");
    System.out.println("|---|---|---|---|---|---|---|");
    List<Double> logRatios = new ArrayList<>();
    for (String[] set : sets) {
      String[] ours = evaluate(set, args);
      String[] best =
          peers.stream()
              .filter(row -> row[0].equals(set[0]))
              .min(Comparator.comparingDouble(row -> Double.parseDouble(row[2])))
              .orElseThrow();
      double ratio = Double.parseDouble(ours[1]) / Double.parseDouble(best[2]);
      System.out.printf(
          "| %s | %s | %s | %s | %.3f | %s | %s |%n",
          set[0], ours[1], best[1], best[2], ratio, ours[2], ours[3]);
      // The café set is a single forecast of a single series.
      if (!set[0].equals("cafe")) {
        logRatios.add(Math.log(ratio));
      }
    }
    double mean = logRatios.stream().mapToDouble(r -> r).average().orElseThrow();
    System.out.printf("%nGeometric mean of the ratios, without cafe: %.3f%n", Math.exp(mean));
  }

  /** The ensemble's row of the evaluation of one set: name, season, horizon, origins, step. */
  private static String[] evaluate(String[] set, String[] options)
      throws IOException, InterruptedException {
    String data = Shared.path("data/" + set[0] + ".csv").toString();
    Path forecasts = Files.createTempFile("accuracy", ".csv");
    try {
      Stream<String> plan = Stream.of("--horizon", set[2], "--origins", set[3], "--step", set[4]);
      String[] command =
          Stream.of(
                  Stream.of("backtest", data, "--forecasts", forecasts.toString()),
                  plan,
                  Stream.of(options))
              .flatMap(part -> part)
              .toArray(String[]::new);
      PrintWriter errors = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
      if (Main.run(new PrintWriter(Writer.nullWriter()), errors, command) != 0) {
        throw new IOException("the backtest of " + set[0] + " failed");
      }
      String script = Shared.path("tools/evaluate.py").toString();
      Process process =
          new ProcessBuilder(
                  Shared.program("python3").toString(), script, data, forecasts.toString(), set[1])
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      String table = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.waitFor() != 0) {
        throw new IOException("evaluate.py refused the forecasts of " + set[0]);
      }
      return rows(table).stream().filter(row -> row[0].equals("ensemble")).findAny().orElseThrow();
    } finally {
      Files.delete(forecasts);
    }
  }

  private static List<String[]> rows(String table) {
    return table.lines().skip(1).map(line -> line.split("\t", -1)).toList();
  }
}
