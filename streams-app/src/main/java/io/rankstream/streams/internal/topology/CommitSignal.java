package io.rankstream.streams.internal.topology;

import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * Gives a {@link Step.Flush} after the last record of each transaction, and inside it.
 *
 * <p>Streams has no hook before a commit, but it does promise to flush a cached table downstream before one. So the
 * first record after each flush writes to a table of one row, and the table's output is the signal. If the cache is
 * full or switched off, the signal comes sooner, which costs speed and nothing else.
 */
final class CommitSignal {
    private static final String ROW = "commit-signal";
    private static final String ARMED = "commit-signal-armed";
    private static final byte[] SET = {1};

    private CommitSignal() {}

    /** Call this after attaching whatever must see a record before the signal for it: children run in order. */
    static KStream<String, Step> of(StreamsBuilder builder, KStream<SourceKey, byte[]> records) {
        builder.addStateStore(
                Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(ARMED), Serdes.ByteArray(), Serdes.ByteArray())
                        .withLoggingDisabled());
        return records.processValues(Arm::new, Named.as("arm-signal"), ARMED)
                .toTable(
                        Named.as("hold-signal"),
                        Materialized.<SourceKey, byte[]>as(Stores.inMemoryKeyValueStore(ROW))
                                .withKeySerde(SourceKey.serde())
                                .withValueSerde(Serdes.ByteArray())
                                .withCachingEnabled()
                                .withLoggingDisabled())
                .toStream(Named.as("release-signal"))
                .process(Fire::new, Named.as("fire-signal"), ARMED);
    }

    private static final class Arm implements FixedKeyProcessor<SourceKey, byte[], byte[]> {
        private FixedKeyProcessorContext<SourceKey, byte[]> context;
        private KeyValueStore<byte[], byte[]> armed;

        @Override
        public void init(FixedKeyProcessorContext<SourceKey, byte[]> context) {
            this.context = context;
            armed = context.getStateStore(ARMED);
            // A task that is revived after a failed transaction has lost its cache.
            armed.delete(SET);
        }

        @Override
        public void process(FixedKeyRecord<SourceKey, byte[]> record) {
            if (armed.get(SET) == null) {
                armed.put(SET, SET);
                context.forward(record.withValue(SET).withTimestamp(0).withHeaders(new RecordHeaders()));
            }
        }
    }

    private static final class Fire implements Processor<SourceKey, byte[], String, Step> {
        private ProcessorContext<String, Step> context;
        private KeyValueStore<byte[], byte[]> armed;

        @Override
        public void init(ProcessorContext<String, Step> context) {
            this.context = context;
            armed = context.getStateStore(ARMED);
        }

        @Override
        public void process(Record<SourceKey, byte[]> record) {
            armed.delete(SET);
            context.forward(new Record<>("", new Step.Flush(), 0));
        }
    }
}
