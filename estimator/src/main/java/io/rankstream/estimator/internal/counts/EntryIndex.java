package io.rankstream.estimator.internal.counts;

import java.util.Arrays;

/** Where each item stands in the lists, so that one item's counts can be read without the others'. Stages are from 0. */
final class EntryIndex {
    private final BallotLists lists;
    /** Item i has the entries from {@code firstEntry[i]} up to {@code firstEntry[i + 1]}, in order of stage. */
    private final int[] firstEntry;

    private final int[] entryBallot;
    private final short[] entryStage;
    /** How many of its ballot's first places an entry does not beat. In a tie, the entry's own place is among them. */
    private final short[] entryEarlier;

    /** By item, the {@link #stageBit}s of its entries. A reader of few stages passes over most items by these alone. */
    private final long[] stageBits;

    EntryIndex(BallotLists lists, int items) {
        stageBits = new long[items];
        this.lists = lists;
        firstEntry = new int[items + 1];
        int[] pool = lists.pool();
        for (int i = 0; i < lists.volume(); i++) {
            firstEntry[Entries.item(pool[i]) + 1]++;
        }
        for (int item = 0; item < items; item++) {
            firstEntry[item + 1] += firstEntry[item];
        }
        entryBallot = new int[lists.volume()];
        entryStage = new short[lists.volume()];
        entryEarlier = lists.hasTies() ? new short[lists.volume()] : entryStage;
        int[] next = firstEntry.clone();
        int[] alive = new int[lists.size()];
        Arrays.setAll(alive, ballot -> ballot);
        int count = alive.length;
        for (int stage = 0; count > 0; stage++) {
            int kept = 0;
            for (int i = 0; i < count; i++) {
                int ballot = alive[i];
                int first = lists.start(ballot) + stage;
                if (!Entries.isTied(pool[first])) {
                    int end = Entries.groupEnd(pool, first, lists.start(ballot + 1));
                    for (int member = first; member < end; member++) {
                        int entry = next[Entries.item(pool[member])]++;
                        stageBits[Entries.item(pool[member])] |= stageBit(stage);
                        entryBallot[entry] = ballot;
                        entryStage[entry] = (short) stage;
                        entryEarlier[entry] = (short) (end - first == 1 ? stage : stage + end - first);
                    }
                }
                if (stage + 1 < lists.length(ballot)) {
                    alive[kept++] = ballot;
                }
            }
            count = kept;
        }
    }

    /** The first stage at which a list has the item, or {@link Integer#MAX_VALUE}. */
    int firstStage(int item) {
        return firstEntry[item] < firstEntry[item + 1] ? entryStage[firstEntry[item]] : Integer.MAX_VALUE;
    }

    /** Σ_j w_j q_j[item]. */
    long listed(int item, long[] weights) {
        long sum = 0;
        for (int entry = firstEntry[item];
                entry < firstEntry[item + 1] && entryStage[entry] < weights.length;
                entry++) {
            sum += weights[entryStage[entry]] * lists.weight(entryBallot[entry]);
        }
        return sum;
    }

    /** The hot loop of a fit: adds Σ_j w_j Q_j[item] to the sums, and returns {@link #listed}. */
    long addEarlier(int item, long[] weights, long[] sums) {
        int[] pool = lists.pool();
        long listed = 0;
        for (int entry = firstEntry[item];
                entry < firstEntry[item + 1] && entryStage[entry] < weights.length;
                entry++) {
            int stage = entryStage[entry];
            if (weights[stage] != 0) {
                long weight = weights[stage] * lists.weight(entryBallot[entry]);
                int start = lists.start(entryBallot[entry]);
                for (int i = start, end = start + entryEarlier[entry]; i < end; i++) {
                    sums[Entries.item(pool[i])] += weight;
                }
                listed += weight;
            }
        }
        return listed;
    }

    /** Adds the item's terms to a row. {@code wanted} is the {@link #stageBits(long[])} of the weights. */
    void addTerms(int item, long[] weights, long wanted, SparseRow row) {
        if ((stageBits[item] & wanted) == 0) {
            return;
        }
        int[] pool = lists.pool();
        // Each of the item's stages before the first that is wanted has at least one entry.
        int first = firstEntry[item] + Long.bitCount(stageBits[item] & (Long.lowestOneBit(wanted) - 1));
        for (int entry = first; entry < firstEntry[item + 1] && entryStage[entry] < weights.length; entry++) {
            long weight = weights[entryStage[entry]] * lists.weight(entryBallot[entry]);
            if (weight != 0) {
                int start = lists.start(entryBallot[entry]);
                row.addBallot(pool, start, start + entryEarlier[entry], weight);
            }
        }
    }

    /** The stages that have a weight. */
    static long stageBits(long[] weights) {
        long bits = 0;
        for (int stage = 0; stage < weights.length; stage++) {
            bits |= weights[stage] == 0 ? 0 : stageBit(stage);
        }
        return bits;
    }

    /** The last bit stands for all the later stages too. */
    private static long stageBit(int stage) {
        return 1L << Math.min(stage, Long.SIZE - 1);
    }
}
