package io.rankstream.streams.internal.shuffle;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Limit;
import io.rankstream.estimator.internal.counts.NumberedBallots;
import io.rankstream.streams.internal.bytes.ByteReader;
import io.rankstream.streams.internal.events.DecodedEvent;
import io.rankstream.streams.internal.events.Labels;
import io.rankstream.streams.internal.settings.Counting;
import io.rankstream.streams.internal.settings.Identity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The ballots that one input partition had for one pane of one poll, in one transaction: distinct ballots with their
 * weights, and a receipt of a few bytes for each event. Only after the shuffle is it known whether a ballot is late or
 * fits its window; the receipts let a dead letter made there stand for one event and name its offset.
 *
 * <pre>
 * number of events | earliest time | latest time | latest record's time | 1 if any ballot has a tie, else 0
 * number of names | each name
 * number of ballots | each: length, each item's number, complemented if tied with the one before | each ballot's weight
 * to the end, each event: its ballot's number | weight, negated if it has labels | offset | time | record's time
 *                         | if it has labels, its id and its voter
 * label: 0 for none | 1, then the text
 * </pre>
 *
 * An event's offset and times are differences from the event before. Version 1 has no record's times, no labels and no ties.
 *
 * {@link BatchBuilder} writes it, and {@link Shuffle} gives it its version.
 */
public final class Batch {
    private final String poll;
    private final int partition;
    private final byte[] bytes;
    private final int events;
    private final long earliest;
    private final long latest;
    private final long lastSent;
    private final int version;
    private final boolean hasTies;
    private final List<String> names = new ArrayList<>();
    /** Where each ballot's list begins in the bytes. */
    private final int[] starts;

    private final long[] weights;
    private final int receiptsStart;
    private long weight;
    private long placements;
    private long volume;
    private int longest;
    private boolean hasBlanks;

    Batch(String poll, int partition, byte[] bytes, int version) {
        this.version = version;
        this.poll = poll;
        this.partition = partition;
        this.bytes = bytes;
        ByteReader in = new ByteReader(bytes, 0);
        events = in.readLength();
        earliest = in.readLong();
        latest = in.readLong();
        lastSent = version == 1 ? latest : in.readLong();
        hasTies = version > 1 && in.readByte() != 0;
        for (int count = in.readLength(); count > 0; count--) {
            names.add(in.readString());
        }
        weights = new long[in.readLength()];
        starts = new int[weights.length];
        int[] lengths = new int[weights.length];
        for (int ballot = 0; ballot < weights.length; ballot++) {
            starts[ballot] = in.position();
            lengths[ballot] = in.readLength();
            in.skipNumbers(lengths[ballot]);
            volume += lengths[ballot];
            hasBlanks |= lengths[ballot] == 0;
            longest = Math.max(longest, lengths[ballot]);
        }
        for (int ballot = 0; ballot < weights.length; ballot++) {
            weights[ballot] = in.readLong();
            weight += weights[ballot];
            placements += placements > Limit.TOTAL.max() ? 0 : weights[ballot] * lengths[ballot];
        }
        receiptsStart = in.position();
    }

    /** Makes a batch of one or more events of one poll and partition. */
    public static Batch of(List<Arrival> arrivals) {
        BatchBuilder builder = new BatchBuilder();
        arrivals.forEach(arrival ->
                builder.add(DecodedEvent.of(arrival.event()), arrival.time(), arrival.sentAt(), arrival.offset()));
        return new Batch(arrivals.get(0).poll(), arrivals.get(0).partition(), builder.toBytes(), Shuffle.VERSION);
    }

    public String poll() {
        return poll;
    }

    public int partition() {
        return partition;
    }

    public int events() {
        return events;
    }

    public long earliest() {
        return earliest;
    }

    public long latest() {
        return latest;
    }

    /** The latest of its records' own times. */
    public long lastSent() {
        return lastSent;
    }

    /** A blank ballot comes this far only with a label, since it may withdraw a vote. */
    public boolean hasBlanks() {
        return hasBlanks;
    }

    /** The distinct items. */
    public List<String> names() {
        return names;
    }

    public long weight() {
        return weight;
    }

    /** The sum of weight × length, or something past the limit on that if the sum would overflow. */
    public long placements() {
        return placements;
    }

    /** Encoded {@code Counts}. The batch must be within the limits on a window, and have no blanks. */
    public byte[] counts(Counting counting) {
        int[] listed = new int[longest];
        if (counting.kind() == Counts.Kind.STAGES && !hasTies) {
            NumberedBallots counts = new NumberedBallots(names, longest, volume);
            for (int ballot = 0; ballot < weights.length; ballot++) {
                counts.add(listed, read(ballot, listed), weights[ballot]);
            }
            return counts.toBytes();
        }
        Counts counts = new Counts(counting.kind());
        // Only a poll with no identity samples its ballots. A sample from which replaced ballots were taken out would
        // depend on the order of reading.
        if (counting.kind() == Counts.Kind.WHOLE && counting.identity() == Identity.NONE) {
            arrivals().forEach(arrival -> counts.accept(arrival.ballot(), arrival.place()));
        } else {
            for (int ballot = 0; ballot < weights.length; ballot++) {
                counts.accept(ballot(listed, read(ballot, listed), weights[ballot]));
            }
        }
        return counts.toBytes();
    }

    /** The events one by one, in the order that they came. */
    public List<Arrival> arrivals() {
        List<Arrival> arrivals = new ArrayList<>();
        int[] listed = new int[longest];
        long offset = 0;
        long time = 0;
        long sentAt = 0;
        for (ByteReader in = new ByteReader(bytes, receiptsStart); in.remaining() > 0; ) {
            int length = read(in.readIndex(weights.length), listed);
            long signed = in.readLong();
            Ballot ballot = in.check(() -> ballot(listed, length, Math.abs(signed)));
            offset += in.readLong();
            time += in.readLong();
            sentAt = version == 1 ? time : sentAt + in.readLong();
            Labels labels = signed < 0 ? new Labels(readLabel(in), readLabel(in)) : Labels.NONE;
            arrivals.add(new Arrival(poll, ballot, labels, time, sentAt, partition, offset));
        }
        return arrivals;
    }

    private Ballot ballot(int[] listed, int length, long ballotWeight) {
        if (!hasTies) {
            return new Ballot(
                    Arrays.stream(listed, 0, length).mapToObj(names::get).toList(), ballotWeight);
        }
        List<List<String>> groups = new ArrayList<>();
        for (int place = 0; place < length; place++) {
            if (place == 0 || listed[place] >= 0) {
                groups.add(new ArrayList<>());
            }
            groups.get(groups.size() - 1).add(names.get(Math.max(listed[place], ~listed[place])));
        }
        return Ballot.ofGroups(groups, ballotWeight);
    }

    /** An item's number, which is complemented if the item is tied with the one before. */
    private int readTied(ByteReader in) {
        long item = in.readLong();
        if (Math.max(item, ~item) >= names.size()) {
            throw in.broken("the item " + item + " is not among " + names.size() + " names");
        }
        return (int) item;
    }

    private static @Nullable String readLabel(ByteReader in) {
        return in.readByte() == 0 ? null : in.readString();
    }

    /** Puts a ballot's items into {@code listed}, and gives its length. */
    private int read(int ballot, int[] listed) {
        ByteReader in = new ByteReader(bytes, starts[ballot]);
        int length = in.readLength();
        if (hasTies) {
            for (int stage = 0; stage < length; stage++) {
                listed[stage] = readTied(in);
            }
        } else {
            in.readIndexes(listed, length, names.size());
        }
        return length;
    }
}
