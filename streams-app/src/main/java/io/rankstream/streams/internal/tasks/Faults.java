package io.rankstream.streams.internal.tasks;

import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * Counts the failures on this instance that are Rankstream's own fault and not a sender's, and says when they make the
 * instance unready. Thread-safe.
 */
public final class Faults {
    /**
     * How long a decoder's bug keeps the instance unready, so that a probe or an alert sees it. The ballot itself stays
     * among the dead letters.
     */
    private static final Duration DECODING_SHOWN_FOR = Duration.ofMinutes(5);

    /** Failures of a stream thread that are closer together than this make a run. */
    private static final Duration RUN_ENDS_AFTER = Duration.ofMinutes(2);

    /** A failure that goes on would have come again by the time that the tasks have run for this long. */
    private static final Duration RECOVERED_AFTER = Duration.ofSeconds(10);

    private static final int FAILURES_IN_A_RUN = 3;

    private final LongSupplier nanos;
    private final Set<String> unpublishable = new HashSet<>();
    private long decoding;
    private long lastDecoding;
    private long processing;
    private long lastProcessing;
    private long rollbacks;
    private int run;
    private long runningSince;

    Faults(LongSupplier nanos) {
        this.nanos = nanos;
    }

    public synchronized long decodingFailures() {
        return decoding;
    }

    public synchronized long processingFailures() {
        return processing;
    }

    /** How often a task has begun again at an offset that it had already read past. */
    public synchronized long rollbacks() {
        return rollbacks;
    }

    /** Notes that a stream thread has failed, and says whether that keeps happening. */
    public synchronized boolean processingFailed() {
        run = processing++ > 0 && isWithin(RUN_ENDS_AFTER, lastProcessing) ? run + 1 : 1;
        lastProcessing = nanos.getAsLong();
        runningSince = lastProcessing;
        return run >= FAILURES_IN_A_RUN;
    }

    /** Notes that Streams has begun or ceased to run its tasks. */
    public synchronized void stateChanged() {
        runningSince = nanos.getAsLong();
    }

    /** Why the instance is not to be trusted, in words that name no poll. {@code running} is Streams' own view. */
    public synchronized Optional<String> notReady(boolean running) {
        if (run >= FAILURES_IN_A_RUN
                && isWithin(RUN_ENDS_AFTER, lastProcessing)
                && (!running || isWithin(RECOVERED_AFTER, runningSince))) {
            return Optional.of("processing has failed " + run
                    + " times running, and starts again each time; the log has the cause");
        }
        if (!unpublishable.isEmpty()) {
            return Optional.of("the snapshots of " + unpublishable.size()
                    + " of the polls cannot be made or published; the log has the cause");
        }
        return decoding > 0 && isWithin(DECODING_SHOWN_FOR, lastDecoding)
                ? Optional.of("a bug in Rankstream kept a record from being read; the log has the cause, and"
                        + " 'rankstream dead-letters' has the record")
                : Optional.empty();
    }

    public synchronized void decodingFailed() {
        decoding++;
        lastDecoding = nanos.getAsLong();
    }

    synchronized void rolledBack() {
        rollbacks++;
    }

    public synchronized void unpublishable(String poll) {
        unpublishable.add(poll);
    }

    /** Clears a poll's failure, because the poll has been published or has moved to another instance. */
    public synchronized void forget(String poll) {
        unpublishable.remove(poll);
    }

    private boolean isWithin(Duration time, long since) {
        return nanos.getAsLong() - since < time.toNanos();
    }
}
