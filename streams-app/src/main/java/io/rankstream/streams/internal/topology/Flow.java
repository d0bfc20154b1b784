package io.rankstream.streams.internal.topology;

import static io.rankstream.streams.internal.state.StoreNames.AWAITING_SCHEMA;
import static io.rankstream.streams.internal.state.StoreNames.BATCH_PIECES;
import static io.rankstream.streams.internal.state.StoreNames.INVERSION_COUNTS;
import static io.rankstream.streams.internal.state.StoreNames.POLL_STATES;
import static io.rankstream.streams.internal.state.StoreNames.PRECEDENCE_COUNTS;

import io.rankstream.streams.internal.events.EventDecoder;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotCodec;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.Stores;

/** The topology, in the order that a ballot goes through it. The names of its topics and logged stores must stay. */
public final class Flow {
    /**
     * Small segments let compaction start early, which keeps a restore short. The broker's own time keeps it from
     * refusing a change for the timestamp of the record that caused it.
     */
    private static final Map<String, String> CHANGELOG =
            Map.of("segment.bytes", Integer.toString(32 << 20), "message.timestamp.type", "LogAppendTime");

    private Flow() {}

    /** Adds it to a builder. Fits are run on {@code refitThreads}. */
    public static void addTo(StreamsBuilder builder, Settings settings, Executor refitThreads, Activity activity) {
        Supplier<EventDecoder> decoders = EventDecoder.factory(settings);
        Supplier<Gatherer> gatherers = () -> new Gatherer(decoders.get(), settings.windows(), activity);
        SnapshotCodec.Writer writer = new SnapshotCodec.Writer(settings);
        addStores(builder);

        KStream<SourceKey, byte[]> rankings = builder.stream(
                settings.get(Setting.TOPIC_RANKINGS),
                Consumed.with(SourceKey.serde(), Serdes.ByteArray())
                        .withName("rankings")
                        .withTimestampExtractor(Flow::recordTime)
                        .withOffsetResetPolicy(AutoOffsetReset.earliest()));

        KStream<SourceKey, Step> decoded = rankings.processValues(() -> new Combiner(gatherers), Named.as("combine"));
        KStream<String, Step> combined =
                decoded.process(() -> new SchemaWaiter(gatherers, activity), Named.as("await-schema"), AWAITING_SCHEMA);
        sendDeadLetters(combined, "unreadable", settings, activity);

        KStream<String, Step> merged = combined.merge(CommitSignal.of(decoded), Named.as("with-signal"))
                .process(BatchSender::new, Named.as("send-batches"))
                .repartition(
                        Repartitioned.with(Serdes.String(), Serdes.ByteArray()).withName("by-poll"))
                .process(
                        () -> new Merger(settings, activity),
                        Named.as("merge"),
                        BATCH_PIECES,
                        POLL_STATES,
                        PRECEDENCE_COUNTS,
                        INVERSION_COUNTS);
        sendDeadLetters(merged, "unmerged", settings, activity);

        merged.process(
                        () -> new Refitter(settings, writer, refitThreads, activity),
                        Named.as("refit"),
                        POLL_STATES,
                        PRECEDENCE_COUNTS,
                        INVERSION_COUNTS)
                .to(
                        settings.get(Setting.TOPIC_SNAPSHOTS),
                        Produced.with(Serdes.String(), Serdes.ByteArray())
                                .withName("snapshots")
                                .withStreamPartitioner(new ByPoll()));
    }

    private static void sendDeadLetters(
            KStream<String, Step> steps, String name, Settings settings, Activity activity) {
        String input = settings.get(Setting.TOPIC_RANKINGS);
        steps.process(() -> new DeadLetterWriter(input, activity), Named.as(name))
                .to(
                        settings.get(Setting.TOPIC_DEAD_LETTERS),
                        Produced.with(Serdes.ByteArray(), Serdes.ByteArray()).withName(name + "-dead-letters"));
    }

    private static void addStores(StreamsBuilder builder) {
        addStore(builder, Stores.persistentKeyValueStore(AWAITING_SCHEMA));
        addStore(builder, Stores.inMemoryKeyValueStore(BATCH_PIECES));
        addStore(builder, Stores.persistentKeyValueStore(POLL_STATES));
        addStore(builder, Stores.persistentKeyValueStore(PRECEDENCE_COUNTS));
        addStore(builder, Stores.persistentKeyValueStore(INVERSION_COUNTS));
    }

    private static void addStore(StreamsBuilder builder, KeyValueBytesStoreSupplier store) {
        builder.addStateStore(Stores.keyValueStoreBuilder(store, Serdes.Bytes(), Serdes.ByteArray())
                .withLoggingEnabled(CHANGELOG));
    }

    /** Streams would stop at a record that has no time. */
    private static long recordTime(ConsumerRecord<Object, Object> record, long partitionTime) {
        return record.timestamp() < 0 ? System.currentTimeMillis() : record.timestamp();
    }
}
