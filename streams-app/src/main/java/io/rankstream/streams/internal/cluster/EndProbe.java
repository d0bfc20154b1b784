package io.rankstream.streams.internal.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a changelog's partition ends, in a way that a deposed leader cannot answer. Thread-safe.
 *
 * <p>A broker that is cut off from the other brokers goes on believing that it leads its partitions, and gives their
 * old ends to any client that asks. A store that was restored to such an end would lack committed ballots, and an
 * instance that had read the rules that far would miss a closing. Only the true leader can have a write acknowledged by
 * the replicas, so the probe writes a tombstone for a key that no store uses, and takes its offset.
 */
public final class EndProbe implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(12);
    /** The probe's key is not UTF-8, so it is no poll's name. */
    private static final byte[] KEY = "\u00ff\u00ff end probe".getBytes(ISO_8859_1);

    private final Admin admin;
    private final Map<String, ?> kafka;
    private final Set<String> replicated = ConcurrentHashMap.newKeySet();
    /** An operator may add replicas, so these topics are looked up again from time to time. */
    private final Cache<String, Boolean> unreplicated =
            Caffeine.newBuilder().expireAfterWrite(Duration.ofMinutes(1)).build();

    private @Nullable KafkaProducer<byte[], byte[]> producer;

    EndProbe(Admin admin, Map<String, ?> kafka) {
        this.admin = admin;
        this.kafka = kafka;
    }

    static boolean isProbe(ConsumerRecord<byte[], byte[]> record) {
        return Arrays.equals(record.key(), KEY);
    }

    /**
     * Returns an offset that is past every record acknowledged before the call. A partition with one replica can have no
     * other leader, so it is left out, and may simply be asked. So is a topic that does not exist.
     */
    Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions) {
        lookUp(partitions);
        Map<TopicPartition, Future<RecordMetadata>> written = new HashMap<>();
        for (TopicPartition partition : partitions) {
            if (replicated.contains(partition.topic())) {
                written.put(
                        partition,
                        producer().send(new ProducerRecord<>(partition.topic(), partition.partition(), KEY, null)));
            }
        }
        Map<TopicPartition, Long> ends = new HashMap<>();
        written.forEach(
                (partition, place) -> ends.put(partition, Cluster.await(place).offset() + 1));
        return ends;
    }

    /** Returns the end of one partition, or nothing if it has one replica and may simply be asked. */
    public Optional<Long> end(TopicPartition partition) {
        return Optional.ofNullable(ends(List.of(partition)).get(partition));
    }

    @Override
    public synchronized void close() {
        if (producer != null) {
            producer.close(Duration.ZERO);
        }
    }

    private void lookUp(Collection<TopicPartition> partitions) {
        Set<String> unknown = partitions.stream()
                .map(TopicPartition::topic)
                .filter(topic -> !replicated.contains(topic) && unreplicated.getIfPresent(topic) == null)
                .collect(Collectors.toSet());
        if (!unknown.isEmpty()) {
            admin.describeTopics(unknown, new DescribeTopicsOptions().timeoutMs((int) PATIENCE.toMillis()))
                    .topicNameValues()
                    .forEach(this::note);
        }
    }

    private void note(String topic, KafkaFuture<TopicDescription> description) {
        try {
            if (Cluster.await(description).partitions().stream()
                    .anyMatch(each -> each.replicas().size() > 1)) {
                replicated.add(topic);
            } else {
                unreplicated.put(topic, true);
            }
        } catch (UnknownTopicOrPartitionException e) {
            // The caller finds that out by asking. A write could make the broker create the topic.
        }
    }

    private synchronized KafkaProducer<byte[], byte[]> producer() {
        if (producer == null) {
            producer = Cluster.producer(kafka, PATIENCE, Map.of(ProducerConfig.LINGER_MS_CONFIG, 0));
        }
        return producer;
    }
}
