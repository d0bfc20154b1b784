package io.rankstream.streams.internal.topology;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Limit;
import io.rankstream.streams.internal.wire.ByteReader;
import io.rankstream.streams.internal.wire.ByteWriter;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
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
 * {@link Shuffle} gives it its version.
 */
final class Batch {
    private final String poll;
    private final int partition;
    private final int events;
    private final long earliest;
    private final long latest;
    private final List<String> names = new ArrayList<>();
    private final List<Ballot> ballots = new ArrayList<>();
    private final byte[] bytes;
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
        String[][] lists = new String[in.readLength()][];
        for (int i = 0; i < lists.length; i++) {
            lists[i] = new String[in.readLength()];
            for (int stage = 0; stage < lists[i].length; stage++) {
                lists[i][stage] = names.get(in.readIndex(names.size()));
            }
        }
        for (String[] items : lists) {
            ballots.add(new Ballot(Arrays.asList(items), in.readLong()));
        }
        receiptsStart = in.position();
    }

    static Batch of(Step.Arrival arrival) {
        Builder builder = new Builder();
        builder.add(arrival);
        return new Batch(arrival.poll(), arrival.partition(), builder.toBytes());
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

    List<Ballot> ballots() {
        return ballots;
    }

    /** The events one by one, in the order that they came. */
    List<Step.Arrival> arrivals() {
        List<Step.Arrival> arrivals = new ArrayList<>();
        long offset = 0;
        long time = 0;
        for (ByteReader in = new ByteReader(bytes, receiptsStart); in.remaining() > 0; ) {
            Ballot ballot = new Ballot(ballots.get(in.readIndex(ballots.size())).items(), in.readLong());
            offset += in.readLong();
            time += in.readLong();
            arrivals.add(new Step.Arrival(poll, ballot, time, partition, offset));
        }
        return arrivals;
    }

    /** Gathers a batch. */
    static final class Builder {
        private final Object2IntMap<String> nameNumbers = new Object2IntOpenHashMap<>();
        private final Object2IntMap<List<String>> ballotNumbers = new Object2IntOpenHashMap<>(2);
        private final LongArrayList weights = new LongArrayList();
        private final ByteWriter names = new ByteWriter();
        private final ByteWriter lists = new ByteWriter();
        private final ByteWriter receipts = new ByteWriter();
        private long earliest = Long.MAX_VALUE;
        private long latest = Long.MIN_VALUE;
        private int events;
        private long lastOffset;
        private long lastTime;

        Builder() {
            nameNumbers.defaultReturnValue(-1);
            ballotNumbers.defaultReturnValue(-1);
        }

        void add(Step.Arrival arrival) {
            Ballot ballot = arrival.ballot();
            int number = ballotNumbers.putIfAbsent(ballot.items(), weights.size());
            // The sum must still be the weight of a valid ballot.
            if (number >= 0 && weights.getLong(number) + ballot.weight() > Limit.WEIGHT.max()) {
                ballotNumbers.put(ballot.items(), weights.size());
                number = -1;
            }
            if (number < 0) {
                number = weights.size();
                weights.add(0);
                writeList(ballot.items());
            }
            weights.set(number, weights.getLong(number) + ballot.weight());

            receipts.writeLong(number).writeLong(ballot.weight());
            receipts.writeLong(arrival.offset() - lastOffset).writeLong(arrival.time() - lastTime);
            events++;
            lastOffset = arrival.offset();
            lastTime = arrival.time();
            earliest = Math.min(earliest, lastTime);
            latest = Math.max(latest, lastTime);
        }

        /** About the size of {@link #toBytes}. */
        int size() {
            return names.size() + lists.size() + weights.size() + receipts.size();
        }

        byte[] toBytes() {
            ByteWriter out =
                    new ByteWriter().writeLong(events).writeLong(earliest).writeLong(latest);
            out.writeLong(nameNumbers.size()).append(names);
            out.writeLong(weights.size()).append(lists);
            for (int i = 0; i < weights.size(); i++) {
                out.writeLong(weights.getLong(i));
            }
            return out.append(receipts).toBytes();
        }

        private void writeList(List<String> items) {
            lists.writeLong(items.size());
            for (int stage = 0; stage < items.size(); stage++) {
                String name = items.get(stage);
                int number = nameNumbers.putIfAbsent(name, nameNumbers.size());
                if (number < 0) {
                    number = nameNumbers.size() - 1;
                    names.writeString(name);
                }
                lists.writeLong(number);
            }
        }
    }
}
