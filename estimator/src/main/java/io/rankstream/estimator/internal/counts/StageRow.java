package io.rankstream.estimator.internal.counts;

import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongMaps;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The ballots with item i at stage j: their weight q_j[i], and for each item l the weight Q_j[i][l] of those that list
 * l earlier or tie it with i. Low ids index an array, and the rest are hashed until they would fill a quarter of one, so that memory
 * follows the cells in use and not the number of items.
 */
final class StageRow {
    private static final int ALWAYS_DENSE = 64;
    private static final long[] NONE = {};

    /** Takes the cells that are not zero. */
    interface Cells {
        void accept(int earlier, long weight);
    }

    private long weight;
    private long[] dense = NONE;
    private @Nullable Int2LongOpenHashMap sparse;
    private int highest;

    long weight() {
        return weight;
    }

    void addWeight(long more) {
        weight += more;
    }

    /** Counts a ballot whose earlier items are {@code ids[from]} up to {@code ids[to]}. */
    void add(int[] ids, int from, int to, long more) {
        weight += more;
        long[] cells = dense;
        for (int i = from; i < to; i++) {
            if (ids[i] < cells.length) {
                cells[ids[i]] += more;
            } else {
                addPastDense(ids[i], more);
                cells = dense;
            }
        }
    }

    void addEarlier(int item, long more) {
        long[] cells = dense;
        if (item < cells.length) {
            cells[item] += more;
        } else {
            addPastDense(item, more);
        }
    }

    /** Visits in order of id. */
    void forEach(Cells cells) {
        for (int item = 0; item < dense.length; item++) {
            if (dense[item] != 0) {
                cells.accept(item, dense[item]);
            }
        }
        if (sparse != null) {
            int[] items = sparse.keySet().toIntArray();
            Arrays.sort(items);
            for (int item : items) {
                cells.accept(item, sparse.get(item));
            }
        }
    }

    private void addPastDense(int item, long more) {
        if (item < ALWAYS_DENSE) {
            dense = Arrays.copyOf(dense, Math.max(8, 2 * Integer.highestOneBit(item)));
            dense[item] = more;
            return;
        }
        if (sparse == null) {
            sparse = new Int2LongOpenHashMap(2);
        }
        sparse.addTo(item, more);
        highest = Math.max(highest, item);
        if (4 * sparse.size() >= highest - dense.length) {
            dense = Arrays.copyOf(dense, highest + 1 + highest / 8);
            for (Int2LongMap.Entry cell : Int2LongMaps.fastIterable(sparse)) {
                dense[cell.getIntKey()] = cell.getLongValue();
            }
            sparse = null;
        }
    }
}
