package io.quantide.bench;

import io.quantide.distribution.Distribution;
import io.quantide.model.Model;
import io.quantide.model.ModelContext;
import io.quantide.model.arima.Arima;
import io.quantide.model.ets.Ets;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Automatic ETS and ARIMA against R's, on one core and the same sample of M3 monthly series. Each
 * side selects a form, fits it, and gives 13 quantiles for 18 months.
 *
 * <p>Usage: {@code bin/bench Fit [SERIES]}. R takes about three seconds a series.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 4, time = 2)
@Measurement(iterations = 5, time = 2)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
public class FitBench {
  private static final Peer PEER = new Peer("m3-monthly", 12, 18, 1, 1);
  private static final String DEFAULT_SERIES = "30";
  private static final double[] LEVELS = {
    0.025, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975
  };

  @Param({"ets", "arima"})
  public String model;

  @Param(DEFAULT_SERIES)
  public int series;

  private List<double[]> histories;

  @Setup
  public void read() {
    histories =
        PEER.sample(series).values().stream()
            .map(values -> Arrays.copyOf(values, values.length - PEER.horizon()))
            .toList();
  }

  @Benchmark
  public void forecastTheSample(Blackhole sink) {
    Model automatic = model.equals("ets") ? Ets.auto() : Arima.auto();
    ModelContext context = ModelContext.of(PEER.horizon(), PEER.season());
    for (double[] history : histories) {
      for (Distribution step : automatic.fit(history, context).forecast(PEER.horizon())) {
        sink.consume(step.quantiles(LEVELS));
      }
    }
  }

  public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
    String wanted = args.length == 0 ? DEFAULT_SERIES : args[0];
    if (args.length > 1 || !wanted.matches("[1-9][0-9]{0,5}")) {
      System.err.println("usage: bin/bench Fit [SERIES], where SERIES is how many to sample");
      System.exit(2);
    }
    Set<String> sample = PEER.sample(Integer.parseInt(wanted)).keySet();
    System.err.printf("Timing R, then Quantide, on %d series of %s%n", sample.size(), PEER.set());
    Map<String, Double> seconds = PEER.seconds(sample, "ets", "arima");
    Runner runner =
        new Runner(
            new OptionsBuilder()
                .include(FitBench.class.getName())
                .param("series", wanted)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build());
    System.out.println("model   R ms a series   Quantide ms a series   times faster");
    for (RunResult run : runner.run()) {
      String name = run.getParams().getParam("model");
      Result<?> ours = run.getPrimaryResult();
      double theirs = 1000 * seconds.get(name);
      System.out.printf(
          Locale.ROOT,
          "%-5s %15.1f %14.2f ± %5.2f %14.0f%n",
          name,
          theirs / sample.size(),
          ours.getScore() / sample.size(),
          ours.getScoreError() / sample.size(),
          theirs / ours.getScore());
    }
  }
}
