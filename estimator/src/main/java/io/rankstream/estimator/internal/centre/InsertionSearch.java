package io.rankstream.estimator.internal.centre;

import java.util.Arrays;
import java.util.Random;

/**
 * Iterated local search: move each item to its best place until none moves, disturb a stretch of the order, and go
 * again. Most stretches are short, since most of what is left to gain is local and a short stretch costs little.
 */
final class InsertionSearch {
    private static final long SEED = 2019;
    private static final int SHORTEST_STRETCH = 10;

    /** The chance that a stretch is doubled, again and again. */
    private static final double DOUBLING = 0.4;

    private final long[][] margins;
    private final int n;
    private final Steps steps;
    private final Insertions moves;
    private final Random random = new Random(SEED);
    private int[] best;
    private long bestRegret;

    /** Starts with the local optimum nearest to the order 0..n−1, which is found whatever steps remain. */
    InsertionSearch(long[][] margins, Steps steps) {
        this.margins = margins;
        this.steps = steps;
        n = margins.length;
        moves = new Insertions(margins, steps);
        best = Margins.identity(n);
        moves.descend(best, 0, n);
        bestRegret = Margins.regret(margins, best);
    }

    int[] best() {
        return best;
    }

    long regret() {
        return bestRegret;
    }

    /** Searches from an order, which it may change, until so many disturbances in a row have gained nothing. */
    void searchFrom(int[] start, long patience) {
        int[] current = start;
        moves.descend(current, 0, n);
        for (long idle = 0; idle < patience && steps.remain(); idle++) {
            int length = SHORTEST_STRETCH + random.nextInt(SHORTEST_STRETCH);
            while (length < n && random.nextDouble() < DOUBLING) {
                length *= 2;
            }
            length = Math.min(length, n);
            int top = Math.max(0, Math.min(n - length, random.nextInt(n) - length / 2));
            int[] trial = current.clone();
            long gain = disturb(trial, top, top + length) + moves.descend(trial, top, top + length);
            if (length < n && !Arrays.equals(trial, current)) {
                gain += widen(trial, top, top + length, gain > 0);
            }
            current = gain >= 0 ? trial : current;
            idle = gain > 0 ? -1 : idle;
        }
        long regret = Margins.regret(margins, current);
        if (regret < bestRegret) {
            best = current;
            bestRegret = regret;
        }
    }

    /** Makes a few random moves within a stretch, and returns the fall in regret, which is mostly negative. */
    private long disturb(int[] order, int top, int end) {
        long gain = 0;
        for (int left = 2 + random.nextInt(1 + (end - top) / 4); left > 0; left--) {
            int from = top + random.nextInt(end - top);
            int to = top + random.nextInt(end - top);
            long[] row = margins[order[from]];
            for (int place = Math.min(from, to); place <= Math.max(from, to); place++) {
                gain += to < from ? row[order[place]] : -row[order[place]];
            }
            Margins.move(order, from, to);
        }
        return gain;
    }

    /** Lets the items of a changed stretch leave it, and if anything has been gained, lets all the others move. */
    private long widen(int[] order, int top, int end, boolean gained) {
        long gain = 0;
        for (int from = top; from < end; from++) {
            gain += moves.reinsert(order, from, 0, n);
        }
        steps.spend((long) n * (end - top));
        return gained || gain > 0 ? gain + moves.descend(order, 0, n) : 0;
    }
}
