package io.rankstream.estimator.internal.centre;

import io.rankstream.estimator.internal.counts.IndexedCounts;
import java.util.Arrays;
import java.util.Comparator;

/**
 * The problem of ordering items so that Σ_j w_j S_j is least, for whole-number weights. Many items are taken a stretch
 * at a time, so no matrix is ever built over more than {@link #DENSE} of them.
 */
final class WeightedStages {
    /** Up to this many items are one stretch. */
    static final int WHOLE = 1_000;

    private static final int DENSE = 3_000;

    /** Short stretches are solved together up to this length, since each matrix has a fixed cost. */
    private static final int BATCH = 100;

    /** The cells that one pass of windows over a long stretch may build. */
    private static final int WINDOW_CELLS = 10_000_000;

    private final IndexedCounts indexed;
    private final long[] weights;

    WeightedStages(IndexedCounts indexed, long[] weights) {
        this.indexed = indexed;
        this.weights = weights;
    }

    /** The stages from {@code first} up to {@code end}, each with weight 1. */
    static WeightedStages range(IndexedCounts indexed, int first, int end) {
        long[] weights = new long[first < end ? end : 0];
        Arrays.fill(weights, Math.min(first, weights.length), weights.length, 1);
        return new WeightedStages(indexed, weights);
    }

    /** About what it costs to {@link #improve} an order of so many items with {@link Budget#SKETCH}. */
    static long sketchSteps(int items) {
        return 12L * items * (items <= DENSE ? items : 2 * windowLength(items));
    }

    long[][] preferences(int[] items) {
        Steps.checkInterrupt();
        return indexed.precedence().preferences(items, weights);
    }

    long[][] margins(int[] items) {
        return Margins.of(preferences(items));
    }

    /**
     * A start, in linear time: the items by the sum of their margins, were every ballot as long as the longest. That is
     * Borda's count. Equal scores keep their order.
     */
    int[] byScore(int[] items) {
        long[] points = new long[weights.length];
        long later = 0;
        for (int stage = weights.length - 1; stage >= 0; stage--) {
            points[stage] = weights[stage] * (indexed.items() - 1 - stage) + later;
            later += weights[stage];
        }
        long[] scores = new long[items.length];
        Integer[] sorted = new Integer[items.length];
        for (int i = 0; i < items.length; i++) {
            scores[i] = indexed.precedence().listed(items[i], points);
            sorted[i] = i;
        }
        Arrays.sort(sorted, Comparator.comparingLong(i -> -scores[i]));
        int[] order = new int[items.length];
        Arrays.setAll(order, place -> items[sorted[place]]);
        return order;
    }

    /** An order of the same items that costs no more. */
    Ordering improve(int[] start, Budget budget) {
        int[] order = start.clone();
        if (order.length <= WHOLE) {
            return new Ordering(order, solve(order, 0, order.length, budget));
        }
        int[] reach = reach(order);
        long slack = 0;
        for (int from = 0; from < order.length; ) {
            int to = stretchEnd(reach, from);
            if (to > from + 1) {
                while (to < order.length && stretchEnd(reach, to) <= from + BATCH) {
                    to = stretchEnd(reach, to);
                }
                Budget share = budget.share((double) (to - from) / order.length);
                if (to - from <= DENSE) {
                    long more = solve(order, from, to, share);
                    slack = slack == Ordering.UNKNOWN ? slack : slack + more;
                } else {
                    slideWindows(order, from, to, share);
                    slack = Ordering.UNKNOWN;
                }
            }
            from = to;
        }
        return new Ordering(order, slack);
    }

    /** Applies a {@link TieBreak} in place, and returns its tied places. Of very many items it takes the top. */
    TiedPlaces breakTies(int[] order, WeightedStages deeper) {
        int[] items = Arrays.copyOf(order, top(order));
        int[] nameRanks = new int[items.length];
        Arrays.setAll(nameRanks, i -> indexed.nameRank(items[i]));
        TieBreak ties = new TieBreak(margins(items), () -> deeper.margins(items), nameRanks);
        System.arraycopy(Margins.select(items, ties.order()), 0, order, 0, items.length);
        return ties.ties();
    }

    /** How many of the first items to refine, where the scores are good enough for the rest of a very long order. */
    static int top(int[] order) {
        return order.length <= DENSE ? order.length : WHOLE / 2;
    }

    /** Reorders a stretch in place, and returns its slack. */
    private long solve(int[] order, int from, int to, Budget budget) {
        int[] items = Arrays.copyOfRange(order, from, to);
        Ordering solved = MatrixSolver.solve(margins(items), budget);
        System.arraycopy(Margins.select(items, solved.items()), 0, order, from, items.length);
        return solved.slack();
    }

    /** Works upward through overlapping windows, so that an item can rise all the way. The top one gets the budget. */
    private void slideWindows(int[] order, int from, int to, Budget budget) {
        int length = windowLength(to - from);
        for (int top = to - length; top > from; top -= length / 2) {
            solve(order, top, top + length, Budget.SKETCH);
        }
        solve(order, from, from + length, budget);
    }

    private static int windowLength(int items) {
        return Math.min(WHOLE, Math.max(BATCH, WINDOW_CELLS / items));
    }

    /** The first place after {@code from} such that no item from there on beats one above it. */
    private static int stretchEnd(int[] reach, int from) {
        int end = from + 1;
        for (int place = from; place < end; place++) {
            end = Math.max(end, reach[place] + 1);
        }
        return end;
    }

    /**
     * For each place, the last whose item may beat the one there. Item l can beat i only if q[l] + Q[i][l] > q[i], and
     * Q is zero for all but the pairs that share a ballot, so this needs no matrix.
     */
    private int[] reach(int[] order) {
        int[] places = new int[indexed.items()];
        long[] listed = new long[order.length];
        long[] mostFrom = new long[order.length + 1];
        for (int place = order.length - 1; place >= 0; place--) {
            places[order[place]] = place;
            listed[place] = indexed.precedence().listed(order[place], weights);
            mostFrom[place] = Math.max(listed[place], mostFrom[place + 1]);
        }
        int[] reach = new int[order.length];
        for (int place = 0; place < order.length; place++) {
            Steps.checkInterrupt();
            int own = place;
            reach[own] = own;
            for (int end = order.length; end - reach[own] > 1; ) {
                int middle = (reach[own] + end) >>> 1;
                if (mostFrom[middle] > listed[own]) {
                    reach[own] = middle;
                } else {
                    end = middle;
                }
            }
            indexed.precedence().forEachEarlier(order[own], weights, (earlier, weight) -> {
                if (listed[places[earlier]] > listed[own] - weight) {
                    reach[own] = Math.max(reach[own], places[earlier]);
                }
            });
        }
        return reach;
    }
}
