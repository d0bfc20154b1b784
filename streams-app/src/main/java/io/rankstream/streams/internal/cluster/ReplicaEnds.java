package io.rankstream.streams.internal.cluster;

import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.threads.Background;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Finds the end of a partition that an {@link EndProbe} may not write to. It asks each replica's broker who the leader
 * is, asks that leader, and takes the highest answer, so that a deposed leader is outvoted. It opens new connections, and so
 * is for rare questions.
 */
public final class ReplicaEnds {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private ReplicaEnds() {}

    /** Returns the highest end, or throws a {@link RetriableException} if no broker answers. */
    public static long highest(Cluster cluster, TopicPartition partition, IsolationLevel isolation) {
        DescribeTopicsOptions options = new DescribeTopicsOptions().timeoutMs((int) PATIENCE.toMillis());
        List<Node> replicas = Cluster.await(cluster.admin()
                        .describeTopics(List.of(partition.topic()), options)
                        .allTopicNames()
                        .thenApply(topics -> Objects.requireNonNull(topics.get(partition.topic()))))
                .partitions()
                .get(partition.partition())
                .replicas();
        List<CompletableFuture<Long>> answers = replicas.stream()
                .filter(broker -> !broker.isEmpty())
                .map(broker -> CompletableFuture.supplyAsync(
                        () -> ask(cluster, broker, partition, isolation),
                        work -> Background.thread("ask-replica", work).start()))
                .toList();
        return answers.stream()
                .mapToLong(Cluster::await)
                .filter(end -> end >= 0)
                .max()
                .orElseThrow(() -> new TimeoutException("no broker says where " + partition + " ends"));
    }

    /**
     * Returns the end by one broker's account, or -1 if none comes. A new consumer takes its first view of the cluster
     * from the broker that it is given.
     */
    private static long ask(Cluster cluster, Node broker, TopicPartition partition, IsolationLevel isolation) {
        Map<String, Object> config = cluster.config("consumer.");
        config.put(Settings.BOOTSTRAP_SERVERS, broker.host() + ":" + broker.port());
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, isolation.toString());
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        try {
            return consumer.endOffsets(List.of(partition), PATIENCE).getOrDefault(partition, -1L);
        } catch (RetriableException e) {
            return -1;
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }
}
