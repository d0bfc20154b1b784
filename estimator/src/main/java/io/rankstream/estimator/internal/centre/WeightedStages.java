package io.rankstream.estimator.internal.centre;

import io.rankstream.estimator.internal.counts.Band;
import io.rankstream.estimator.internal.counts.FallingBounds;
import io.rankstream.estimator.internal.counts.IndexedCounts;
import io.rankstream.estimator.internal.counts.Precedence;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;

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

    /** Not to be changed, since with no stages all the rows are one row of zeros. */
    long[][] margins(int[] items) {
        if (weights.length == 0) {
            long[][] zeros = new long[items.length][];
            Arrays.fill(zeros, new long[items.length]);
            return zeros;
        }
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
        Arrays.setAll(scores, i -> indexed.precedence().listed(items[i], points));
        int[] sorted = Margins.identity(items.length);
        IntArrays.mergeSort(sorted, (a, b) -> Long.compare(scores[b], scores[a]));
        return Margins.select(items, sorted);
    }

    /** An order of the same items that costs no more. */
    Ordering improve(int[] start, Budget budget) {
        int[] order = start.clone();
        if (order.length <= WHOLE) {
            return new Ordering(order, solve(rows(() -> Band.whole(start)), order, 0, order.length, budget));
        }
        int[] reach = reach(order);
        // For each place, the ends of the part that it is solved in.
        int[] firsts = new int[order.length];
        int[] ends = new int[order.length];
        for (int from = 0; from < order.length; from = ends[from]) {
            int to = stretchEnd(reach, from);
            if (to > from + 1) {
                while (to < order.length && stretchEnd(reach, to) <= from + BATCH) {
                    to = stretchEnd(reach, to);
                }
            }
            Arrays.fill(firsts, from, to, from);
            Arrays.fill(ends, from, to, to);
        }
        Precedence.Rows rows = rows(() -> new Band(start, place -> firsts[place], place -> ends[place]));
        long slack = 0;
        for (int from = 0; from < order.length; from = ends[from]) {
            int to = ends[from];
            Budget share = budget.share((double) (to - from) / order.length);
            if (to - from > DENSE) {
                slideWindows(rows, order, from, to, share);
                slack = Ordering.UNKNOWN;
            } else if (to > from + 1) {
                long more = solve(rows, order, from, to, share);
                slack = slack == Ordering.UNKNOWN ? slack : slack + more;
            }
        }
        return new Ordering(order, slack);
    }

    /** An order whose ties have been broken. */
    record Untied(Ordering ordering, TiedPlaces ties) {}

    /** Does what {@link #improve} and then {@link #breakTies} do, on one matrix where the items are few enough. */
    Untied improveAndBreakTies(int[] start, Budget budget, WeightedStages deeper) {
        if (start.length > WHOLE) {
            Ordering found = improve(start, budget);
            return new Untied(found, breakTies(found.items(), deeper));
        }
        long[][] margins = margins(start);
        Ordering found = MatrixSolver.solve(margins, budget);
        TiedPlaces ties = breakTies(start, margins, found.items(), deeper);
        return new Untied(new Ordering(Margins.select(start, found.items()), found.slack()), ties);
    }

    /** Applies a {@link TieBreak} in place, and returns its tied places. Among very many items, only the first are considered. */
    TiedPlaces breakTies(int[] order, WeightedStages deeper) {
        int[] items = Arrays.copyOf(order, top(order));
        int[] indexes = Margins.identity(items.length);
        TiedPlaces ties = breakTies(items, margins(items), indexes, deeper);
        System.arraycopy(Margins.select(items, indexes), 0, order, 0, items.length);
        return ties;
    }

    private TiedPlaces breakTies(int[] items, long[][] margins, int[] indexes, WeightedStages deeper) {
        int[] nameRanks = new int[items.length];
        Arrays.setAll(nameRanks, i -> indexed.nameRank(items[i]));
        return new TieBreak(margins, () -> deeper.margins(items), nameRanks, indexes).ties();
    }

    /** How many of the first items to refine, where the scores are good enough for the rest of a very long order. */
    static int top(int[] order) {
        return order.length <= DENSE ? order.length : WHOLE / 2;
    }

    private Precedence.Rows rows(Supplier<Band> band) {
        Steps.checkInterrupt();
        return indexed.precedence().rows(weights, band);
    }

    /** Reorders a stretch in place, and returns its slack. */
    private static long solve(Precedence.Rows rows, int[] order, int from, int to, Budget budget) {
        Steps.checkInterrupt();
        int[] items = Arrays.copyOfRange(order, from, to);
        Ordering solved = MatrixSolver.solve(Margins.of(rows.preferences(items)), budget);
        System.arraycopy(Margins.select(items, solved.items()), 0, order, from, items.length);
        return solved.slack();
    }

    /** Works upward through overlapping windows, so that an item can rise all the way. The top window gets the budget. */
    private static void slideWindows(Precedence.Rows rows, int[] order, int from, int to, Budget budget) {
        int length = windowLength(to - from);
        for (int top = to - length; top > from; top -= length / 2) {
            solve(rows, order, top, top + length, Budget.SKETCH);
        }
        solve(rows, order, from, from + length, budget);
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
        for (int place = 0; place < order.length; place++) {
            places[order[place]] = place;
            listed[place] = indexed.precedence().listed(order[place], weights);
        }
        FallingBounds most = new FallingBounds(listed);
        int[] reach = new int[order.length];
        Arrays.setAll(reach, own -> most.firstPlace(own + 1, bound -> bound <= listed[own]) - 1);
        // Q[i][l] is at most what l would have if each of its ballots had the largest weight.
        long[] largest = new long[weights.length];
        Arrays.fill(largest, Arrays.stream(weights).max().orElse(0));
        FallingBounds atBest = new FallingBounds(IntStream.range(0, order.length)
                .mapToLong(place -> listed[place] + indexed.precedence().listed(order[place], largest))
                .toArray());
        Precedence.Rows rows = rows(() -> new Band(
                order, own -> reach[own] + 1, own -> atBest.firstPlace(own + 1, bound -> bound <= listed[own])));
        for (int place = 0; place < order.length; place++) {
            Steps.checkInterrupt();
            int own = place;
            rows.forEachEarlier(order[own], (earlier, weight) -> {
                if (listed[places[earlier]] > listed[own] - weight) {
                    reach[own] = Math.max(reach[own], places[earlier]);
                }
            });
        }
        return reach;
    }
}
