package io.rankstream.streams.internal.desk;

import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.cluster.TopicPlan;
import io.rankstream.streams.internal.cluster.TopicReader;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.links.Signer;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import io.rankstream.streams.internal.state.RuleRecords;
import io.rankstream.streams.internal.state.StoreNames;
import io.rankstream.streams.internal.threads.Background;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This process's copy of every poll's definition, link key and closing, kept current by a thread that follows the changelog of
 * the {@code poll-rules} store. Thread-safe.
 */
final class RuleBoard implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RuleBoard.class);

    private final PollDesk.Listener listener;
    private final TopicReader reader;
    private final Thread follower = Background.thread("rules", this::follow);
    private final Map<String, RuleRecords.Defined> definitions = new ConcurrentHashMap<>();
    private final Map<String, Signer> signers = new ConcurrentHashMap<>();
    private final Map<String, RuleRecords.Closing> closings = new ConcurrentHashMap<>();
    private final Map<Long, CompletableFuture<RuleRecords.Answer>> awaited = new ConcurrentHashMap<>();
    private final long[] positions;
    private final List<SharedLookUp> ends;
    private volatile boolean caughtUp;
    private volatile boolean closed;

    RuleBoard(Cluster cluster, PollDesk.Listener listener, Function<TopicPartition, Optional<Long>> provenEnd) {
        String topic = TopicPlan.changelogTopic(cluster.applicationId(), StoreNames.POLL_RULES);
        this.listener = listener;
        this.reader = new TopicReader(cluster, topic, true);
        this.positions = new long[reader.partitions()];
        this.ends = IntStream.range(0, positions.length)
                .mapToObj(partition -> new TopicPartition(topic, partition))
                .map(partition -> new SharedLookUp(deadline -> provenEnd
                        .apply(partition)
                        .orElseGet(
                                () -> cluster.committedEnd(partition, Duration.ofNanos(deadline - System.nanoTime())))))
                .toList();
    }

    void start() {
        follower.start();
    }

    /** Whether the board has read every record that was there when it was made. */
    boolean isCaughtUp() {
        return caughtUp;
    }

    /** The partition of a poll, in the shuffle and in every changelog. */
    int partitionOf(String poll) {
        return SnapshotKey.partitionOf(poll, positions.length);
    }

    /** Returns once it has every change to a poll that was committed before the call, or false at the deadline. */
    boolean catchUp(String poll, long deadline) {
        int partition = partitionOf(poll);
        try {
            OptionalLong end = ends.get(partition).get(deadline);
            return end.isPresent() && await(() -> positions[partition] >= end.getAsLong(), deadline);
        } catch (RetriableException e) {
            return false;
        }
    }

    Map<String, RuleRecords.Defined> definitions() {
        return Collections.unmodifiableMap(definitions);
    }

    Optional<Signer> signer(String poll) {
        return Optional.ofNullable(signers.get(poll));
    }

    boolean hasClosings() {
        return !closings.isEmpty();
    }

    Optional<RuleRecords.Closing> closing(String poll) {
        return Optional.ofNullable(closings.get(poll));
    }

    /** Returns the future answer to a request. Call this before the request is sent, and {@link #forget} afterwards. */
    CompletableFuture<RuleRecords.Answer> answerTo(long id) {
        return awaited.computeIfAbsent(id, key -> new CompletableFuture<>());
    }

    void forget(long id) {
        awaited.remove(id);
    }

    /**
     * Waits until the board meets a condition, and returns false if the deadline on {@link System#nanoTime} passes
     * first.
     */
    synchronized boolean await(BooleanSupplier condition, long deadline) {
        try {
            while (!condition.getAsBoolean()) {
                long left = deadline - System.nanoTime();
                if (left <= 0 || closed) {
                    return false;
                }
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
            return true;
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        reader.stop();
        notifyAll();
    }

    private void follow() {
        try (reader) {
            while (!closed) {
                try {
                    reader.poll(caughtUp, this::take);
                    advance();
                } catch (RetriableException e) {
                    LOG.debug("Waiting for the polls' rules", e);
                }
            }
        } catch (RuntimeException | Error e) {
            if (!closed) {
                listener.failed(FailureException.because("cannot follow the polls' rules", e));
            }
        }
    }

    private void advance() {
        long[] now =
                IntStream.range(0, positions.length).mapToLong(reader::position).toArray();
        caughtUp = caughtUp || reader.isCaughtUp();
        synchronized (this) {
            System.arraycopy(now, 0, positions, 0, now.length);
            notifyAll();
        }
    }

    private void take(ConsumerRecord<byte[], byte[]> record) {
        String poll = RuleRecords.pollOf(record.key());
        byte[] value = record.value();
        switch (record.key()[0]) {
            case RuleRecords.DEFINED ->
                listener.defined(
                        poll,
                        Optional.ofNullable(definitions.compute(
                                poll, (name, old) -> value == null ? null : RuleRecords.Defined.of(value))));
            case RuleRecords.LINK_KEY ->
                signers.compute(
                        poll,
                        (name, old) -> value == null
                                ? null
                                : new Signer(RuleRecords.LinkKey.of(value).secret()));
            case RuleRecords.CLOSING ->
                closings.compute(poll, (name, old) -> value == null ? null : RuleRecords.Closing.of(value));
            case RuleRecords.ANSWER ->
                Optional.ofNullable(value)
                        .map(RuleRecords.Answer::of)
                        .ifPresent(answer -> Optional.ofNullable(awaited.get(answer.id()))
                                .ifPresent(asked -> asked.complete(answer)));
            default -> {}
        }
    }
}
