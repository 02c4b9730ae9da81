package io.quantide.streams;

import io.quantide.config.HierarchyKeys;
import io.quantide.config.ServiceKeys;
import io.quantide.config.Settings;
import io.quantide.engine.hierarchy.HierarchySettings;
import io.quantide.engine.hierarchy.NodeView;
import io.quantide.state.StateFormatException;
import io.quantide.streams.hierarchy.HierarchyTopology;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyQueryMetadata;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.HostInfo;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;

/**
 * Reads the hierarchies of a running instance. A hierarchy lives on one instance, which need not be
 * that of any of its series. Safe from any thread.
 */
public final class HierarchyQueries {
  /** A commit between two reads of one node's records can make them disagree. */
  private static final int READ_ATTEMPTS = 3;

  private final KafkaStreams streams;
  private final List<HierarchySettings> declared;
  private final int partitionCount;

  HierarchyQueries(KafkaStreams streams, Settings settings) {
    this.streams = streams;
    this.declared = HierarchyKeys.read(settings);
    this.partitionCount = settings.get(ServiceKeys.PARTITIONS);
  }

  /** The grand total of the hierarchy whose pattern a series matches, if any. */
  public Optional<String> root(String series) {
    return declaration(series).map(settings -> settings.pattern().root());
  }

  /** The advertised {@code host:port} of its hierarchy's instance; empty while undecided. */
  public Optional<String> owner(String series) {
    return root(series)
        .flatMap(this::place)
        .map(KeyQueryMetadata::activeHost)
        .filter(host -> !host.equals(HostInfo.unavailable()))
        .map(HierarchyQueries::address);
  }

  /**
   * A series' place and reconciled results as last committed, or empty if it is in no hierarchy.
   *
   * @throws UnavailableException unless its hierarchy is on this instance
   */
  public Optional<NodeView> node(String series) {
    return declaration(series).flatMap(settings -> read(settings, series));
  }

  private Optional<NodeView> read(HierarchySettings settings, String series) {
    String root = settings.pattern().root();
    for (int attempt = 1; ; attempt++) {
      try {
        ReadOnlyKeyValueStore<String, byte[]> records =
            streams.store(
                StoreQueryParameters.fromNameAndType(
                        HierarchyTopology.STORE,
                        QueryableStoreTypes.<String, byte[]>keyValueStore())
                    .withPartition(partition(root)));
        return HierarchyTopology.view(settings, records, series);
      } catch (InvalidStateStoreException | StateFormatException e) {
        if (e instanceof InvalidStateStoreException || attempt == READ_ATTEMPTS) {
          throw new UnavailableException("the hierarchy cannot be read here just now", e);
        }
      }
    }
  }

  private static String address(HostInfo host) {
    return Utils.formatAddress(host.host(), host.port());
  }

  /** Kafka Streams' own metadata has this only if the instances advertise their addresses. */
  private int partition(String root) {
    return Utils.toPositive(Utils.murmur2(root.getBytes(StandardCharsets.UTF_8))) % partitionCount;
  }

  private Optional<KeyQueryMetadata> place(String root) {
    return streams.state().isRunningOrRebalancing()
        ? Optional.ofNullable(
            streams.queryMetadataForKey(HierarchyTopology.STORE, root, new StringSerializer()))
        : Optional.empty();
  }

  private Optional<HierarchySettings> declaration(String series) {
    return declared.stream().filter(each -> each.pattern().matches(series)).findFirst();
  }
}
