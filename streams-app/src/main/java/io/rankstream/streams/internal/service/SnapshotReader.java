package io.rankstream.streams.internal.service;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.cluster.TopicReader;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.registry.NamedSerde;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.snapshots.IncompleteWindows;
import io.rankstream.streams.internal.snapshots.PublishedSnapshot;
import io.rankstream.streams.internal.snapshots.SnapshotCodec;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the snapshot topic. It waits out the registry's outages, and passes over records that are not snapshots. */
public final class SnapshotReader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SnapshotReader.class);

    private final SnapshotCodec.Reader codec;
    private final TopicReader topic;
    private final BooleanSupplier stopped;
    private long registryAttempts = Long.MAX_VALUE;
    private Predicate<SnapshotKey> keys = key -> true;
    private Predicate<ConsumerRecord<byte[], byte[]>> records = record -> true;

    private final Map<String, IncompleteWindows> incomplete = new HashMap<>();

    /** {@code stopped} ends a wait for the registry. */
    public SnapshotReader(Cluster cluster, BooleanSupplier stopped) {
        this(cluster, stopped, false);
    }

    /** A reader that is {@code following} never rewinds, so the broker may hold its fetches for longer. */
    SnapshotReader(Cluster cluster, BooleanSupplier stopped, boolean following) {
        this.codec = Cluster.client(() -> new SnapshotCodec.Reader(cluster.settings()));
        this.topic = new TopicReader(cluster, cluster.settings().get(Setting.TOPIC_SNAPSHOTS), following);
        this.stopped = stopped;
    }

    /** For a command that must end: a registry that stays away for a few seconds is then a {@link FailureException}. */
    public void failWithoutRegistry() {
        registryAttempts = 5;
    }

    public void only(String poll) {
        keys = key -> key.poll().equals(poll);
    }

    /**
     * Of the records already on the topic, gives only each poll's newest window. A first pass notes offsets, not
     * snapshots.
     */
    public void skipHistory() {
        Map<String, NavigableMap<Instant, Long>> kept = new HashMap<>();
        topic.readToEnd(record -> keyOf(record)
                .filter(key -> topic.wasThere(record))
                .ifPresent(key -> {
                    NavigableMap<Instant, Long> offsets = kept.computeIfAbsent(key.poll(), poll -> new TreeMap<>());
                    offsets.compute(key.windowEnd(), (end, old) -> record.value() == null ? null : record.offset());
                    if (offsets.isEmpty()) {
                        kept.remove(key.poll());
                    }
                }));
        Map<String, Long> newest = new HashMap<>();
        kept.forEach((poll, offsets) -> newest.put(poll, offsets.lastEntry().getValue()));
        topic.rewind();
        records = record -> !topic.wasThere(record)
                || keyOf(record)
                        .map(key -> newest.get(key.poll()))
                        .filter(last -> last == record.offset())
                        .isPresent();
    }

    /** Of the records already on the topic, leaves out deleted windows, and labels the windows that may lack ballots. */
    public void labelHistory() {
        Map<SnapshotKey, Long> deleted = new HashMap<>();
        topic.readToEnd(record -> keyOf(record).ifPresent(key -> {
            IncompleteWindows.of(record.headers()).ifPresent(span -> incomplete.put(key.poll(), span));
            if (record.value() == null) {
                deleted.put(key, record.offset());
            }
        }));
        topic.rewind();
        records = record -> keyOf(record)
                .filter(key -> record.offset() > deleted.getOrDefault(key, -1L))
                .isPresent();
    }

    /** Gives the next snapshots and tombstones, if any come within a moment. */
    public void poll(Consumer<PublishedSnapshot> action) {
        topic.poll(record -> give(record, action));
    }

    /** From any thread, makes the present or the next call throw. */
    void stop() {
        topic.stop();
    }

    /**
     * Gives the next snapshots and tombstones to a reader that needs only what the topic comes to. Until it has caught up,
     * snapshots that have been replaced may be left out.
     */
    void follow(boolean waitLong, Consumer<PublishedSnapshot> action) {
        if (topic.isCaughtUp()) {
            topic.poll(waitLong, record -> give(record, action));
            return;
        }
        Backlog backlog = new Backlog();
        try {
            while (!backlog.isFull() && !topic.isCaughtUp()) {
                topic.poll(backlog::add);
            }
        } finally {
            // After a timeout the reader goes on from where it is, so what it has read must not be dropped.
            backlog.forEach(record -> give(record, action));
        }
    }

    /** Gives each partition, with the offset before which its records have all been given. */
    void forEachPosition(BiConsumer<Integer, Long> action) {
        IntStream.range(0, topic.partitions())
                .forEach(partition -> action.accept(partition, topic.position(partition)));
    }

    /** Whether every record that the topic held at the start has been given. */
    public boolean isCaughtUp() {
        return topic.isCaughtUp();
    }

    @Override
    public void close() {
        topic.close();
    }

    private void give(ConsumerRecord<byte[], byte[]> record, Consumer<PublishedSnapshot> action) {
        keyOf(record).filter(key -> records.test(record)).ifPresent(key -> {
            Instant time = Instant.ofEpochMilli(record.timestamp());
            if (record.value() == null) {
                action.accept(new PublishedSnapshot(key, time, null));
            } else {
                IncompleteWindows span = incomplete.get(key.poll());
                decode(record)
                        .map(snapshot ->
                                span != null && span.includes(key) ? IncompleteWindows.label(snapshot) : snapshot)
                        .ifPresent(snapshot -> action.accept(
                                new PublishedSnapshot(key, time, snapshot, IncompleteWindows.of(record.headers()))));
            }
        });
    }

    private Optional<SnapshotKey> keyOf(ConsumerRecord<byte[], byte[]> record) {
        try {
            String key = record.key() == null ? "" : new String(record.key(), StandardCharsets.UTF_8);
            return Optional.of(SnapshotKey.parse(key)).filter(keys);
        } catch (IllegalArgumentException e) {
            return passOver(record, e);
        }
    }

    private Optional<ModelSnapshot> decode(ConsumerRecord<byte[], byte[]> record) {
        for (long attempt = 1; !stopped.getAsBoolean(); attempt++) {
            try {
                ModelSnapshot snapshot = codec.read(record.headers(), record.value());
                return snapshot.getCentre().isEmpty() && !snapshot.getFinal$()
                        ? Optional.empty()
                        : Optional.of(snapshot);
            } catch (RuntimeException e) {
                if (!NamedSerde.isOutage(e) || e instanceof IllegalArgumentException) {
                    return passOver(record, e);
                }
                if (attempt == registryAttempts) {
                    throw new FailureException("cannot read the snapshots: " + e.getMessage(), e);
                }
                LOG.warn("Waiting to read snapshots: {}", e.getMessage());
                Utils.sleep(1_000);
            }
        }
        return Optional.empty();
    }

    private static <T> Optional<T> passOver(ConsumerRecord<?, ?> record, RuntimeException cause) {
        LOG.warn(
                "Cannot read a snapshot ({}, partition {}, offset {}): {}",
                record.topic(),
                record.partition(),
                record.offset(),
                cause.getMessage());
        return Optional.empty();
    }
}
