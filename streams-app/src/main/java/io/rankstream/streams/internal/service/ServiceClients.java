package io.rankstream.streams.internal.service;

import io.rankstream.streams.internal.cluster.ProbingClients;
import io.rankstream.streams.internal.ingest.Bundle;
import java.time.Duration;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Kafka's own clients, but with a main consumer that gives its input in {@link Bundle}s, and rests while there is
 * nothing to do.
 *
 * <p>Streams has one {@code poll.ms}, which must be short while fits are running. A record ends even a long wait at
 * once, so resting delays nothing.
 */
final class ServiceClients extends ProbingClients {
    private static final Duration REST = Duration.ofSeconds(1);
    /**
     * How long after its last work the consumer may rest. This is over a commit interval, so the work has been
     * committed.
     */
    private final long nanosBeforeRest;

    private final BooleanSupplier busy;
    private final String input;

    /** {@code busy} says whether a thread may have work that no record will wake it for. */
    ServiceClients(Map<String, Object> config, String input, Duration commitInterval, BooleanSupplier busy) {
        configure(config);
        this.nanosBeforeRest = commitInterval.plus(REST).toNanos();
        this.busy = busy;
        this.input = input;
    }

    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer()) {
            private long lastBusy = System.nanoTime();

            @Override
            public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
                boolean idle = !timeout.isZero() && !busy.getAsBoolean();
                boolean rest = idle && timeout.compareTo(REST) < 0 && System.nanoTime() - lastBusy > nanosBeforeRest;
                ConsumerRecords<byte[], byte[]> records = super.poll(rest ? REST : timeout);
                if (!idle || !records.isEmpty()) {
                    lastBusy = System.nanoTime();
                }
                return Bundle.pack(records, input);
            }
        };
    }
}
