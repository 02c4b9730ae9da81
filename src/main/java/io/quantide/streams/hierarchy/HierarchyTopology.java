package io.quantide.streams.hierarchy;

import io.quantide.config.HierarchyKeys;
import io.quantide.config.ServiceKeys;
import io.quantide.config.Settings;
import io.quantide.engine.hierarchy.Hierarchy;
import io.quantide.engine.hierarchy.HierarchySettings;
import io.quantide.engine.hierarchy.NodeView;
import io.quantide.engine.hierarchy.Store;
import io.quantide.streams.SeriesStep;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** Adds the declared hierarchies to the topology. */
public final class HierarchyTopology {
  /** Holds the hierarchies, each on the partition of its grand total's id. */
  public static final String STORE = "hierarchies";

  /** Names the repartition topic. */
  private static final String BY_HIERARCHY = "by-hierarchy";

  /**
   * What the caller must send on.
   *
   * @param reconciled forecasts, scores and rejections to publish, and nodes that have left
   * @param aggregates messages for the aggregates' series, which must come back as steps
   */
  public record Outputs(
      KStream<String, SeriesStep> reconciled, KStream<String, byte[]> aggregates) {}

  private HierarchyTopology() {}

  public static boolean isDeclared(Settings settings) {
    return !settings.get(HierarchyKeys.PATTERNS).isEmpty();
  }

  /** Takes one step for each input of every series, straight from the node that made it. */
  public static Outputs addTo(KStream<String, SeriesStep> steps, Settings settings) {
    List<HierarchySettings> declared = HierarchyKeys.read(settings);
    KStream<String, Object> results =
        steps
            .process(
                new WithStore<>(() -> new ReportProcessor(declared), ReportProcessor.STORE),
                Named.as("report"))
            .repartition(
                Repartitioned.with(Serdes.String(), Serdes.ByteArray())
                    .withName(BY_HIERARCHY)
                    .withNumberOfPartitions(settings.get(ServiceKeys.PARTITIONS)))
            .process(
                new WithStore<>(() -> new HierarchyProcessor(declared), STORE),
                Named.as("reconcile"));
    return new Outputs(
        only(results, SeriesStep.class, "reconciled"), only(results, byte[].class, "totals"));
  }

  /** Reads a series' place and results from the partition of {@link #STORE} that has them. */
  public static Optional<NodeView> view(
      HierarchySettings settings, ReadOnlyKeyValueStore<String, byte[]> records, String series) {
    Store store = new HierarchyStore(records, settings.pattern().root());
    return new Hierarchy(settings, store).view(series);
  }

  private static <T> KStream<String, T> only(
      KStream<String, Object> results, Class<T> type, String name) {
    return results.flatMapValues(
        result -> type.isInstance(result) ? List.of(type.cast(result)) : List.of(), Named.as(name));
  }

  private record WithStore<I, O>(Supplier<Processor<String, I, String, O>> processor, String store)
      implements ProcessorSupplier<String, I, String, O> {
    @Override
    public Processor<String, I, String, O> get() {
      return processor.get();
    }

    @Override
    public Set<StoreBuilder<?>> stores() {
      return Set.of(
          Stores.keyValueStoreBuilder(
              Stores.persistentKeyValueStore(store), Serdes.String(), Serdes.ByteArray()));
    }
  }
}
