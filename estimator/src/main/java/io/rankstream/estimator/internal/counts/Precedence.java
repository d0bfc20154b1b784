package io.rankstream.estimator.internal.counts;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads q_j and Q_j item by item, whichever form holds them, summed over stages with whole-number weights. Whole
 * numbers add up alike in any order, so nothing that is read here depends on the form. Stages are from 0, and those
 * past the end of the weights count for nothing. For one thread, and valid until the store changes.
 */
public final class Precedence {
    private final BallotLists lists;
    private final StageTables tables;
    private final @Nullable HeadCounts head;
    private final @Nullable DenseCounts dense;

    /** Null if the lists have neither summary, and are read through the index alone. */
    private final @Nullable ListedCounts summed;
    /** Scratch, by item. The cells of items that were not asked for take what is not wanted, and need no clearing. */
    private final long[] row;

    private final SparseRow sparse;
    private @Nullable EntryIndex index;

    /** Takes an item, and the weight with which it is listed earlier than another. */
    public interface Earlier {
        void accept(int item, long weight);
    }

    /** A view of {@code items} items; the items past the store's own are on no ballot. */
    public Precedence(CountStore store, int items) {
        this(store, items, store.head());
    }

    Precedence(CountStore store, int items, @Nullable HeadCounts head) {
        this.lists = store.lists();
        this.tables = store.tables();
        this.head = head;
        this.dense = head == null ? DenseCounts.ifWorthIt(lists, items, store.longest()) : null;
        this.summed = head != null ? head.listed() : dense != null ? dense.listed() : null;
        this.row = new long[items];
        this.sparse = new SparseRow(items);
    }

    /** The first stage at which a ballot has the item, or {@link Integer#MAX_VALUE}. */
    public int firstStage(int item) {
        int first = summed == null ? index().firstStage(item) : summed.firstStage(item);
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
        long inLists = summed == null ? index().listed(item, weights) : summed.listed(item, weights);
        return inLists + tabled(item, weights);
    }

    /** The rows of Σ_j w_j Q_j, for a caller that may read any of their cells. */
    public Rows rows(long[] weights) {
        return new Rows(weights, null);
    }

    /** The rows for a caller that needs only the cells of a band. The other cells may be too small. */
    public Rows rows(long[] weights, Supplier<Band> band) {
        return new Rows(weights, head == null ? null : NearPairs.find(lists, head, row.length, band.get(), weights));
    }

    /** The {@link Rows#preferences(int[]) preferences} among some distinct items. */
    public long[][] preferences(int[] items, long[] weights) {
        return rows(weights, () -> Band.whole(items)).preferences(items);
    }

    /** Q_j, summed over the stages with one set of weights. */
    public final class Rows {
        private final long[] weights;
        private final long stageBits;
        private final @Nullable NearPairs near;
        /** The weight of every stage if the dense counts serve, or else −1. */
        private final long common;

        private Rows(long[] weights, @Nullable NearPairs near) {
            this.weights = weights;
            this.near = near;
            stageBits = EntryIndex.stageBits(weights);
            common = dense == null ? -1 : dense.commonWeight(weights);
        }

        /** One item's row, which is valid until the next is asked for. */
        public SparseRow row(int item) {
            sparse.clear();
            if (near == null) {
                index().addTerms(item, weights, stageBits, sparse);
                sparse.addListed(tabled(item, weights));
            } else {
                sparse.addListed(listed(item, weights));
            }
            if (sparse.listed() > 0) {
                forEachOtherTerm(item, sparse::addEarlier);
            }
            return sparse;
        }

        /** Visits each other item l for which Σ_j w_j Q_j[item][l] is not zero, once, in no particular order. */
        public void forEachEarlier(int item, Earlier visitor) {
            SparseRow cells = row(item);
            for (int cell = 0; cell < cells.size(); cell++) {
                int other = cells.other(cell);
                if (other != item) {
                    visitor.accept(other, cells.earlier(other));
                }
            }
        }

        /**
         * [a][b] = Σ_j w_j (q_j[a] − Q_j[a][b]), over the given distinct items: the weight of ballots that prefer a to b,
         * and so what a centre pays for putting b above a.
         */
        public long[][] preferences(int[] items) {
            long[][] preferences = new long[items.length][];
            for (int a = 0; a < items.length; a++) {
                preferences[a] = new long[items.length];
                preferences(items, a, preferences[a]);
            }
            return preferences;
        }

        /** One row of the preferences. */
        public void preferences(int[] items, int a, long[] into) {
            if (dense != null && common >= 0 && tables.rows(items[a]).length == 0) {
                dense.preferences(items[a], items, common, into);
                return;
            }
            long[] cells = row;
            // Clearing every cell at once is faster, unless few are asked for.
            if (cells.length <= 4 * items.length) {
                Arrays.fill(cells, 0);
            } else {
                for (int item : items) {
                    cells[item] = 0;
                }
            }
            long listed = near == null
                    ? index().addEarlier(items[a], weights, cells) + tabled(items[a], weights)
                    : listed(items[a], weights);
            forEachOtherTerm(items[a], (earlier, weight) -> cells[earlier] += weight);
            for (int b = 0; b < items.length; b++) {
                into[b] = listed - cells[items[b]];
            }
            into[a] = 0;
        }

        /** The terms that do not come from the index. */
        private void forEachOtherTerm(int item, Earlier visitor) {
            if (near != null && head != null) {
                near.forEachTerm(item, visitor);
                head.forEachEarlier(item, weights, visitor);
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

    /** The tables' part of {@link #listed}. */
    private long tabled(int item, long[] weights) {
        long sum = 0;
        @Nullable StageRow[] rows = tables.rows(item);
        for (int stage = 0; stage < Math.min(weights.length, rows.length); stage++) {
            StageRow tabled = rows[stage];
            sum += tabled == null ? 0 : weights[stage] * tabled.weight();
        }
        return sum;
    }

    private EntryIndex index() {
        if (index == null) {
            index = new EntryIndex(lists, row.length);
        }
        return index;
    }
}
