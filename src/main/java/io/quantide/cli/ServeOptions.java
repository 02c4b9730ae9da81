package io.quantide.cli;

import io.quantide.config.HttpKeys;
import io.quantide.config.ServiceKeys;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that runs the service. */
final class ServeOptions implements SettingFlags {
  @Option(
      names = "--bootstrap-server",
      paramLabel = "H:P",
      description = "The Kafka cluster. Default: run an embedded broker.")
  private @Nullable String servers;

  @Option(names = "--data-dir", paramLabel = "D", description = "Where to keep state.")
  private @Nullable String folder;

  @Option(
      names = "--broker-port",
      paramLabel = "N",
      description = "The embedded broker's port. Default: 9092; 0 for any.")
  private @Nullable String brokerPort;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description = "The port of the API and the dashboard; 0 for any.")
  private @Nullable String httpPort;

  @Override
  public void addTo(CommonOptions options) {
    options.flag(ServiceKeys.BOOTSTRAP_SERVER.name(), servers);
    options.flag(ServiceKeys.DATA_DIR.name(), folder);
    options.flag(ServiceKeys.BROKER_PORT.name(), brokerPort);
    options.flag(HttpKeys.PORT.name(), httpPort);
  }
}
