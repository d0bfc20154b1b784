package io.rankstream.streams.internal.topology;

import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.state.Stores;

/**
 * Gives a {@link Step.Flush} after the last record of each transaction that has a {@link Step.Holding}, and inside it.
 *
 * <p>Streams has no hook before a commit, but it does promise to flush a cached table downstream before one. So each
 * such step writes to a table of one row, and the table's output is the signal. If the cache is full or switched off,
 * the signal comes sooner, which costs speed and nothing else.
 */
final class CommitSignal {
    private static final String ROW = "commit-signal";
    private static final byte[] SET = {1};

    private CommitSignal() {}

    /** Call this after attaching whatever must see a step before the signal for it: children run in order. */
    static KStream<String, Step> of(KStream<SourceKey, Step> steps) {
        return steps.filter((key, step) -> step instanceof Step.Holding, Named.as("when-holding"))
                .mapValues(step -> SET, Named.as("arm-signal"))
                .toTable(
                        Named.as("hold-signal"),
                        Materialized.<SourceKey, byte[]>as(Stores.inMemoryKeyValueStore(ROW))
                                .withKeySerde(SourceKey.serde())
                                .withValueSerde(Serdes.ByteArray())
                                .withCachingEnabled()
                                .withLoggingDisabled())
                .toStream(Named.as("release-signal"))
                .map((key, set) -> KeyValue.<String, Step>pair("", new Step.Flush()), Named.as("fire-signal"));
    }
}
