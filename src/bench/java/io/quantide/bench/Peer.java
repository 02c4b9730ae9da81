package io.quantide.bench;

import io.quantide.testing.Shared;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Times R's forecast package, through ../shared/tools/peer.R, on series of one shared set. */
record Peer(String set, int season, int horizon, int origins, int step) {
  /** Up to {@code count} series, evenly spaced through the set. */
  Map<String, double[]> sample(int count) {
    List<Map.Entry<String, double[]>> all = new ArrayList<>(Shared.values(set).entrySet());
    int size = Math.min(count, all.size());
    Map<String, double[]> sample = new LinkedHashMap<>();
    IntStream.range(0, size)
        .mapToObj(i -> all.get((2 * i + 1) * all.size() / (2 * size)))
        .forEach(entry -> sample.put(entry.getKey(), entry.getValue()));
    return sample;
  }

  /**
   * Each model's CPU seconds to fit and forecast, summed over the series and origins. R's start-up
   * and its reading and writing are left out.
   */
  Map<String, Double> seconds(Collection<String> series, String... models)
      throws IOException, InterruptedException {
    List<String> lines = Files.readAllLines(Shared.path("data/" + set + ".csv"));
    lines.subList(1, lines.size()).removeIf(line -> !series.contains(line.split(",", -1)[0]));
    Path data = Files.write(Files.createTempFile("peer-data", ".csv"), lines);
    Path forecasts = Files.createTempFile("peer-forecasts", ".csv");
    try {
      Map<String, Double> seconds = new LinkedHashMap<>();
      run(data, forecasts, models)
          .lines()
          .map(line -> line.split("\t", -1))
          .forEach(row -> seconds.put(row[0], Double.valueOf(row[1])));
      return seconds;
    } finally {
      Files.delete(data);
      Files.delete(forecasts);
    }
  }

  private String run(Path data, Path forecasts, String... models)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    List.of(Shared.program("Rscript"), Shared.path("tools/peer.R"), data, forecasts)
        .forEach(path -> command.add(path.toString()));
    IntStream.of(season, horizon, origins, step).forEach(n -> command.add(Integer.toString(n)));
    command.add(String.join(",", models));
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().putAll(Map.of("OMP_NUM_THREADS", "1", "OPENBLAS_NUM_THREADS", "1"));
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException("peer.R failed; it needs R's forecast package (r-cran-forecast)");
    }
    return output;
  }
}
