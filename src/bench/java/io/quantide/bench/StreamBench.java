package io.quantide.bench;

import io.quantide.bench.stream.Deployment;
import io.quantide.bench.stream.Deployment.Pace;
import io.quantide.bench.stream.Population;
import io.quantide.config.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The service on a real broker, exactly once, with default settings.
 *
 * <p>{@code bin/bench Stream [throughput] [changelog] [scale] [NAME=VALUE...]} runs the named
 * parts, or all. {@code series=N} and {@code rounds=N} shrink a run; any other name is a setting.
 */
public final class StreamBench {
  private static final int LATENCY_SECONDS = 30;

  private final Map<String, String> overrides;
  private final int series;
  private final int rounds;

  private StreamBench(Map<String, String> given) {
    overrides = new HashMap<>(Map.of("series", "10000", "rounds", "30"));
    overrides.putAll(given);
    series = Integer.parseInt(overrides.remove("series"));
    rounds = Integer.parseInt(overrides.remove("rounds"));
  }

  public static void main(String[] args) throws Exception {
    // A broker's threads would keep a failed run alive.
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (thread, problem) -> {
              problem.printStackTrace();
              System.exit(1);
            });
    List<String> parts = new ArrayList<>();
    Map<String, String> given = new HashMap<>();
    for (String arg : args) {
      String[] pair = arg.split("=", 2);
      if (pair.length == 2) {
        given.put(pair[0], pair[1]);
      } else {
        parts.add(arg);
      }
    }
    StreamBench bench = new StreamBench(given);
    for (String part : parts.isEmpty() ? List.of("throughput", "changelog", "scale") : parts) {
      switch (part) {
        case "throughput" -> bench.throughput();
        case "changelog" -> bench.changelog();
        case "scale" -> bench.scale();
        default ->
            throw new IllegalArgumentException("the parts are throughput, changelog and scale");
      }
    }
  }

  /** Peak rate, then latency. The bare topology gets the same rate for that, not half its own. */
  private void throughput() throws Exception {
    Population population = population(2100, 625);
    Pace real;
    double[] realLatency;
    try (Deployment deployment = new Deployment(population, series, false, "3g", overrides)) {
      real = peak("Quantide", deployment);
      realLatency = latency(deployment, real.perSecond() / 2);
    }
    try (Deployment deployment = new Deployment(population, series, true, "3g", overrides)) {
      Pace bare = peak("bare", deployment);
      double[] bareLatency = latency(deployment, real.perSecond() / 2);
      System.out.printf("throughput: %.0f%% of bare%n", 100 * real.perSecond() / bare.perSecond());
      System.out.printf(
          "latency: p99 %.2f times bare%n",
          quantile(realLatency, 0.99) / quantile(bareLatency, 0.99));
    }
  }

  private void changelog() throws Exception {
    for (int times : new int[] {1, 10}) {
      Population population = population(320 * times, 60 * times);
      try (Deployment deployment =
          new Deployment(population, Math.min(series, 2000), false, "1g", overrides)) {
        // The first step after seeding may fit early, as each id has a stagger of its own.
        deployment.changelogBytes(1);
        System.out.printf(
            "changelog: %,.0f bytes an observation%n",
            deployment.changelogBytes(Math.min(rounds, 10)));
      }
    }
  }

  private void scale() throws Exception {
    Population population = population(600, 625);
    List<Pace> paces = new ArrayList<>();
    for (int size : new int[] {series, 10 * series}) {
      try (Deployment deployment = new Deployment(population, size, false, "1g", overrides)) {
        paces.add(peak("%,d series in 1 GiB".formatted(size), deployment));
      }
    }
    System.out.printf(
        "scale: %.0f%% of the throughput%n",
        100 * paces.get(1).perSecond() / paces.get(0).perSecond());
  }

  private Population population(int youngest, int ages) {
    Population population = new Population(Settings.of(overrides), youngest, ages);
    System.out.printf(
        "histories of %,d to %,d steps, %.0f KB stored for each series%n",
        youngest, youngest + ages, population.storedBytes() / 1000);
    return population;
  }

  /** The first stretch warms the compiler and the cache, and reaches every series. */
  private Pace peak(String name, Deployment deployment) throws Exception {
    deployment.drain(Math.max(deployment.size(), 2 * series * rounds / 3));
    Pace pace = deployment.drain(series * rounds);
    System.out.printf(
        "%s: %,.0f observations/s, %.0f us of CPU each, %.1f fits in 1,000; ready in %.0f s, %,.0f MiB resident%n",
        name,
        pace.perSecond(),
        pace.cpuMicros(),
        pace.fitsPerThousand(),
        deployment.startSeconds(),
        deployment.peakMemory());
    return pace;
  }

  private double[] latency(Deployment deployment, double perSecond) {
    double[] millis =
        deployment.latencies(perSecond, (int) (perSecond * Math.min(rounds, LATENCY_SECONDS)));
    System.out.printf(
        "  at %,.0f/s: median %.0f ms, p99 %.0f ms%n",
        perSecond, quantile(millis, 0.5), quantile(millis, 0.99));
    return millis;
  }

  private static double quantile(double[] sorted, double level) {
    return sorted[(int) (level * (sorted.length - 1))];
  }
}
