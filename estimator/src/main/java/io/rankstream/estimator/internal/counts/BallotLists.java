package io.rankstream.estimator.internal.counts;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Distinct ballots with their weights, end to end in one array of {@link Entries}. The counts start in this form. */
public final class BallotLists {
    private static final int[] NONE = {};

    /** The pool starts with room for eight ballots, up to so many ids. */
    private static final int FIRST_ROOM = 256;

    /** Each growth hashes every ballot again, so short lists, whose spare room costs little, grow faster. */
    private static final int QUADRUPLED_BELOW = 512;

    private int[] pool = NONE;
    private int[] starts = {0};
    private long[] weights = {};
    private int size;
    private boolean hasTies;

    /**
     * Open addressing. A free slot is 0. Another holds a ballot's number plus one, and in the bits that this leaves free a part of the
     * ballot's hash, so that a search reads hardly any ballot but the one that it looks for.
     */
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

    /** A copy of a ballot's entries. */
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
        long hash = hash(ids, from, from + length);
        int mask = slots.length - 1;
        int slot = firstSlot(hash);
        for (; slots[slot] != 0; slot = (slot + 1) & mask) {
            int ballot = (slots[slot] & mask) - 1;
            if (slots[slot] == slotValue(hash, ballot) && matches(ballot, ids, from, length)) {
                weights[ballot] += weight;
                return;
            }
        }
        int end = volume() + length;
        if (end > pool.length) {
            pool = Arrays.copyOf(
                    pool, Math.max(end, Math.max(pool.length + pool.length / 2, Math.min(FIRST_ROOM, 8 * length))));
        }
        System.arraycopy(ids, from, pool, volume(), length);
        hasTies |= Entries.hasTies(ids, from, from + length);
        slots[slot] = slotValue(hash, size);
        weights[size++] = weight;
        starts[size] = end;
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
        int capacity = Math.max(8, size < QUADRUPLED_BELOW ? 4 * size : 2 * size);
        weights = Arrays.copyOf(weights, capacity);
        starts = Arrays.copyOf(starts, capacity + 1);
        slots = new int[2 * capacity];
        for (int ballot = 0; ballot < size; ballot++) {
            long hash = hash(pool, starts[ballot], starts[ballot + 1]);
            int slot = firstSlot(hash);
            while (slots[slot] != 0) {
                slot = (slot + 1) & (slots.length - 1);
            }
            slots[slot] = slotValue(hash, ballot);
        }
    }

    private boolean matches(int ballot, int[] ids, int from, int length) {
        if (length != length(ballot)) {
            return false;
        }
        int difference = 0;
        for (int place = 0, start = starts[ballot]; place < length; place++) {
            difference |= ids[from + place] ^ pool[start + place];
        }
        return difference == 0;
    }

    private int firstSlot(long hash) {
        return (int) (hash >>> Long.numberOfLeadingZeros(slots.length - 1));
    }

    private int slotValue(long hash, int ballot) {
        return ((int) hash & -slots.length) | (ballot + 1);
    }

    private static long hash(int[] ids, int from, int to) {
        long hash = 1;
        for (int i = from; i < to; i++) {
            hash = (hash + ids[i]) * 0x9E3779B97F4A7C15L;
        }
        return hash;
    }
}
