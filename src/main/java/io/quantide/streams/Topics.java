package io.quantide.streams;

import io.quantide.config.ServiceKeys;
import io.quantide.config.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The names of the topics under some settings, and how each is made. */
public final class Topics {
  private static final long SHORTEST_SEGMENT = Duration.ofMinutes(1).toMillis();

  private final Settings settings;
  private final String prefix;

  private Topics(Settings settings) {
    this.settings = settings;
    this.prefix = settings.get(ServiceKeys.PREFIX);
  }

  public static Topics of(Settings settings) {
    return new Topics(settings);
  }

  public String observations() {
    return prefix + "observations";
  }

  public String externalForecasts() {
    return prefix + "external-forecasts";
  }

  public String forecasts() {
    return prefix + "forecasts";
  }

  public String scores() {
    return prefix + "scores";
  }

  public String reconciled() {
    return prefix + "reconciled";
  }

  public String alerts() {
    return prefix + "alerts";
  }

  public String rejects() {
    return prefix + "rejects";
  }

  /** Carries the totals of hierarchies back to the start, to be forecast like any series. */
  String aggregates() {
    return prefix + "aggregates";
  }

  /** Every topic that the topology needs and Kafka Streams does not create, for an admin client. */
  public List<NewTopic> definitions() {
    Optional<Duration> retention = settings.get(ServiceKeys.RETENTION);
    List<NewTopic> all = new ArrayList<>();
    all.add(input(observations()));
    all.add(input(externalForecasts()));
    all.add(compacted(forecasts(), retention));
    all.add(expiring(scores(), retention));
    all.add(compacted(reconciled(), retention));
    all.add(expiring(alerts(), retention));
    all.add(expiring(rejects(), retention));
    return all;
  }

  NewTopic input(String name) {
    return expiring(name, settings.get(ServiceKeys.INPUT_RETENTION));
  }

  private NewTopic expiring(String name, Optional<Duration> retention) {
    String delete = TopicConfig.CLEANUP_POLICY_DELETE;
    return retention.isPresent()
        ? timed(name, delete, TopicConfig.RETENTION_MS_CONFIG, retention.get())
        : topic(name)
            .configs(
                Map.of(
                    TopicConfig.CLEANUP_POLICY_CONFIG,
                    delete,
                    TopicConfig.RETENTION_MS_CONFIG,
                    "-1"));
  }

  private NewTopic compacted(String name, Optional<Duration> lag) {
    return lag.isPresent()
        ? timed(
            name,
            TopicConfig.CLEANUP_POLICY_COMPACT,
            TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG,
            lag.get())
        : expiring(name, lag);
  }

  /** Kafka cleans only closed segments, so a quiet topic must close them in good time. */
  private NewTopic timed(String name, String policy, String limit, Duration age) {
    long segment = Math.max(SHORTEST_SEGMENT, age.toMillis() / 4);
    return topic(name)
        .configs(
            Map.of(
                TopicConfig.CLEANUP_POLICY_CONFIG,
                policy,
                limit,
                Long.toString(age.toMillis()),
                TopicConfig.SEGMENT_MS_CONFIG,
                Long.toString(segment)));
  }

  private NewTopic topic(String name) {
    Optional<Short> replicas =
        Optional.ofNullable(settings.kafka().get(StreamsConfig.REPLICATION_FACTOR_CONFIG))
            .map(text -> Short.valueOf(text.strip()));
    return new NewTopic(name, Optional.of(settings.get(ServiceKeys.PARTITIONS)), replicas);
  }
}
