package io.rankstream.estimator.internal.counts;

import java.util.Arrays;

/** Where each item stands in the lists, so that one item's counts can be read without the others'. Stages are from 0. */
final class EntryIndex {
    private final BallotLists lists;
    /** Item i has the entries from {@code firstEntry[i]} up to {@code firstEntry[i + 1]}, in order of stage. */
    private final int[] firstEntry;

    private final int[] entryBallot;
    private final short[] entryStage;
    /** How many of its ballot's first places an entry does not beat. In a tie, those take in the entry itself. */
    private final short[] entryEarlier;

    EntryIndex(BallotLists lists, int items) {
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

    /** Visits the terms of Σ_j w_j Q_j[item], a ballot at a time. */
    void forEachTerm(int item, long[] weights, Precedence.Earlier visitor) {
        for (int entry = firstEntry[item];
                entry < firstEntry[item + 1] && entryStage[entry] < weights.length;
                entry++) {
            long weight = weights[entryStage[entry]] * lists.weight(entryBallot[entry]);
            int start = lists.start(entryBallot[entry]);
            for (int i = start; weight != 0 && i < start + entryEarlier[entry]; i++) {
                visitor.accept(Entries.item(lists.pool()[i]), weight);
            }
        }
    }
}
