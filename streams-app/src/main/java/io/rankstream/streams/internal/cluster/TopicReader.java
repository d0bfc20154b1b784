package io.rankstream.streams.internal.cluster;

import io.rankstream.streams.internal.faults.FailureException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Utils;

/** Reads a topic's committed records from the beginning, in no group. Not thread-safe. */
public final class TopicReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration LONG_POLL = Duration.ofSeconds(2);
    /** A request to a broker that has been cut off gets no answer at all, so the patience allows for several. */
    private static final Duration PATIENCE = Duration.ofSeconds(45);

    private static final int REQUEST_MILLIS = 10_000;

    private final String topic;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Map<TopicPartition, Long> ends = new HashMap<>();

    public TopicReader(Cluster cluster, String topic) {
        this(cluster, topic, false);
    }

    /**
     * A reader that is {@code following} only ever reads on, so the broker may hold its fetches for seconds. A record ends the wait at once.
     */
    public TopicReader(Cluster cluster, String topic, boolean following) {
        this.topic = topic;

        Map<String, Object> config = cluster.config("consumer.");
        if (following
                && !config.containsKey(ConsumerConfig.FETCH_MIN_BYTES_CONFIG)
                && !config.containsKey(ConsumerConfig.REQUEST_TIMEOUT_MS_CONFIG)) {
            config.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int) LONG_POLL.toMillis());
        }
        config.putIfAbsent(ConsumerConfig.REQUEST_TIMEOUT_MS_CONFIG, REQUEST_MILLIS);
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        consumer = Cluster.client(
                () -> new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
        try {
            List<TopicPartition> partitions = findPartitions();
            consumer.assign(partitions);
            ends.putAll(consumer.endOffsets(partitions, PATIENCE));
        } catch (KafkaException | FailureException e) {
            consumer.close();
            throw FailureException.because("cannot read the topic '" + topic + "'", e);
        }
    }

    /** Gives the next records, if any come within a moment. */
    public void poll(Consumer<ConsumerRecord<byte[], byte[]>> action) {
        poll(false, action);
    }

    /**
     * Gives the next records to the action. With {@code waitLong} it waits seconds for them, which spares an idle
     * process.
     */
    public void poll(boolean waitLong, Consumer<ConsumerRecord<byte[], byte[]>> action) {
        consumer.poll(waitLong ? LONG_POLL : POLL).forEach(action);
    }

    /** Makes the present or the next read throw. This method alone may be called from any thread. */
    public void stop() {
        consumer.wakeup();
    }

    /** Gives the records up to where the topic ended when it was opened, and perhaps a few more. */
    public void readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> action) {
        readUntil(this::remaining, action);
    }

    /** Gives one partition's records from the offset {@code from} up to, but not including, {@code to}. */
    public void read(int partition, long from, long to, Consumer<ConsumerRecord<byte[], byte[]>> action) {
        TopicPartition only = new TopicPartition(topic, partition);
        long end = Math.min(to, ends.getOrDefault(only, 0L));
        consumer.pause(ends.keySet());
        consumer.resume(List.of(only));
        consumer.seek(only, from);
        readUntil(() -> end - consumer.position(only, PATIENCE), record -> {
            if (record.offset() < end) {
                action.accept(record);
            }
        });
        consumer.resume(ends.keySet());
    }

    private void readUntil(LongSupplier remaining, Consumer<ConsumerRecord<byte[], byte[]>> action) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        for (long left = remaining.getAsLong(); left > 0; ) {
            poll(action);
            long before = left;
            left = remaining.getAsLong();
            if (left < before) {
                deadline = System.nanoTime() + PATIENCE.toNanos();
            } else if (System.nanoTime() - deadline > 0) {
                throw new FailureException(
                        "Kafka has stopped answering for the topic '" + topic + "'", new TimeoutException());
            }
        }
    }

    public int partitions() {
        return ends.size();
    }

    /** The offset before which a partition's records have all been given. */
    public long position(int partition) {
        return consumer.position(new TopicPartition(topic, partition), PATIENCE);
    }

    /** Whether any records had been deleted from the topic. */
    public boolean isTruncated() {
        return consumer.beginningOffsets(ends.keySet(), PATIENCE).values().stream()
                .anyMatch(start -> start > 0);
    }

    /** Whether the reader has given every record that was there when the topic was opened. */
    public boolean isCaughtUp() {
        return remaining() == 0;
    }

    /** Whether a record was there when the topic was opened. */
    public boolean wasThere(ConsumerRecord<?, ?> record) {
        return record.offset() < ends.getOrDefault(new TopicPartition(topic, record.partition()), 0L);
    }

    public void rewind() {
        consumer.seekToBeginning(ends.keySet());
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    private long remaining() {
        return ends.entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - consumer.position(end.getKey(), PATIENCE)))
                .sum();
    }

    /** A topic that has just been created takes a moment to reach every broker. */
    private List<TopicPartition> findPartitions() {
        for (int attempt = 0; attempt < 50; attempt++) {
            List<TopicPartition> partitions = consumer.partitionsFor(topic, PATIENCE).stream()
                    .map(info -> new TopicPartition(topic, info.partition()))
                    .toList();
            if (!partitions.isEmpty()) {
                return partitions;
            }
            Utils.sleep(POLL.toMillis());
        }
        throw new FailureException("there is no such topic; 'rankstream serve' creates it");
    }
}
