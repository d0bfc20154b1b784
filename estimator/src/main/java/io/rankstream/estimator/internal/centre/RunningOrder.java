package io.rankstream.estimator.internal.centre;

import io.rankstream.estimator.internal.counts.SparseRow;
import java.util.Arrays;

/**
 * An order of items and its inversions, kept up while items and their counts are added.
 *
 * <p>The order holds each item's regret against the items above it and against the items below, which is the most that the item could gain by
 * moving that way. In a good order that is little, so the search for a better place ends after a few neighbours.
 */
final class RunningOrder {
    /** The margin of a over b is {@code listed[a] − listed[b] + earlier[a][b]}, so a count changes few cells. */
    private final long[] listed;

    private final long[][] earlier;
    private final int[] order;

    private final long[] regretAbove;
    private final long[] regretBelow;

    private final int[] places;
    private int size;

    private long inversions;

    /** An empty order, for items whose ids are below n. */
    RunningOrder(int n) {
        listed = new long[n];
        earlier = new long[n][];
        order = new int[n];
        places = new int[n];
        regretAbove = new long[n];
        regretBelow = new long[n];
    }

    /** A copy of the order. */
    int[] items() {
        return Arrays.copyOf(order, size);
    }

    int size() {
        return size;
    }

    long inversions() {
        return inversions;
    }

    /** Puts an item that has no counts yet, and so no regret, at the end. */
    void append(int item) {
        earlier[item] = new long[earlier.length];
        places[item] = size;
        order[size++] = item;
    }

    /** Adds counts of an item. Its margin over each other item grows by the weight that does not have the other earlier. */
    void add(int item, SparseRow counts) {
        long[] row = earlier[item];
        long own = listed[item];
        long weight = counts.listed();
        int place = places[item];
        long moreRegret = 0;
        for (int above = 0; above < place; above++) {
            int other = order[above];
            long margin = own - listed[other] + row[other];
            if (margin + weight > 0) {
                long change = positive(margin + weight - counts.earlier(other)) - positive(margin);
                regretBelow[other] += change;
                moreRegret += change;
            }
        }
        long unseen = regretBelow[item];
        long lessRegret = 0;
        for (int below = place + 1; unseen > 0; below++) {
            int other = order[below];
            long against = positive(listed[other] - own - row[other]);
            long change = against - positive(against - weight + counts.earlier(other));
            regretAbove[other] -= change;
            lessRegret += change;
            unseen -= against;
        }
        long earlierAbove = 0;
        for (int cell = 0; cell < counts.size(); cell++) {
            int other = counts.other(cell);
            long count = counts.earlier(other);
            row[other] -= count;
            earlier[other][item] += count;
            earlierAbove += count & (places[other] - place) >> 31;
        }
        regretAbove[item] += moreRegret;
        regretBelow[item] -= lessRegret;
        listed[item] += weight;
        inversions += weight * place - earlierAbove;
    }

    /** Reorders the items by a {@link MatrixSolver}. */
    void solve(Budget budget) {
        solve(0, size, budget);
    }

    /**
     * Does what {@link #solve(Budget)} does with {@link Budget#SKETCH}, on smaller matrices. The solver moves no item across a
     * place where no item below beats an item above, and a sketch has no steps to share among the stretches between such places.
     */
    void sketch() {
        for (int end = size, top; end > 0; end = top) {
            top = end - 1;
            for (int place = top; place >= top; place--) {
                top = Math.min(top, highestBeaten(place));
            }
            if (end - top > 1) {
                solve(top, end, Budget.SKETCH);
            }
        }
    }

    private void solve(int top, int end, Budget budget) {
        int[] start = Arrays.copyOfRange(order, top, end);
        long[][] margins = Margins.zeros(start.length);
        for (int a = 0; a < start.length; a++) {
            long[] row = earlier[start[a]];
            long own = listed[start[a]];
            for (int b = 0; b < start.length; b++) {
                margins[a][b] = own - listed[start[b]] + row[start[b]];
            }
        }
        int[] solved = MatrixSolver.solve(margins, budget).items();
        for (int place = 0; place < start.length; place++) {
            move(places[start[solved[place]]], top + place);
        }
    }

    /** The place of the highest item that the item at this place beats, or its own place if it beats none above it. */
    private int highestBeaten(int from) {
        int place = from;
        for (long unseen = regretAbove[order[from]]; unseen > 0; ) {
            unseen -= positive(margin(order[from], order[--place]));
        }
        return place;
    }

    /** Makes the moves of {@link Insertions#descend}. */
    void descend() {
        // The items from this place on have been tried since the last move, so a sweep with no move can stop here.
        int tried = size;
        for (long before = Long.MAX_VALUE; inversions < before; ) {
            Steps.checkInterrupt();
            before = inversions;
            for (int from = 0; from < (inversions < before ? size : tried); from++) {
                int to = bestPlace(from);
                if (to != from) {
                    move(from, to);
                    tried = from + 1;
                }
            }
        }
    }

    private int bestPlace(int from) {
        int item = order[from];
        long[] row = earlier[item];
        long own = listed[item];
        long bestGain = 0;
        int to = from;
        long gain = 0;
        long most = regretAbove[item];
        for (int place = from - 1; most > bestGain; place--) {
            long margin = own - listed[order[place]] + row[order[place]];
            gain += margin;
            most -= positive(-margin);
            if (gain > bestGain) {
                bestGain = gain;
                to = place;
            }
        }
        gain = 0;
        most = regretBelow[item];
        for (int place = from + 1; most > bestGain; place++) {
            long margin = own - listed[order[place]] + row[order[place]];
            gain -= margin;
            most -= positive(margin);
            if (gain > bestGain) {
                bestGain = gain;
                to = place;
            }
        }
        return to;
    }

    private void move(int from, int to) {
        int item = order[from];
        int step = to < from ? -1 : 1;
        // The regrets on the side that the item goes to, and on the side that it comes from.
        long[] ahead = to < from ? regretAbove : regretBelow;
        long[] behind = to < from ? regretBelow : regretAbove;
        long gained = 0;
        long lost = 0;
        for (int place = from; place != to; place += step) {
            int other = order[place + step];
            long gain = -step * margin(item, other);
            behind[other] -= positive(gain);
            ahead[other] += positive(-gain);
            gained += positive(gain);
            lost += positive(-gain);
            order[place] = other;
            places[other] = place;
        }
        order[to] = item;
        places[item] = to;
        ahead[item] -= gained;
        behind[item] += lost;
        inversions -= gained - lost;
    }

    private long margin(int a, int b) {
        return listed[a] - listed[b] + earlier[a][b];
    }

    /** The larger of the value and 0, with no branch to mispredict. */
    private static long positive(long value) {
        return value & ~(value >> 63);
    }
}
