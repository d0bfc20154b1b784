package io.rankstream.streams.internal.service;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * A stretch of the snapshot topic, less the snapshots that a later record replaces. A busy poll is published every
 * second, and Kafka compacts only segments that are full, so most of what a new instance reads need not be decoded.
 */
final class Backlog {
    private static final long MOST_BYTES = 16L << 20;
    private static final int OVERHEAD_BYTES = 300;

    /** The records in the order of reading. A snapshot is filed under its key, and any other record under itself. */
    private final Map<Object, ConsumerRecord<byte[], byte[]>> records = new LinkedHashMap<>();

    private long bytes;

    void add(ConsumerRecord<byte[], byte[]> record) {
        Object key = record.key() == null ? record : ByteBuffer.wrap(record.key());
        ConsumerRecord<byte[], byte[]> replaced = records.remove(key);
        // Every tombstone is kept, since it may part a deleted poll from a new poll of the same name.
        records.put(record.value() == null ? record : key, record);
        bytes += size(record) - (replaced == null ? 0 : size(replaced));
    }

    boolean isFull() {
        return bytes > MOST_BYTES;
    }

    void forEach(Consumer<ConsumerRecord<byte[], byte[]>> action) {
        records.values().forEach(action);
    }

    private static long size(ConsumerRecord<byte[], byte[]> record) {
        return (long) OVERHEAD_BYTES + record.serializedKeySize() + record.serializedValueSize();
    }
}
