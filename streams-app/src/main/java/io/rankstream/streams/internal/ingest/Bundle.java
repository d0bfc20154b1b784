package io.rankstream.streams.internal.ingest;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * The records that one call to the consumer gave for one input partition, passed through Streams as a single record.
 * Streams spends longer on queueing and measuring a record than we do on counting its ballot.
 *
 * <p>The bundle takes the place of the carrier record's headers, which are the one object that Streams hands from the
 * consumer to the key's deserializer. The carrier has the first record's offset, so a commit before it is processed is
 * a commit before all the records. A commit after it takes the consumer's own next offset.
 */
public final class Bundle extends RecordHeaders {
    private final List<ConsumerRecord<byte[], byte[]>> records;

    private Bundle(List<ConsumerRecord<byte[], byte[]>> records) {
        this.records = records;
    }

    /** Bundles the records of the input topic, for a topology that does nothing else with them. */
    public static ConsumerRecords<byte[], byte[]> pack(ConsumerRecords<byte[], byte[]> polled, String input) {
        if (polled.isEmpty()) {
            return polled;
        }
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> packed = new HashMap<>();
        for (TopicPartition partition : polled.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> records = polled.records(partition);
            packed.put(
                    partition,
                    partition.topic().equals(input) && records.size() > 1 ? List.of(carrier(records)) : records);
        }
        return new ConsumerRecords<>(packed, polled.nextOffsets());
    }

    /** The records that these headers carry. An ordinary record's headers carry none. */
    static List<ConsumerRecord<byte[], byte[]>> in(@Nullable Headers headers) {
        return headers instanceof Bundle bundle ? bundle.records : List.of();
    }

    private static ConsumerRecord<byte[], byte[]> carrier(List<ConsumerRecord<byte[], byte[]>> records) {
        ConsumerRecord<byte[], byte[]> first = records.get(0);
        return new ConsumerRecord<>(
                first.topic(),
                first.partition(),
                first.offset(),
                first.timestamp(),
                first.timestampType(),
                0,
                0,
                null,
                null,
                new Bundle(records),
                first.leaderEpoch());
    }
}
