package io.rankstream.streams.internal.ingest;

import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;

/**
 * An input record's key. It is never null itself, since {@link CommitSignal}'s table would drop such a record.
 *
 * @param bundled the records of a {@link Bundle}, or none for an ordinary record
 */
@SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
public record SourceKey(byte @Nullable [] bytes, List<ConsumerRecord<byte[], byte[]>> bundled) {
    /** Reads any key, or none. Every key is written as the same one, so that the table has a single row. */
    public static Serde<SourceKey> serde() {
        return Serdes.serdeFrom((topic, key) -> new byte[] {0}, new Deserializer<>() {
            @Override
            public SourceKey deserialize(String topic, byte @Nullable [] bytes) {
                return new SourceKey(bytes, List.of());
            }

            @Override
            public SourceKey deserialize(String topic, Headers headers, byte @Nullable [] bytes) {
                return new SourceKey(bytes, Bundle.in(headers));
            }
        });
    }
}
