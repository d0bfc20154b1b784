package io.rankstream.streams.internal.topology;

import static io.rankstream.streams.internal.state.StoreNames.AWAITING_SCHEMA;
import static io.rankstream.streams.internal.state.StoreNames.BATCH_PIECES;
import static io.rankstream.streams.internal.state.StoreNames.HELD_MESSAGES;
import static io.rankstream.streams.internal.state.StoreNames.INPUT_POSITION;
import static io.rankstream.streams.internal.state.StoreNames.INVERSION_COUNTS;
import static io.rankstream.streams.internal.state.StoreNames.LEDGER;
import static io.rankstream.streams.internal.state.StoreNames.POLL_RULES;
import static io.rankstream.streams.internal.state.StoreNames.POLL_STATES;
import static io.rankstream.streams.internal.state.StoreNames.PRECEDENCE_COUNTS;
import static io.rankstream.streams.internal.state.StoreNames.SHUFFLE_POSITION;

import io.rankstream.streams.internal.cluster.TaskGuard;
import io.rankstream.streams.internal.cluster.TopicPlan;
import io.rankstream.streams.internal.ingest.Ingest;
import io.rankstream.streams.internal.ingest.SourceKey;
import io.rankstream.streams.internal.polls.CommandWriter;
import io.rankstream.streams.internal.polls.Merger;
import io.rankstream.streams.internal.refit.KeptSums;
import io.rankstream.streams.internal.refit.Refitter;
import io.rankstream.streams.internal.refit.SnapshotWriter;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotCodec;
import io.rankstream.streams.internal.state.StoreNames;
import io.rankstream.streams.internal.tasks.Activity;
import io.rankstream.streams.internal.tasks.DeadLetterWriter;
import io.rankstream.streams.internal.tasks.Step;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** The topology, in the order that a ballot goes through it. The names of its topics and logged stores must stay. */
public final class Flow {

    private Flow() {}

    /**
     * Adds the topology to a builder. Fits are run on {@code refitThreads}.
     *
     * @return gives the input topic's records, since Streams lets a topology read a topic only once
     */
    public static Supplier<KStream<byte[], byte[]>> addTo(
            StreamsBuilder builder, Settings settings, Executor refitThreads, TaskGuard guard, Activity activity) {
        String input = settings.get(Setting.TOPIC_RANKINGS);
        Ingest ingest = new Ingest(settings, guard, activity);
        SnapshotCodec.Writer writer = new SnapshotCodec.Writer(settings);
        KeptSums.SharedCache sumCache = new KeptSums.SharedCache();
        addStores(builder, settings);

        KStream<SourceKey, byte[]> rankings = builder.stream(
                input,
                Consumed.with(SourceKey.serde(), Serdes.ByteArray())
                        .withName("rankings")
                        .withTimestampExtractor((record, partitionTime) -> Ingest.timeOf(record))
                        .withOffsetResetPolicy(AutoOffsetReset.earliest()));

        KStream<SourceKey, Ingest.Signal> reads =
                rankings.processValues(ingest::reading, Named.as("read"), INPUT_POSITION, AWAITING_SCHEMA);
        KStream<String, Step> sent =
                reads.merge(CommitSignal.of(reads), Named.as("with-signal")).process(ingest::sending, Named.as("send"));
        sendDeadLetters(sent, "unreadable", settings, activity);

        KStream<String, Step> merged = sent.flatMap(Flow::shuffled, Named.as("batches"))
                .repartition(
                        Repartitioned.with(Serdes.String(), Serdes.ByteArray()).withName(TopicPlan.SHUFFLE))
                .process(
                        () -> new Merger(settings, guard, activity),
                        Named.as("merge"),
                        SHUFFLE_POSITION,
                        BATCH_PIECES,
                        POLL_STATES,
                        PRECEDENCE_COUNTS,
                        INVERSION_COUNTS,
                        POLL_RULES,
                        LEDGER,
                        HELD_MESSAGES);
        sendDeadLetters(merged, "unmerged", settings, activity);

        KStream<String, Step> refitted = merged.process(
                () -> new Refitter(settings, writer, refitThreads, sumCache, guard, activity),
                Named.as("refit"),
                POLL_STATES,
                PRECEDENCE_COUNTS,
                INVERSION_COUNTS,
                POLL_RULES);
        refitted.process(() -> new CommandWriter(guard), Named.as("write-commands"))
                .to(input, CommandWriter.produced().withName("commands"));
        refitted.process(SnapshotWriter::new, Named.as("write-snapshots"))
                .to(
                        settings.get(Setting.TOPIC_SNAPSHOTS),
                        Produced.with(Serdes.String(), Serdes.ByteArray())
                                .withName("snapshots")
                                .withStreamPartitioner(new ByPoll()));
        return () -> rankings.selectKey((key, value) -> key.bytes(), Named.as("rankings-as-sent"));
    }

    private static List<KeyValue<String, byte[]>> shuffled(String key, Step step) {
        return step instanceof Step.Shuffled record ? List.of(KeyValue.pair(record.poll(), record.bytes())) : List.of();
    }

    private static void sendDeadLetters(
            KStream<String, Step> steps, String name, Settings settings, Activity activity) {
        String input = settings.get(Setting.TOPIC_RANKINGS);
        steps.process(() -> new DeadLetterWriter(input, activity), Named.as(name))
                .to(
                        settings.get(Setting.TOPIC_DEAD_LETTERS),
                        Produced.with(Serdes.ByteArray(), Serdes.ByteArray()).withName(name + "-dead-letters"));
    }

    private static void addStores(StreamsBuilder builder, Settings settings) {
        for (String name : StoreNames.ALL) {
            StoreBuilder<?> store = Stores.keyValueStoreBuilder(
                            name.equals(BATCH_PIECES)
                                    ? Stores.inMemoryKeyValueStore(name)
                                    : Stores.persistentKeyValueStore(name),
                            Serdes.Bytes(),
                            Serdes.ByteArray())
                    .withLoggingEnabled(
                            TopicPlan.changelog(settings.passThrough(), name, 1).wholeConfig());
            builder.addStateStore(name.equals(SHUFFLE_POSITION) ? store.withCachingEnabled() : store);
        }
    }
}
