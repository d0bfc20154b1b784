package io.rankstream.streams.internal.cluster;

import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;

/**
 * Watches how this instance's tasks get on with their partitions, for the troubles that Streams keeps to itself: records
 * that are deleted ahead of a task, work that is rolled back again and again, and a task that hangs. Thread-safe.
 */
public final class ReadingWatch {
    private static final int ROLLBACKS_OF_A_STUCK_TASK = 3;

    private static final int OFFSETS_PER_LOOK = 10_000;

    private final Offsets offsets;

    private final String input;
    private final Duration longestStandstill;
    private final boolean bearsLoss;
    private final Map<TopicPartition, Attempt> attempts = new ConcurrentHashMap<>();

    /** One run of a task over its partition, from its start or restart to its close. */
    public static final class Attempt {
        private final long from;
        private volatile int rollbacks;
        private volatile long reached;
        private volatile boolean open = true;

        // What the inspections have seen: the group's offset, how far no record waits, and since when the log is
        // longer.
        private long committed = -1;
        private long clearTo;
        private long endThen;
        private long behindSince;

        private Attempt(long from, int rollbacks) {
            this.from = from;
            this.rollbacks = rollbacks;
            this.reached = from;
            this.clearTo = from;
        }

        /** Whether the attempt before it read records, and left nothing of that committed. */
        public boolean followsRollback() {
            return rollbacks > 0;
        }

        public void reach(long offset) {
            reached = offset;
        }

        public void close() {
            open = false;
        }
    }

    ReadingWatch(Cluster cluster, Offsets offsets) {
        Settings settings = cluster.settings();
        this.offsets = offsets;
        this.input = settings.get(Setting.TOPIC_RANKINGS);
        // Any work is committed within one transaction's time, or not at all.
        this.longestStandstill =
                cluster.timeout("producer.", "transaction.timeout.ms").multipliedBy(3);
        this.bearsLoss = settings.get(Setting.ON_LOST_INPUT).equals("continue");
    }

    public Attempt begin(TopicPartition partition, long from) {
        Attempt last = attempts.get(partition);
        int rollbacks = last == null || last.from != from ? 0 : last.rollbacks + (last.reached > from ? 1 : 0);
        Attempt attempt = new Attempt(from, rollbacks);
        attempts.put(partition, attempt);
        return attempt;
    }

    /**
     * How many offsets from {@code position} on were deleted before they were read. The group's own offset may be
     * further on, past transaction markers, which no task sees.
     *
     * @throws FailureException if there are any, unless {@code on.lost.input} bears with that
     */
    public long lost(TopicPartition partition, long position) {
        long start = offsets.start(partition);
        long from = start > position ? Math.max(position, offsets.committed(partition)) : position;
        if (start > from && !bearsLoss) {
            throw new FailureException(
                    "offsets " + from + " to " + (start - 1) + " of the topic '" + partition.topic() + "', partition "
                            + partition.partition() + ", were deleted before they were read, so any ballots"
                            + " among them are lost; raise the topic's retention, and set on.lost.input=continue to go on without them");
        }
        return Math.max(0, start - from);
    }

    /**
     * How many records lie between a task's position and the group's offset, which somebody has then moved past them.
     *
     * @throws FailureException if there are any, unless {@code on.lost.input} bears with that
     */
    public long skipped(TopicPartition partition, long position, long committed) {
        long records = offsets.recordsBetween(partition, position, committed);
        if (records > 0 && !bearsLoss) {
            throw new FailureException("the group's offset in the topic '" + partition.topic() + "', partition "
                    + partition.partition() + ", has been moved past " + records + " records that were not counted;"
                    + " move it back to " + position + ", or set on.lost.input=continue to go on without them");
        }
        return records;
    }

    synchronized void inspect() {
        Map<TopicPartition, Long> committed = offsets.committed();
        Map<TopicPartition, Long> ends = offsets.committedEnds(List.copyOf(attempts.keySet()));
        attempts.forEach((partition, attempt) -> {
            long offset = committed.getOrDefault(partition, -1L);
            if (attempt.rollbacks >= ROLLBACKS_OF_A_STUCK_TASK) {
                if (offset <= attempt.from) {
                    throw stuck(
                            partition,
                            "keeps being rolled back to offset " + attempt.from
                                    + "; the log has the cause, or else raise transaction.timeout.ms");
                }
                attempt.rollbacks = 0;
            }
            if (attempt.open && partition.topic().equals(input)) {
                lost(partition, attempt.reached);
            }
            if (attempt.open) {
                requireProgress(partition, attempt, offset, ends.getOrDefault(partition, 0L));
            }
        });
    }

    /** A log that is longer than the group's offset may hold no more than transaction markers, so it is looked at. */
    private void requireProgress(TopicPartition partition, Attempt attempt, long committed, long end) {
        boolean moved = committed >= 0 && committed != attempt.committed;
        if (moved || attempt.endThen <= attempt.clearTo) {
            attempt.committed = committed;
            attempt.clearTo = Math.max(attempt.clearTo, committed);
            attempt.endThen = end;
            attempt.behindSince = System.nanoTime();
        } else if (System.nanoTime() - attempt.behindSince > longestStandstill.toNanos()) {
            long to = Math.min(attempt.endThen, attempt.clearTo + OFFSETS_PER_LOOK);
            if (offsets.recordsBetween(partition, attempt.clearTo, to) > 0) {
                throw stuck(
                        partition,
                        "has stood still at offset " + attempt.clearTo + " for over " + longestStandstill.toSeconds()
                                + " s while records wait; log.level=debug shows why, and a restart may help");
            }
            attempt.clearTo = to;
        }
    }

    private static FailureException stuck(TopicPartition partition, String how) {
        return new FailureException(
                "the work on the topic '" + partition.topic() + "', partition " + partition.partition() + ", " + how);
    }
}
