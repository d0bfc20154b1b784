package io.rankstream.streams.internal.state;

import io.rankstream.estimator.Counts;
import io.rankstream.streams.internal.bytes.ByteReader;
import io.rankstream.streams.internal.bytes.ByteWriter;
import io.rankstream.streams.internal.settings.Counting;
import io.rankstream.streams.internal.settings.Identity;
import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Where a poll is in its life, as a part of its {@link PollState}.
 *
 * <pre>
 * generation | identity | kind of counts | definition | has ballots | heard at | last sent | highest partition | phase
 * | closing's id | final window's end | final is due | where the ledger's sweep stands
 * </pre>
 */
public final class Life {
    /** The {@link #definition} of a poll that has none. */
    public static final long UNDEFINED = 0;

    private long generation = ThreadLocalRandom.current().nextLong();
    private Counting counting;
    private long definition = UNDEFINED;
    private boolean hasBallots;
    private long heardAt;
    private long lastSent = Long.MIN_VALUE;
    private int highestPartition;
    private Phase phase = Phase.OPEN;
    private long closingId;
    private long finalEnd;
    private boolean finalIsDue;
    private String sweptTo = "";

    /** The steps of a closing, in order. */
    public enum Phase {
        OPEN,
        /** Still open, but the command that closes it may come. */
        ANNOUNCED,
        /** The poll takes no more ballots, and its last fit is due. */
        CLOSED,
        /** The last fit is on its way to the input topic, where the first such fit becomes the result. */
        FITTED,
        FINAL
    }

    Life(Counting counting) {
        this.counting = counting;
    }

    /** The life of a poll that was stored in format version 1, which has none. */
    static Life ofVersionOne() {
        Life life = new Life(Counting.PLAIN);
        life.generation = 0;
        life.hasBallots = true;
        return life;
    }

    /** Tells this poll from an earlier one of the same name. */
    public long generation() {
        return generation;
    }

    public Counting counting() {
        return counting;
    }

    /** The id of the command that gave the poll its definition, or {@link #UNDEFINED}. */
    public long definition() {
        return definition;
    }

    /** Whether any ballot has been taken, even one that was withdrawn since. */
    public boolean hasBallots() {
        return hasBallots;
    }

    public boolean exists() {
        return hasBallots || definition != UNDEFINED;
    }

    /**
     * When a task last had a ballot or a definition for the poll, by the wall clock. The time is 0 if it is not known,
     * and {@code Long.MAX_VALUE} once the poll's expiry is on its way.
     */
    public long heardAt() {
        return heardAt;
    }

    /** The latest record's time among the poll's ballots and definitions, which is the same in every count of the topic. */
    public long lastSent() {
        return lastSent;
    }

    /** The highest input partition that the poll's ballots have come from. */
    public int highestPartition() {
        return highestPartition;
    }

    public Phase phase() {
        return phase;
    }

    public boolean isClosed() {
        return phase != Phase.OPEN && phase != Phase.ANNOUNCED;
    }

    public long closingId() {
        return closingId;
    }

    /** In the phase {@link Phase#FINAL}, the end of the final snapshot's window. */
    public Instant finalEnd() {
        return Instant.ofEpochMilli(finalEnd);
    }

    public boolean finalIsDue() {
        return finalIsDue;
    }

    /** The label at which the search for expired ids goes on. */
    public String sweptTo() {
        return sweptTo;
    }

    public void hear(long now, long sentAt, int partition) {
        heardAt = now;
        lastSent = Math.max(lastSent, sentAt);
        highestPartition = Math.max(highestPartition, partition);
    }

    public void takeBallots() {
        hasBallots = true;
    }

    public void enter(Phase next, long id) {
        phase = next;
        closingId = id;
    }

    public void finish(Instant windowEnd) {
        phase = Phase.FINAL;
        finalEnd = windowEnd.toEpochMilli();
        finalIsDue = true;
    }

    public void setFinalIsDue(boolean due) {
        finalIsDue = due && phase == Phase.FINAL;
    }

    public void sweepTo(String label) {
        sweptTo = label;
    }

    void define(long id, Counting wanted) {
        definition = id;
        counting = wanted;
    }

    void writeTo(ByteWriter out) {
        write(counting, out.writeLong(generation)).writeLong(definition).writeByte(hasBallots ? 1 : 0);
        out.writeLong(heardAt)
                .writeLong(lastSent)
                .writeLong(highestPartition)
                .writeString(phase.name())
                .writeLong(closingId);
        out.writeLong(finalEnd).writeByte(finalIsDue ? 1 : 0).writeString(sweptTo);
    }

    static ByteWriter write(Counting counting, ByteWriter out) {
        return out.writeString(counting.identity().name())
                .writeString(counting.kind().name());
    }

    static Counting readCounting(ByteReader in) {
        return new Counting(in.readConstant(Identity.class), in.readConstant(Counts.Kind.class));
    }

    static Life readFrom(ByteReader in) {
        long generation = in.readLong();
        Life life = new Life(readCounting(in));
        life.generation = generation;
        life.definition = in.readLong();
        life.hasBallots = in.readByte() != 0;
        life.heardAt = in.readLong();
        life.lastSent = in.readLong();
        life.highestPartition = in.readIndex(Integer.MAX_VALUE);
        life.phase = in.readConstant(Phase.class);
        life.closingId = in.readLong();
        life.finalEnd = in.readLong();
        life.finalIsDue = in.readByte() != 0;
        life.sweptTo = in.readString();
        return life;
    }
}
