package io.rankstream.streams.internal.service;

import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.cluster.ReplicaEnds;
import io.rankstream.streams.internal.desk.PollDesk;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.http.WebServer;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.snapshots.PublishedSnapshot;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import io.rankstream.streams.internal.threads.Background;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives the snapshot topic's records to the web server and to a listener, on a thread of its own. */
final class SnapshotFollower implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SnapshotFollower.class);
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final Cluster cluster;
    private final Thread thread;
    private final Map<Integer, Long> positions = new ConcurrentHashMap<>();
    private volatile @Nullable SnapshotReader reader;
    private volatile boolean caughtUp;
    private volatile boolean closing;

    SnapshotFollower(
            Cluster cluster,
            WebServer web,
            PollDesk desk,
            Consumer<PublishedSnapshot> listener,
            Consumer<RuntimeException> onFailure) {
        this.cluster = cluster;
        this.thread = Background.thread("snapshots", () -> {
            try (SnapshotReader snapshots = new SnapshotReader(cluster, () -> closing, true)) {
                reader = snapshots;
                follow(snapshots, web, desk, listener.andThen(web::accept));
            } catch (RuntimeException | Error e) {
                if (!closing) {
                    onFailure.accept(FailureException.because("cannot follow the snapshots", e));
                }
            }
        });
    }

    void start() {
        thread.start();
    }

    boolean isCaughtUp() {
        return caughtUp;
    }

    /** Waits until every committed record of a poll has been passed on. Returns false if that takes over a few seconds. */
    boolean catchUp(String poll) {
        if (!caughtUp) {
            return false;
        }
        int partition = SnapshotKey.partitionOf(poll, positions.size());
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        try {
            long end = ReplicaEnds.highest(
                    cluster,
                    new TopicPartition(cluster.settings().get(Setting.TOPIC_SNAPSHOTS), partition),
                    IsolationLevel.READ_COMMITTED);
            while (positions.getOrDefault(partition, 0L) < end && deadline - System.nanoTime() > 0) {
                Utils.sleep(10);
            }
            return positions.getOrDefault(partition, 0L) >= end;
        } catch (RetriableException e) {
            LOG.debug("Not waiting for the snapshot topic", e);
            return false;
        }
    }

    @Override
    public void close() {
        closing = true;
        Optional.ofNullable(reader).ifPresent(SnapshotReader::stop);
        try {
            thread.join(PATIENCE.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void follow(SnapshotReader snapshots, WebServer web, PollDesk desk, Consumer<PublishedSnapshot> taker) {
        while (!closing) {
            try {
                snapshots.forEachPosition(positions::put);
                // The definitions say which results are hidden, so none is served before they have been read.
                if (!caughtUp && snapshots.isCaughtUp() && desk.isCaughtUp()) {
                    web.caughtUp();
                    caughtUp = true;
                }
                snapshots.follow(caughtUp, taker);
            } catch (RetriableException e) {
                LOG.debug("Waiting for the snapshot topic", e);
            }
        }
    }
}
