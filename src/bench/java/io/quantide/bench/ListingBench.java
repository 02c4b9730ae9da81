package io.quantide.bench;

import io.quantide.cli.TestBroker;
import io.quantide.config.Settings;
import io.quantide.http.HttpServer;
import io.quantide.streams.ForecastService;
import io.quantide.time.Timestamp;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.awaitility.Awaitility;

/**
 * How long the HTTP routes take on one instance with many series, against a route that reads one
 * series. The argument is the number of series, by default 100,000.
 */
public final class ListingBench {
  private static final int STEPS = 6;
  private static final int CALLS = 40;
  private static final List<String> TARGETS =
      List.of(
          "/api/forecast?series=store/0",
          "/api/series",
          "/api/series?sort=skill",
          "/api/series?q=store/42",
          "/api/series?sort=skill&offset=50000",
          "/api/status",
          "/metrics");

  private ListingBench() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int series = args.length > 0 ? Integer.parseInt(args[0]) : 100_000;
    try (TestBroker broker = new TestBroker(Map.of())) {
      // A listing reads summaries, so its cost does not depend on the model. This one fills
      // fastest.
      Settings settings =
          broker
              .settings()
              .with(Map.of("http.port", 0, "model", "mean", "frequency", "PT1H", "horizon", 1));
      try (HttpServer http = HttpServer.start(settings);
          ForecastService service =
              ForecastService.start(settings, http.advertised(), http.listener())) {
        http.attach(service);
        service.awaitReady();
        fill(service, series);
        report(http.url(), series);
      }
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The wait below fails if a record is lost.
  private static void fill(ForecastService service, int series) {
    Random random = new Random(1);
    for (int id = 0; id < series; id++) {
      for (int step = 0; step < STEPS; step++) {
        service.sender().send("store/" + id, Timestamp.of(hour(step)), 100 + random.nextGaussian());
      }
    }
    Awaitility.await()
        .atMost(Duration.ofMinutes(20))
        .pollInterval(Duration.ofSeconds(1))
        .until(
            () ->
                series
                    == service
                        .queries()
                        .summaries()
                        .filter(
                            s ->
                                s.origin() != null
                                    && s.origin().toInstant().equals(hour(STEPS - 1)))
                        .count());
  }

  private static Instant hour(int step) {
    return Instant.parse("2024-01-01T00:00:00Z").plusSeconds(3600L * step);
  }

  private static void report(String url, int series) throws IOException, InterruptedException {
    HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    for (String target : TARGETS) {
      medianMillis(client, url + target);
    }
    System.out.printf("%,d series%n%-40s %10s %8s%n", series, "route", "median ms", "ratio");
    double one = medianMillis(client, url + TARGETS.get(0));
    for (String target : TARGETS) {
      double millis = target.equals(TARGETS.get(0)) ? one : medianMillis(client, url + target);
      System.out.printf("%-40s %10.1f %8.1f%n", target, millis, millis / one);
    }
  }

  private static double medianMillis(HttpClient client, String url)
      throws IOException, InterruptedException {
    double[] millis = new double[CALLS];
    for (int call = 0; call < CALLS; call++) {
      long start = System.nanoTime();
      HttpResponse<String> reply =
          client.send(
              HttpRequest.newBuilder(URI.create(url)).build(),
              HttpResponse.BodyHandlers.ofString());
      millis[call] = (double) (System.nanoTime() - start) / 1e6;
      if (reply.statusCode() != 200) {
        throw new IllegalStateException(reply.body());
      }
    }
    Arrays.sort(millis);
    return millis[CALLS / 2];
  }
}
