package io.rankstream.estimator.internal.counts;

import java.util.Arrays;

/** q_j[i] of the lists: the weight with which each item is listed at each stage. Stages are from 0. */
final class ListedCounts {
    private final int depth;

    /** q_j[i] at i · depth + j. An item past the end is on no list. */
    private long[] cells;

    /** No ballot may be longer than the depth. Further items may come. */
    ListedCounts(int items, int depth) {
        this.depth = depth;
        cells = new long[items * depth];
    }

    void add(int item, int stage, long weight) {
        if (item * depth >= cells.length) {
            cells = Arrays.copyOf(cells, (item + 1 + item / 4) * depth);
        }
        cells[item * depth + stage] += weight;
    }

    /** The first stage at which a list has the item, or {@link Integer#MAX_VALUE}. */
    int firstStage(int item) {
        for (int stage = 0, end = stagesOf(item); stage < end; stage++) {
            if (cells[item * depth + stage] != 0) {
                return stage;
            }
        }
        return Integer.MAX_VALUE;
    }

    /** Σ_j w_j q_j[item]. */
    long listed(int item, long[] weights) {
        long sum = 0;
        for (int stage = 0, end = Math.min(stagesOf(item), weights.length); stage < end; stage++) {
            sum += weights[stage] * cells[item * depth + stage];
        }
        return sum;
    }

    private int stagesOf(int item) {
        return item * depth < cells.length ? depth : 0;
    }
}
