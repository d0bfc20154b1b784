package io.rankstream.streams.internal.topology;

import io.rankstream.streams.internal.snapshots.SnapshotKey;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.streams.processor.StreamPartitioner;

/** Puts a snapshot where Kafka's producer would put its poll's name as a key, so that a poll's windows stay in order. */
final class ByPoll implements StreamPartitioner<String, byte[]> {
    @Override
    @SuppressWarnings("removal") // Deprecated, yet still the one method that must be implemented.
    public Optional<Set<Integer>> partitions(String topic, String key, byte[] value, int partitions) {
        return Optional.of(Set.of(SnapshotKey.partitionOf(SnapshotKey.pollOf(key), partitions)));
    }
}
