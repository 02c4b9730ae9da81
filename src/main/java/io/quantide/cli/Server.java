package io.quantide.cli;

import io.quantide.config.ServiceKeys;
import io.quantide.config.Settings;
import io.quantide.streams.DataFolder;
import io.quantide.streams.ForecastService;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;

/**
 * Everything that {@code serve} runs: the web server, a broker if none is named, and the service.
 */
final class Server implements AutoCloseable {
  private final Deque<Runnable> closers;
  private final ForecastService service;
  private final String servers;

  /** What fails quickest comes first. */
  private Server(Settings settings, Deque<Runnable> closers) {
    this.closers = closers;
    DataFolder folder = DataFolder.open(settings.get(ServiceKeys.DATA_DIR));
    closers.push(folder::close);
    servers =
        settings
            .get(ServiceKeys.BOOTSTRAP_SERVER)
            .or(() -> Optional.ofNullable(settings.kafka().get("bootstrap.servers")))
            .orElseGet(() -> embed(folder, settings.get(ServiceKeys.BROKER_PORT), closers));
    service =
        ForecastService.start(settings.with(Map.of(ServiceKeys.BOOTSTRAP_SERVER.name(), servers)));
    closers.push(service::close);
  }

  static Server start(Settings settings) {
    Deque<Runnable> closers = new ArrayDeque<>();
    try {
      return new Server(settings, closers);
    } catch (RuntimeException e) {
      closers.forEach(Runnable::run);
      throw e;
    }
  }

  private static String embed(DataFolder folder, int port, Deque<Runnable> closers) {
    EmbeddedBroker broker = EmbeddedBroker.start(folder.path().resolve("broker"), port, Map.of());
    closers.push(broker::close);
    return broker.address();
  }

  /** Waits until the service processes; false if told to stop first. */
  boolean awaitReady(StopSignal stop) {
    return stop.await(service.ready());
  }

  /** Waits for the signal, or throws the fatal error that stops the service. */
  void awaitStop(StopSignal stop) {
    stop.await(service.stopped());
  }

  String readyLine() {
    return "ready kafka=" + servers;
  }

  ForecastService service() {
    return service;
  }

  @Override
  public void close() {
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }
}
