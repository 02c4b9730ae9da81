package io.quantide.bench.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quantide.config.Settings;
import io.quantide.engine.Event;
import io.quantide.engine.Notice;
import io.quantide.state.StateReader;
import io.quantide.streams.ForecastService;
import io.quantide.streams.QuantideTopology;
import io.quantide.streams.ServiceListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Scanner;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;

/**
 * The process that is measured. Its arguments are a file of outputs for the bare topology, or "-"
 * for the real one, and settings. To each count on standard input it answers, once it has had that
 * many inputs, with its counts of inputs and of fits, and the CPU time it has used.
 */
final class Worker implements ServiceListener {
  private final AtomicLong inputs = new AtomicLong();
  private final AtomicLong fits = new AtomicLong();

  public static void main(String[] args) throws IOException, InterruptedException {
    Settings.Builder builder = Settings.builder();
    for (int i = 1; i < args.length; i++) {
      String[] pair = args[i].split("=", 2);
      builder.set(pair[0], pair[1]);
    }
    Settings settings = builder.build();
    Worker worker = new Worker();
    if (args[0].equals("-")) {
      try (ForecastService service = ForecastService.start(settings, null, worker)) {
        service.awaitReady();
        worker.answer(service.streams());
      }
      return;
    }
    List<Output> outputs = new ArrayList<>();
    for (StateReader in = new StateReader(Files.readAllBytes(Path.of(args[0]))); in.hasMore(); ) {
      outputs.add(Output.read(in));
    }
    StreamsConfig config = new StreamsConfig(QuantideTopology.properties(settings));
    try (KafkaStreams bare =
        new KafkaStreams(BareTopology.build(settings, outputs, worker), config)) {
      bare.start();
      worker.answer(bare);
    }
  }

  private void answer(KafkaStreams streams) throws InterruptedException {
    for (Scanner in = new Scanner(System.in, UTF_8); in.hasNextLong(); ) {
      long wanted = in.nextLong();
      while (inputs.get() < wanted || streams.state() != KafkaStreams.State.RUNNING) {
        if (!streams.state().isRunningOrRebalancing()) {
          throw new IllegalStateException("the topology has stopped");
        }
        Thread.sleep(10);
      }
      System.out.println("counts " + inputs.get() + " " + fits.get() + " " + cpuNanos());
    }
  }

  static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
  }

  @Override
  public void onInput(String series) {
    inputs.incrementAndGet();
  }

  @Override
  public void onEvent(Event event) {
    if (event instanceof Notice notice && notice.kind() == Notice.Kind.FIT_DONE) {
      fits.incrementAndGet();
    }
  }
}
