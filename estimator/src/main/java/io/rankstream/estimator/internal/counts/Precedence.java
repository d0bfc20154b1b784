package io.rankstream.estimator.internal.counts;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads q_j and Q_j item by item, whichever form holds them, summed over stages with whole-number weights. Whole
 * numbers add up alike in any order, so nothing that is read here depends on the form. Stages are from 0, and those
 * past the end of the weights count for nothing. For one thread, and valid until the store changes.
 */
public final class Precedence {
    private final BallotLists lists;
    private final StageTables tables;

    /** Item i has the entries from {@code firstEntry[i]} up to {@code firstEntry[i + 1]}, in order of stage. */
    private final int[] firstEntry;

    private final int[] entryBallot;
    private final short[] entryStage;

    /** How many of its ballot's first places an entry does not beat. In a tie, those take in the entry itself. */
    private final short[] entryEarlier;

    /** Scratch, by item. */
    private final long[] row;

    /** Takes an item, and the weight with which it is listed earlier than another. */
    public interface Earlier {
        void accept(int item, long weight);
    }

    /** A view of {@code items} items; those past the store's own are on no ballot. */
    public Precedence(CountStore store, int items) {
        lists = store.lists();
        tables = store.tables();
        row = new long[items];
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

    /** The first stage at which a ballot has the item, or {@link Integer#MAX_VALUE}. */
    public int firstStage(int item) {
        int first = firstEntry[item] < firstEntry[item + 1] ? entryStage[firstEntry[item]] : Integer.MAX_VALUE;
        @Nullable StageRow[] rows = tables.rows(item);
        for (int stage = 0; stage < Math.min(first, rows.length); stage++) {
            if (rows[stage] != null) {
                return stage;
            }
        }
        return first;
    }

    /** Σ_j w_j q_j[item]. */
    public long listed(int item, long[] weights) {
        long sum = 0;
        for (int entry = firstEntry[item];
                entry < firstEntry[item + 1] && entryStage[entry] < weights.length;
                entry++) {
            sum += weights[entryStage[entry]] * lists.weight(entryBallot[entry]);
        }
        @Nullable StageRow[] rows = tables.rows(item);
        for (int stage = 0; stage < Math.min(weights.length, rows.length); stage++) {
            StageRow tabled = rows[stage];
            sum += tabled == null ? 0 : weights[stage] * tabled.weight();
        }
        return sum;
    }

    /** Visits each l for which Σ_j w_j Q_j[item][l] is not zero, once, in no particular order. */
    public void forEachEarlier(int item, long[] weights, Earlier visitor) {
        forEachPart(item, weights, (earlier, weight) -> row[earlier] = 0);
        addEarlier(item, weights);
        forEachPart(item, weights, (earlier, weight) -> {
            if (row[earlier] != 0 && earlier != item) {
                visitor.accept(earlier, row[earlier]);
                row[earlier] = 0;
            }
        });
    }

    /**
     * [a][b] = Σ_j w_j (q_j[a] − Q_j[a][b]), over the given distinct items: the weight of ballots that prefer a to b,
     * and so what a centre pays for putting b above a.
     */
    public long[][] preferences(int[] items, long[] weights) {
        long[][] preferences = new long[items.length][items.length];
        for (int a = 0; a < items.length; a++) {
            preferences(items, a, weights, preferences[a]);
        }
        return preferences;
    }

    /** One row of the preferences. */
    public void preferences(int[] items, int a, long[] weights, long[] into) {
        // The scratch row is by id, so the cells of other items take what is not wanted, and need no clearing.
        for (int item : items) {
            row[item] = 0;
        }
        long listed = addEarlier(items[a], weights);
        for (int b = 0; b < items.length; b++) {
            into[b] = listed - row[items[b]];
        }
        into[a] = 0;
    }

    /** The hot loop of a fit: adds Σ_j w_j Q_j[item] to the scratch row, and returns {@link #listed}. */
    private long addEarlier(int item, long[] weights) {
        long[] sums = row;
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
        @Nullable StageRow[] rows = tables.rows(item);
        for (int stage = 0; stage < Math.min(weights.length, rows.length); stage++) {
            StageRow tabled = rows[stage];
            long factor = weights[stage];
            if (tabled != null && factor != 0) {
                tabled.forEach((earlier, weight) -> sums[earlier] += factor * weight);
                listed += factor * tabled.weight();
            }
        }
        return listed;
    }

    private void forEachPart(int item, long[] weights, Earlier visitor) {
        for (int entry = firstEntry[item];
                entry < firstEntry[item + 1] && entryStage[entry] < weights.length;
                entry++) {
            long weight = weights[entryStage[entry]] * lists.weight(entryBallot[entry]);
            int start = lists.start(entryBallot[entry]);
            for (int i = start; weight != 0 && i < start + entryEarlier[entry]; i++) {
                visitor.accept(Entries.item(lists.pool()[i]), weight);
            }
        }
        @Nullable StageRow[] rows = tables.rows(item);
        for (int stage = 0; stage < Math.min(weights.length, rows.length); stage++) {
            StageRow tabled = rows[stage];
            long factor = weights[stage];
            if (tabled != null && factor != 0) {
                tabled.forEach((earlier, weight) -> visitor.accept(earlier, factor * weight));
            }
        }
    }
}
