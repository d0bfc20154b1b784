package io.rankstream.estimator.internal.counts;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Distinct ballots with their weights, end to end in one array of {@link Entries}. It is the first form of the counts. */
public final class BallotLists {
    private static final int[] NONE = {};

    private int[] pool = NONE;
    private int[] starts = {0};
    private long[] weights = {};
    private int size;
    private boolean hasTies;

    /** Open addressing; a slot holds a ballot's number plus one, or 0. */
    private int[] slots = NONE;

    public int size() {
        return size;
    }

    public boolean hasTies() {
        return hasTies;
    }

    /** The number of ids held. */
    public int volume() {
        return starts[size];
    }

    /** Every ballot's ids; ballot b has those from {@code start(b)} up to {@code start(b + 1)}. */
    public int[] pool() {
        return pool;
    }

    public int start(int ballot) {
        return starts[ballot];
    }

    public int length(int ballot) {
        return starts[ballot + 1] - starts[ballot];
    }

    /** A copy. */
    public int[] ids(int ballot) {
        return Arrays.copyOfRange(pool, starts[ballot], starts[ballot + 1]);
    }

    public long weight(int ballot) {
        return weights[ballot];
    }

    public void add(int[] ids, int from, int length, long weight) {
        if (size == weights.length) {
            grow();
        }
        int slot = slotOf(ids, from, from + length);
        if (slots[slot] != 0) {
            weights[slots[slot] - 1] += weight;
            return;
        }
        int end = volume() + length;
        if (end > pool.length) {
            pool = Arrays.copyOf(pool, Math.max(end, pool.length + pool.length / 2));
        }
        System.arraycopy(ids, from, pool, volume(), length);
        hasTies |= Entries.hasTies(ids, from, from + length);
        weights[size++] = weight;
        starts[size] = end;
        slots[slot] = size;
    }

    /** Adds other lists over other ids, or with a sign of -1 subtracts them. */
    public void addAll(BallotLists other, IntUnaryOperator ids, int sign) {
        for (int ballot = 0; ballot < other.size(); ballot++) {
            add(Entries.renumber(other.ids(ballot), ids), 0, other.length(ballot), sign * other.weight(ballot));
        }
    }

    /** A copy over other ids, without the ballots that were subtracted. Throws if more were than had been added. */
    public BallotLists settled(IntUnaryOperator ids) {
        BallotLists left = new BallotLists();
        for (int ballot = 0; ballot < size; ballot++) {
            if (CountsDifference.isLeft(weights[ballot])) {
                left.add(Entries.renumber(ids(ballot), ids), 0, length(ballot), weights[ballot]);
            }
        }
        return left;
    }

    private void grow() {
        int capacity = Math.max(4, 2 * size);
        weights = Arrays.copyOf(weights, capacity);
        starts = Arrays.copyOf(starts, capacity + 1);
        slots = new int[2 * capacity];
        for (int ballot = 0; ballot < size; ballot++) {
            slots[slotOf(pool, starts[ballot], starts[ballot + 1])] = ballot + 1;
        }
    }

    /** The slot that holds these ids, or the free one where they belong. */
    private int slotOf(int[] ids, int from, int to) {
        long hash = 1;
        for (int i = from; i < to; i++) {
            hash = (hash + ids[i]) * 0x9E3779B97F4A7C15L;
        }
        int mask = slots.length - 1;
        int slot = (int) (hash >>> Long.numberOfLeadingZeros(mask));
        while (slots[slot] != 0 && !Arrays.equals(ids, from, to, pool, starts[slots[slot] - 1], starts[slots[slot]])) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }
}
