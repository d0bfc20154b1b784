package io.rankstream.streams.internal.tasks;

import io.rankstream.streams.internal.events.Reason;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;

/**
 * What this instance's topology has done since it started, for metrics and for sizing the pool of fits. Work that a
 * fault makes it repeat is counted again here, though not in the snapshots.
 */
public final class Activity {
    private static final long BACKLOG_MILLIS = 2_000;

    private final DoubleAdder ballots = new DoubleAdder();
    private final LongAdder events = new LongAdder();
    private final LongAdder blanks = new LongAdder();
    private final AtomicLongArray deadLetters = new AtomicLongArray(Reason.values().length);
    private final LongAdder refits = new LongAdder();
    private final LongAdder refitNanos = new LongAdder();
    private final LongAdder refitFailures = new LongAdder();
    private final LongAdder pollsPending = new LongAdder();
    private final LongAdder awaitingSchema = new LongAdder();
    private final LongAdder superseded = new LongAdder();
    private final LongAdder lostRecords = new LongAdder();
    private final LongAdder tickers = new LongAdder();
    private final Faults faults = new Faults(System::nanoTime);
    private volatile long backlogUntil = System.nanoTime();

    /** The weight of the ballots counted. */
    public double ballots() {
        return ballots.sum();
    }

    /** The events that those ballots came in. */
    public long events() {
        return events.sum();
    }

    /** Events that listed no item. */
    public long blanks() {
        return blanks.sum();
    }

    @SuppressWarnings("EnumOrdinal") // An index into memory only.
    public long deadLetters(Reason reason) {
        return deadLetters.get(reason.ordinal());
    }

    public long refits() {
        return refits.sum();
    }

    /** The time that all the refits took. */
    public Duration refitTime() {
        return Duration.ofNanos(refitNanos.sum());
    }

    public long refitFailures() {
        return refitFailures.sum();
    }

    /** For how many (input partition, schema) pairs records are set aside now, until the registry answers. */
    public long awaitingSchema() {
        return awaitingSchema.sum();
    }

    /** How many polls have changed and are yet to be published. */
    public long pollsPending() {
        return pollsPending.sum();
    }

    /** Whether the instance has just read records whose Kafka timestamps were over two seconds old. */
    public boolean hasBacklog() {
        return backlogUntil - System.nanoTime() > 0;
    }

    /** How many offsets were deleted before they were read, and were passed over under {@code on.lost.input}. */
    public long lostRecords() {
        return lostRecords.sum();
    }

    /** Events that were passed over for another with the same id or voter. */
    public long supersededEvents() {
        return superseded.sum();
    }

    /** Whether some processor has work that no record will bring it back to. */
    public boolean hasTickers() {
        return tickers.sum() > 0;
    }

    void tickersRunning(int change) {
        tickers.add(change);
    }

    public void superseded() {
        superseded.increment();
    }

    public Faults faults() {
        return faults;
    }

    public void lost(long records) {
        lostRecords.add(records);
    }

    public void noteAge(long ageMillis) {
        if (ageMillis > BACKLOG_MILLIS) {
            backlogUntil = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(BACKLOG_MILLIS);
        }
    }

    public void pollsPending(long change) {
        pollsPending.add(change);
    }

    public void counted(int eventCount, long weight) {
        events.add(eventCount);
        ballots.add((double) weight);
    }

    public void blank() {
        blanks.increment();
    }

    @SuppressWarnings("EnumOrdinal")
    public void refused(Reason reason) {
        deadLetters.incrementAndGet(reason.ordinal());
    }

    public void refitted(Duration took) {
        refits.increment();
        refitNanos.add(took.toNanos());
    }

    public void refitFailed() {
        refitFailures.increment();
    }

    public void awaitingSchema(long change) {
        awaitingSchema.add(change);
    }
}
