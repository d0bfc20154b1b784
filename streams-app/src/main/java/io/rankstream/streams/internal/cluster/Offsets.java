package io.rankstream.streams.internal.cluster;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** Where the cluster's partitions begin and end, and how far the application's group has read them. */
public final class Offsets {
    private final Cluster cluster;

    Offsets(Cluster cluster) {
        this.cluster = cluster;
    }

    /** The first offset that has not been deleted. */
    public long start(TopicPartition partition) {
        return sum(List.of(partition), OffsetSpec.earliest());
    }

    /**
     * Returns the partition's end if it lies before {@code offset}. A deposed leader would give too low an end, so
     * every replica is asked before that is believed.
     */
    public OptionalLong endBefore(TopicPartition partition, long offset) {
        if (sum(List.of(partition), OffsetSpec.latest()) >= offset) {
            return OptionalLong.empty();
        }
        long end = ReplicaEnds.highest(cluster, partition, IsolationLevel.READ_UNCOMMITTED);
        return end < offset ? OptionalLong.of(end) : OptionalLong.empty();
    }

    /** The next offset to read, or -1 if the group has none. */
    public long committed(TopicPartition partition) {
        return committed(
                        cluster.applicationId(), new ListConsumerGroupOffsetsSpec().topicPartitions(List.of(partition)))
                .getOrDefault(partition, -1L);
    }

    /** How many committed records a partition still has in a range of offsets. Transaction markers are not records. */
    long recordsBetween(TopicPartition partition, long from, long to) {
        long[] records = {0};
        try (TopicReader reader = new TopicReader(cluster, partition.topic())) {
            reader.read(partition.partition(), from, to, record -> records[0]++);
        }
        return records[0];
    }

    /** The group's offset in every partition for which it has one. */
    Map<TopicPartition, Long> committed() {
        return committed(cluster.applicationId(), new ListConsumerGroupOffsetsSpec());
    }

    /** The sum of another group's offsets in a topic. */
    long readBy(String group, String topic) {
        return committed(group, new ListConsumerGroupOffsetsSpec()).entrySet().stream()
                .filter(read -> read.getKey().topic().equals(topic))
                .mapToLong(Map.Entry::getValue)
                .sum();
    }

    /** For each partition, the offset before which every transaction has ended. */
    Map<TopicPartition, Long> committedEnds(List<TopicPartition> partitions) {
        return list(partitions, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
    }

    boolean hasDeletedAny(String topic, int partitions) {
        return sum(partitions(topic, partitions), OffsetSpec.earliest()) > 0;
    }

    /** Whether a changelog holds any change of a store. */
    boolean holdsChanges(String topic, int partitions) {
        if (!wasEverWritten(topic, partitions)) {
            return false;
        }
        boolean[] found = {false};
        try (TopicReader reader = new TopicReader(cluster, topic)) {
            while (!found[0] && !reader.isCaughtUp()) {
                reader.poll(record -> found[0] |= !EndProbe.isProbe(record));
            }
        }
        return found[0];
    }

    boolean wasEverWritten(String topic, int partitions) {
        return sum(partitions(topic, partitions), OffsetSpec.latest()) > 0;
    }

    private Map<TopicPartition, Long> committed(String group, ListConsumerGroupOffsetsSpec which) {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        Cluster.awaitPatiently(() -> cluster.admin()
                        .listConsumerGroupOffsets(Map.of(group, which))
                        .partitionsToOffsetAndMetadata())
                .forEach((partition, offset) -> {
                    if (offset != null) {
                        offsets.put(partition, offset.offset());
                    }
                });
        return offsets;
    }

    private long sum(List<TopicPartition> partitions, OffsetSpec which) {
        return list(partitions, which, IsolationLevel.READ_UNCOMMITTED).values().stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    private Map<TopicPartition, Long> list(
            List<TopicPartition> partitions, OffsetSpec which, IsolationLevel isolation) {
        Map<TopicPartition, OffsetSpec> question =
                partitions.stream().collect(Collectors.toMap(each -> each, each -> which));
        return Cluster.awaitPatiently(() -> cluster.admin()
                        .listOffsets(question, new ListOffsetsOptions(isolation))
                        .all())
                .entrySet()
                .stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, answer -> answer.getValue().offset()));
    }

    private static List<TopicPartition> partitions(String topic, int count) {
        return IntStream.range(0, count)
                .mapToObj(each -> new TopicPartition(topic, each))
                .toList();
    }
}
