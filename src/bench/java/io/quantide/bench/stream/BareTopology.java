package io.quantide.bench.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quantide.config.ServiceKeys;
import io.quantide.config.Settings;
import io.quantide.streams.ServiceListener;
import io.quantide.streams.StoreRecords;
import io.quantide.streams.Topics;
import java.util.List;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** The same hops, store and topics as the real topology. It parses, reads and computes nothing. */
final class BareTopology {
  private static final Serde<byte[]> BYTES = Serdes.ByteArray();
  private static final String STORE = "series";

  private BareTopology() {}

  static Topology build(Settings settings, List<Output> outputs, ServiceListener listener) {
    Topics topics = Topics.of(settings);
    StreamsBuilder builder = new StreamsBuilder();
    builder.addStateStore(
        Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(STORE), Serdes.Bytes(), BYTES));
    KStream<byte[], byte[]> written =
        builder.stream(topics.observations(), Consumed.with(BYTES, BYTES))
            .repartition(
                Repartitioned.with(BYTES, BYTES)
                    .withName("by-series")
                    .withNumberOfPartitions(settings.get(ServiceKeys.PARTITIONS)))
            .process(() -> new Writer(outputs, listener), STORE);
    written.to(topics.forecasts(), Produced.with(BYTES, BYTES).withName("forecasts"));
    written.to(topics.scores(), Produced.with(BYTES, BYTES).withName("scores"));
    return builder.build();
  }

  private static final class Writer extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    private final List<Output> outputs;
    private final ServiceListener listener;
    private KeyValueStore<Bytes, byte[]> store;
    private int next;

    Writer(List<Output> outputs, ServiceListener listener) {
      this.outputs = outputs;
      this.listener = listener;
    }

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
      super.init(context);
      store = context.getStateStore(STORE);
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
      String id = new String(record.key(), UTF_8);
      listener.onInput(id);
      Output output = outputs.get(next++ % outputs.size());
      StoreRecords records = new StoreRecords(store, id);
      output.state().forEach((slot, value) -> records.put(slot, value.length == 0 ? null : value));
      context().forward(record.withValue(output.score()), "scores");
      context().forward(record.withValue(output.forecast()), "forecasts");
    }
  }
}
