package io.rankstream.streams.internal.service;

import io.rankstream.schemas.RankingEvent;
import io.rankstream.schemas.RankingEventSerde;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.events.BadEventException;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.EventJson;
import io.rankstream.streams.internal.events.Labels;
import io.rankstream.streams.internal.events.Reason;
import io.rankstream.streams.internal.events.Timestamps;
import io.rankstream.streams.internal.registry.AvroWriter;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.threads.Background;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts events on the input topic. An event with a voter or an id is keyed by that and its poll, so that one voter's
 * ballots stay in order, and the others are spread over the partitions. Events are written as Avro, or as JSON while
 * the registry does not take our schema, since the topology reads both and a registry's outage should turn no ballot
 * away. Thread-safe.
 */
public final class EventProducer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EventProducer.class);
    /** Under the 1 MiB that Kafka takes by default. */
    private static final int LARGEST_EVENT = 1_000_000;

    private static final int EVENTS_PER_TURN = 16;
    private static final int REGISTRY_PATIENCE_SECONDS = 3;
    private static final int REGISTRY_RETRY_SECONDS = 30;

    private final String topic;
    private final KafkaProducer<byte[], byte[]> producer;
    private final @Nullable AvroWriter<RankingEvent> avro;
    private final AtomicInteger turn =
            new AtomicInteger(ThreadLocalRandom.current().nextInt());
    private final Executor registrar = Background.pool("register", 1);
    private @Nullable CompletableFuture<Boolean> firstAttempt;
    private volatile boolean registered;
    private volatile boolean closed;

    /** {@code patience} is how long an event may take to be acknowledged. */
    public EventProducer(Cluster cluster, Duration patience) {
        Settings settings = cluster.settings();
        topic = settings.get(Setting.TOPIC_RANKINGS);
        avro = settings.hasRegistry()
                ? Cluster.client(() -> AvroWriter.of(settings, topic, RankingEventSerde::new))
                : null;
        producer = cluster.producer(patience);
    }

    /** Throws {@link BadEventException} for an event that Kafka would not take, or the topology would not count. */
    public static void check(Event event) {
        if (event.timestamp() != null) {
            Timestamps.refuseIfFuture(event.timestamp().toEpochMilli(), System.currentTimeMillis());
        }
        // JSON is the larger form, at up to six bytes for a character.
        long most = 6L
                * event.ballot().items().stream()
                        .mapToInt(item -> item.length() + 1)
                        .sum();
        if (most > LARGEST_EVENT / 2 && json(event).length > LARGEST_EVENT) {
            throw new BadEventException(
                    Reason.LIMIT,
                    String.format(Locale.ROOT, "the event is over the limit of %,d bytes in a record", LARGEST_EVENT));
        }
    }

    /** {@code sentAt} is the record's own time, and must be about now: the topic's retention goes by it. */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback hears of a failure.
    public void send(Event event, long sentAt, Callback callback) {
        Headers headers = new RecordHeaders();
        byte[] value = avro != null && canUseAvro(avro) ? avro.write(headers, record(event)) : json(event);
        String label = event.labels().voter() == null
                ? event.labels().id()
                : event.labels().voter();
        byte[] key = label == null || label.equals(Labels.UNUSABLE)
                ? null
                : (event.poll() + "/" + label).getBytes(StandardCharsets.UTF_8);
        int partition = Math.floorMod(
                key == null ? turn.getAndIncrement() / EVENTS_PER_TURN : Utils.toPositive(Utils.murmur2(key)),
                producer.partitionsFor(topic).size());
        producer.send(new ProducerRecord<>(topic, partition, sentAt, key, value, headers), callback);
    }

    /**
     * Sends the events. The future gives their partitions and offsets once Kafka has them all, and fails at the first
     * event that Kafka does not take.
     */
    public CompletableFuture<List<RecordMetadata>> sendAll(List<Event> events, long sentAt) {
        CompletableFuture<List<RecordMetadata>> all = new CompletableFuture<>();
        List<RecordMetadata> places = new ArrayList<>();
        try {
            for (int i = 0; i < events.size() && !all.isDone(); i++) {
                send(events.get(i), sentAt, (place, failure) -> {
                    // Only the producer's one thread reports a success.
                    if (failure != null) {
                        all.completeExceptionally(failure);
                    } else if (places.add(place) && places.size() == events.size()) {
                        all.complete(places);
                    }
                });
            }
        } catch (RuntimeException e) {
            all.completeExceptionally(e);
        }
        return events.isEmpty() ? CompletableFuture.completedFuture(List.of()) : all;
    }

    /** Waits until each event has been acknowledged or has failed. */
    public void flush() {
        producer.flush();
    }

    @Override
    public void close() {
        closed = true;
        producer.close(Duration.ofSeconds(5));
    }

    private boolean canUseAvro(AvroWriter<RankingEvent> writer) {
        return registered || firstAttempt(writer).join();
    }

    private synchronized CompletableFuture<Boolean> firstAttempt(AvroWriter<RankingEvent> writer) {
        if (firstAttempt == null) {
            firstAttempt = CompletableFuture.supplyAsync(() -> register(writer), registrar)
                    .completeOnTimeout(false, REGISTRY_PATIENCE_SECONDS, TimeUnit.SECONDS);
        }
        return firstAttempt;
    }

    /** A serde registers its schema when it first writes. */
    private boolean register(AvroWriter<RankingEvent> writer) {
        try {
            writer.write(new RecordHeaders(), new RankingEvent("poll", List.of(), 1L, null));
            registered = true;
        } catch (RuntimeException e) {
            if (!closed) {
                LOG.warn("Sending events as JSON, since Avro cannot be used: {}", e.getMessage());
                CompletableFuture.delayedExecutor(REGISTRY_RETRY_SECONDS, TimeUnit.SECONDS, registrar)
                        .execute(() -> register(writer));
            }
        }
        return registered;
    }

    private static RankingEvent record(Event event) {
        RankingEvent record = new RankingEvent(
                event.poll(), event.ballot().items(), event.ballot().weight(), event.timestamp());
        record.setId(event.labels().id());
        record.setVoter(event.labels().voter());
        record.setTiers(event.ballot().hasTies() ? event.ballot().tiers() : null);
        return record;
    }

    private static byte[] json(Event event) {
        return EventJson.write(event).getBytes(StandardCharsets.UTF_8);
    }
}
