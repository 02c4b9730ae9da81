package io.quantide.bench.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quantide.cli.TestBroker;
import io.quantide.config.Settings;
import io.quantide.state.StateWriter;
import io.quantide.streams.Clients;
import io.quantide.streams.ObservationSender;
import io.quantide.streams.Seeder;
import io.quantide.streams.Topics;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** A broker of its own in this JVM, a {@link Worker} in another, and interleaved load for them. */
public final class Deployment implements AutoCloseable {
  private final TestBroker broker = new TestBroker(Map.of());
  private final Population population;
  private final int size;
  private final Settings settings;
  private final Process worker;
  private final Scanner answers;
  private final ObservationSender sender;
  private final double startSeconds;
  private long sent;

  /** Starts the real topology on stored series, or the bare one, and waits until it processes. */
  public Deployment(
      Population population, int size, boolean bare, String heap, Map<String, String> overrides)
      throws IOException, InterruptedException, ExecutionException {
    this.population = population;
    this.size = size;
    Path folder = Files.createDirectories(broker.newFolder());
    Map<String, String> values = new HashMap<>(overrides);
    values.put("bootstrap-server", broker.address());
    values.put("data-dir", folder.toString());
    settings = Settings.of(values);
    String outputs = "-";
    if (bare) {
      StateWriter out = new StateWriter();
      population.outputs().forEach(output -> output.write(out));
      outputs = Files.write(folder.resolve("outputs"), out.toBytes()).toString();
      try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
        admin.createTopics(Topics.of(settings).definitions()).all().get();
      }
    } else {
      population.seed(settings, size);
    }
    sender = ObservationSender.connect(settings);
    long start = System.nanoTime();
    worker = launch(heap, outputs, values);
    answers = new Scanner(worker.getInputStream(), UTF_8);
    awaitWorker();
    startSeconds = (System.nanoTime() - start) / 1e9;
  }

  /** {@code WORKER_OPTS} holds more options for its JVM, such as those of a profiler. */
  private static Process launch(String heap, String outputs, Map<String, String> values)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // As bin/quantide runs serve.
    command.addAll(
        List.of("-Xmx" + heap, "-XX:+ExitOnOutOfMemoryError", "-XX:MaxGCPauseMillis=50"));
    Arrays.stream(System.getenv().getOrDefault("WORKER_OPTS", "").split(" "))
        .filter(option -> !option.isEmpty())
        .forEach(command::add);
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), Worker.class.getName(), outputs));
    values.forEach((name, value) -> command.add(name + "=" + value));
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  public int size() {
    return size;
  }

  /** From the worker's launch until it processed, which includes restoring every series. */
  public double startSeconds() {
    return startSeconds;
  }

  /** The worker's greatest resident memory so far, in MiB; NaN except on Linux. */
  public double peakMemory() throws IOException {
    Path status = Path.of("/proc", Long.toString(worker.pid()), "status");
    return (Files.exists(status) ? Files.readAllLines(status) : List.<String>of())
        .stream()
            .filter(line -> line.startsWith("VmHWM"))
            .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024.0)
            .findFirst()
            .orElse(Double.NaN);
  }

  /** Sends observations as fast as it can, and times them from the first send to the last step. */
  public Pace drain(int count) {
    long[] before = awaitWorker();
    long cpu = Worker.cpuNanos();
    long start = System.nanoTime();
    send(count, 0, start);
    long[] after = awaitWorker();
    return new Pace(
        count,
        after[1] - before[1],
        System.nanoTime() - start,
        after[2] - before[2],
        Worker.cpuNanos() - cpu);
  }

  /**
   * Sends at a steady rate, and gives the sorted milliseconds from when each observation was due to
   * be sent until a read-committed consumer had its forecast.
   */
  public double[] latencies(double perSecond, int count) {
    double[] millis = new double[count];
    double interval = 1e9 / perSecond;
    int[] seen = new int[size];
    int first = (int) (sent % size);
    try (Consumer<byte[], byte[]> reader = readerAtEnd(Topics.of(settings).forecasts())) {
      long start = System.nanoTime();
      CompletableFuture<Void> sending =
          CompletableFuture.runAsync(() -> send(count, interval, start));
      for (int read = 0;
          read < count && worker.isAlive() && !sending.isCompletedExceptionally(); ) {
        for (ConsumerRecord<byte[], byte[]> forecast : reader.poll(Duration.ofSeconds(1))) {
          int series = Population.number(new String(forecast.key(), UTF_8));
          int index = Math.floorMod(series - first, size) + size * seen[series]++;
          millis[read++] = (System.nanoTime() - start - index * interval) / 1e6;
        }
      }
      sending.join();
    }
    awaitWorker();
    Arrays.sort(millis);
    return millis;
  }

  /** The changelog's keys and values for each observation, before compression. */
  public double changelogBytes(int rounds) {
    long bytes = 0;
    try (Consumer<byte[], byte[]> reader = readerAtEnd(Seeder.changelog(settings))) {
      for (int round = 0; round < rounds; round++) {
        drain(size);
        // A commit follows each round, so no series is written twice in one.
        awaitCommit(reader);
      }
      Map<TopicPartition, Long> ends = reader.endOffsets(reader.assignment());
      while (ends.entrySet().stream()
          .anyMatch(end -> reader.position(end.getKey()) < end.getValue())) {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll(Duration.ofMillis(100))) {
          bytes += record.serializedKeySize() + Math.max(0, record.serializedValueSize());
        }
      }
    }
    return (double) bytes / rounds / size;
  }

  private Consumer<byte[], byte[]> readerAtEnd(String topic) {
    Consumer<byte[], byte[]> reader = Clients.reader(settings, List.of(topic));
    awaitCommit(reader);
    reader.endOffsets(reader.assignment()).forEach(reader::seek);
    return reader;
  }

  /** Waits until the committed end has stood still for several commit intervals. */
  private static void awaitCommit(Consumer<byte[], byte[]> reader) {
    Map<TopicPartition, Long> ends;
    do {
      ends = reader.endOffsets(reader.assignment());
      LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
    } while (!ends.equals(reader.endOffsets(reader.assignment())));
  }

  private void send(int count, double intervalNanos, long start) {
    List<CompletableFuture<Void>> results = new ArrayList<>();
    for (int i = 0; i < count; i++, sent++) {
      long early = start + (long) (i * intervalNanos) - System.nanoTime();
      if (early > 0) {
        LockSupport.parkNanos(Math.max(early, 1_000_000));
      }
      results.add(population.send(sender, (int) (sent % size), (int) (sent / size)));
    }
    results.forEach(CompletableFuture::join);
  }

  /** Waits until all that was sent is processed, and requires that none was processed twice. */
  private long[] awaitWorker() {
    new PrintStream(worker.getOutputStream(), true, UTF_8).println(sent);
    while (!answers.next().equals("counts")) {
      // The JVM itself may print, as when a profiler starts.
      answers.nextLine();
    }
    long[] counts = {answers.nextLong(), answers.nextLong(), answers.nextLong()};
    if (counts[0] != sent) {
      throw new IllegalStateException(
          counts[0] + " inputs for " + sent + ": a transaction aborted");
    }
    return counts;
  }

  @Override
  public void close() throws IOException {
    sender.close();
    worker.getOutputStream().close();
    worker.onExit().join();
    broker.close();
  }
}
