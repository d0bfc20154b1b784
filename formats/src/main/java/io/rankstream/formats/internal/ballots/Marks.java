package io.rankstream.formats.internal.ballots;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One ballot as it was marked. Marks of one rank are a tie, and a rank with no mark was skipped. A reader fills the
 * same instance for each ballot.
 */
public final class Marks {
    private @Nullable String[] names = new String[16];
    /** The rank in the high half and the index of the name in the low half, so that one sort orders them. */
    private long[] keys = new long[16];

    private int size;
    private boolean sorted = true;

    Marks clear() {
        size = 0;
        sorted = true;
        return this;
    }

    /** Ranks start at 0 or 1, and may come in any order. */
    public void add(int rank, String name) {
        put(rank, name);
    }

    /** Several items at this rank, where the file does not say which. */
    public void addOvervote(int rank) {
        put(rank, null);
    }

    public int size() {
        return size;
    }

    /** The ranks of the items that are named, lowest first. */
    public int[] ranks() {
        sort();
        int[] ranks = new int[size];
        int named = 0;
        for (int i = 0; i < size; i++) {
            ranks[named] = rank(i);
            named += name(i) == null ? 0 : 1;
        }
        return named == size ? ranks : Arrays.copyOf(ranks, named);
    }

    void sort() {
        if (!sorted) {
            Arrays.sort(keys, 0, size);
            sorted = true;
        }
    }

    int rank(int index) {
        return (int) (keys[index] >> 32);
    }

    /** Null for an overvote. */
    @Nullable
    String name(int index) {
        return names[(int) keys[index]];
    }

    private void put(int rank, @Nullable String name) {
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, 2 * size);
            names = Arrays.copyOf(names, 2 * size);
        }
        sorted &= size == 0 || rank >= rank(size - 1);
        keys[size] = (long) rank << 32 | size;
        names[size++] = name;
    }
}
