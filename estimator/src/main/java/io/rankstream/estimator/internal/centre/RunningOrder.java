package io.rankstream.estimator.internal.centre;

import java.util.Arrays;

/**
 * An order of items 0..n−1 and its inversions, kept up while counts are added.
 *
 * <p>It knows each item's regret against those above it and those below, which is the most that the item could gain by
 * moving that way. In a good order that is little, so the look for a better place ends after a few neighbours.
 */
final class RunningOrder {
    /** The margin of a over b is {@code listed[a] − listed[b] + earlier[a][b]}, so a count changes few cells. */
    private final long[] listed;

    private final long[][] earlier;
    private final int[] order;
    private final int[] places;
    private final long[] regretAbove;
    private final long[] regretBelow;

    /** The items from this place on have no counts, and so no regret. */
    private int inPlay;

    private long inversions;

    /** The order 0..n−1, with no counts. */
    RunningOrder(int n) {
        listed = new long[n];
        earlier = new long[n][n];
        order = Margins.identity(n);
        places = Margins.identity(n);
        regretAbove = new long[n];
        regretBelow = new long[n];
    }

    int inPlay() {
        return inPlay;
    }

    long inversions() {
        return inversions;
    }

    /** Adds to q[item]. */
    void addListed(int item, long weight) {
        int place = places[item];
        inPlay = Math.max(inPlay, place + 1);
        long[] row = earlier[item];
        long own = listed[item];
        long more = 0;
        for (int above = 0; above < place; above++) {
            int other = order[above];
            long margin = own - listed[other] + row[other];
            if (margin + weight > 0) {
                long change = margin + weight - positive(margin);
                regretBelow[other] += change;
                more += change;
            }
        }
        regretAbove[item] += more;
        for (int below = place + 1; regretBelow[item] > 0 && below < inPlay; below++) {
            int other = order[below];
            long against = listed[other] - own - row[other];
            if (against > 0) {
                long change = against - positive(against - weight);
                regretAbove[other] -= change;
                regretBelow[item] -= change;
            }
        }
        listed[item] += weight;
        inversions += weight * place;
    }

    /** Adds to Q[item][other]: of the weight just {@link #addListed listed}, so much has the other item earlier. */
    void addEarlier(int item, int other, long weight) {
        boolean otherIsAbove = places[other] < places[item];
        int upper = otherIsAbove ? other : item;
        int lower = otherIsAbove ? item : other;
        long before = margin(lower, upper);
        long change = positive(otherIsAbove ? before - weight : before + weight) - positive(before);
        regretAbove[lower] += change;
        regretBelow[upper] += change;
        earlier[item][other] -= weight;
        earlier[other][item] += weight;
        inversions -= otherIsAbove ? weight : 0;
    }

    /** Reorders the items in play by a {@link MatrixSolver}. */
    void solve(Budget budget) {
        int[] start = Arrays.copyOf(order, inPlay);
        long[][] margins = new long[inPlay][inPlay];
        for (int a = 0; a < inPlay; a++) {
            for (int b = 0; b < inPlay; b++) {
                margins[a][b] = margin(start[a], start[b]);
            }
        }
        int[] solved = MatrixSolver.solve(margins, budget).items();
        for (int place = 0; place < inPlay; place++) {
            move(places[start[solved[place]]], place);
        }
    }

    /** Makes the moves of {@link Insertions#descend} among the items in play. */
    void descend() {
        for (long before = Long.MAX_VALUE; inversions < before; ) {
            Steps.checkInterrupt();
            before = inversions;
            for (int from = 0; from < inPlay; from++) {
                int to = bestPlace(from);
                if (to != from) {
                    move(from, to);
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
        for (int place = from - 1; most > bestGain && place >= 0; place--) {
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
        for (int place = from + 1; most > bestGain && place < inPlay; place++) {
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
        for (int place = from; place > to; place--) {
            rise(place);
        }
        for (int place = from; place < to; place++) {
            rise(place + 1);
        }
    }

    /** Swaps the item at this place with the one above. */
    private void rise(int place) {
        int rising = order[place];
        int falling = order[place - 1];
        long margin = margin(rising, falling);
        regretAbove[rising] -= positive(margin);
        regretBelow[falling] -= positive(margin);
        regretBelow[rising] += positive(-margin);
        regretAbove[falling] += positive(-margin);
        inversions -= margin;
        order[--places[rising]] = rising;
        order[++places[falling]] = falling;
    }

    private long margin(int a, int b) {
        return listed[a] - listed[b] + earlier[a][b];
    }

    /** With no branch to mispredict. */
    private static long positive(long value) {
        return value & ~(value >> 63);
    }
}
