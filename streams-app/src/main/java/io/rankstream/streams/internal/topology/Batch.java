package io.rankstream.streams.internal.topology;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Limit;
import io.rankstream.estimator.internal.counts.NumberedBallots;
import io.rankstream.streams.internal.wire.ByteReader;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * The ballots that one input partition had for one pane of one poll, in one transaction: distinct ballots with their
 * weights, and a receipt of a few bytes for each event. Only after the shuffle is it known whether a ballot is late or
 * fits its window; the receipts let a dead letter made there stand for one event and name its offset.
 *
 * <pre>
 * number of events | earliest time | latest time | number of names | each name
 * number of ballots | each: length, each item's number | each ballot's weight
 * to the end, each event: its ballot's number, weight, offset and time, the last two less the event's before
 * </pre>
 *
 * {@link BatchBuilder} writes it, and {@link Shuffle} gives it its version.
 */
final class Batch {
    private final String poll;
    private final int partition;
    private final byte[] bytes;
    private final int events;
    private final long earliest;
    private final long latest;
    private final List<String> names = new ArrayList<>();
    /** Ballot b lists the items from {@code starts[b]} up to {@code starts[b + 1]}. */
    private final IntArrayList items;

    private final int[] starts;
    private final long[] weights;
    private final int receiptsStart;

    Batch(String poll, int partition, byte[] bytes) {
        this.poll = poll;
        this.partition = partition;
        this.bytes = bytes;
        ByteReader in = new ByteReader(bytes, 0);
        events = in.readLength();
        earliest = in.readLong();
        latest = in.readLong();
        for (int count = in.readLength(); count > 0; count--) {
            names.add(in.readString());
        }
        weights = new long[in.readLength()];
        starts = new int[weights.length + 1];
        items = new IntArrayList(in.remaining());
        for (int ballot = 0; ballot < weights.length; ballot++) {
            for (int length = in.readLength(); length > 0; length--) {
                items.add(in.readIndex(names.size()));
            }
            starts[ballot + 1] = items.size();
        }
        for (int ballot = 0; ballot < weights.length; ballot++) {
            weights[ballot] = in.readLong();
        }
        receiptsStart = in.position();
    }

    /** Of one or more events of one poll and partition. */
    static Batch of(List<Step.Arrival> arrivals) {
        BatchBuilder builder = new BatchBuilder();
        arrivals.forEach(builder::add);
        return new Batch(arrivals.get(0).poll(), arrivals.get(0).partition(), builder.toBytes());
    }

    String poll() {
        return poll;
    }

    int events() {
        return events;
    }

    long earliest() {
        return earliest;
    }

    long latest() {
        return latest;
    }

    /** The distinct items. */
    List<String> names() {
        return names;
    }

    long weight() {
        long sum = 0;
        for (long weight : weights) {
            sum += weight;
        }
        return sum;
    }

    /** The sum of weight × length, or something past the limit on that if the sum would overflow. */
    long placements() {
        long sum = 0;
        for (int ballot = 0; ballot < weights.length && sum <= Limit.TOTAL.max(); ballot++) {
            sum += weights[ballot] * (starts[ballot + 1] - starts[ballot]);
        }
        return sum;
    }

    /** Encoded {@code Counts}. The batch must be within the limits on a window. */
    byte[] counts() {
        NumberedBallots counts = new NumberedBallots(names);
        int[] listed = new int[(int) Math.min(names.size(), Limit.BALLOT_ITEMS.max())];
        for (int ballot = 0; ballot < weights.length; ballot++) {
            int length = starts[ballot + 1] - starts[ballot];
            items.getElements(starts[ballot], listed, 0, length);
            counts.add(listed, length, weights[ballot]);
        }
        return counts.toBytes();
    }

    /** The events one by one, in the order that they came. */
    List<Step.Arrival> arrivals() {
        List<Step.Arrival> arrivals = new ArrayList<>();
        long offset = 0;
        long time = 0;
        for (ByteReader in = new ByteReader(bytes, receiptsStart); in.remaining() > 0; ) {
            int number = in.readIndex(weights.length);
            List<String> listed = items.subList(starts[number], starts[number + 1])
                    .intStream()
                    .mapToObj(names::get)
                    .toList();
            Ballot ballot = new Ballot(listed, in.readLong());
            offset += in.readLong();
            time += in.readLong();
            arrivals.add(new Step.Arrival(poll, ballot, time, partition, offset));
        }
        return arrivals;
    }
}
