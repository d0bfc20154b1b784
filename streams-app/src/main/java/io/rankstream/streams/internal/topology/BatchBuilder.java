package io.rankstream.streams.internal.topology;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Limit;
import io.rankstream.streams.internal.wire.ByteWriter;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.List;

/** Gathers a {@link Batch}, already encoded, so that it keeps no object for a ballot. */
final class BatchBuilder {
    private static final int NONE = -1;

    private final Object2IntOpenHashMap<String> nameNumbers = new Object2IntOpenHashMap<>();
    /** The last ballot with each hash. Two that share one are merely not combined. */
    private final Int2IntOpenHashMap ballotByHash = new Int2IntOpenHashMap(2);

    private final IntArrayList listStarts = new IntArrayList();
    private final LongArrayList weights = new LongArrayList();
    private final ByteWriter names = new ByteWriter();
    private final ByteWriter lists = new ByteWriter();
    private final ByteWriter receipts = new ByteWriter();
    private int events;
    private long earliest = Long.MAX_VALUE;
    private long latest = Long.MIN_VALUE;
    private long lastOffset;
    private long lastTime;

    BatchBuilder() {
        nameNumbers.defaultReturnValue(NONE);
        ballotByHash.defaultReturnValue(NONE);
    }

    void add(Step.Arrival arrival) {
        receipts.writeLong(count(arrival.ballot())).writeLong(arrival.ballot().weight());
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
        ByteWriter out = new ByteWriter().writeLong(events).writeLong(earliest).writeLong(latest);
        out.writeLong(nameNumbers.size()).append(names);
        out.writeLong(weights.size()).append(lists);
        for (int i = 0; i < weights.size(); i++) {
            out.writeLong(weights.getLong(i));
        }
        return out.append(receipts).toBytes();
    }

    /** Gives the ballot's number. Its list is written first, and taken back if it turns out to be there already. */
    private int count(Ballot ballot) {
        int start = lists.size();
        int hash = writeList(ballot.items());
        int same = ballotByHash.put(hash, weights.size());
        // The sum must still be the weight of a valid ballot.
        if (same != NONE
                && weights.getLong(same) + ballot.weight() <= Limit.WEIGHT.max()
                && lists.dropIfRepeat(start, listStarts.getInt(same))) {
            ballotByHash.put(hash, same);
            weights.set(same, weights.getLong(same) + ballot.weight());
            return same;
        }
        listStarts.add(start);
        weights.add(ballot.weight());
        return weights.size() - 1;
    }

    /** Gives a hash of the list. */
    private int writeList(List<String> items) {
        int hash = 0;
        lists.writeLong(items.size());
        for (int stage = 0; stage < items.size(); stage++) {
            String name = items.get(stage);
            int number = nameNumbers.getInt(name);
            if (number == NONE) {
                number = nameNumbers.size();
                nameNumbers.put(name, number);
                names.writeString(name);
            }
            lists.writeLong(number);
            hash = (hash + number + 1) * 0x01000193;
        }
        return hash;
    }
}
