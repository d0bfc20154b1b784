package io.rankstream.estimator.internal.counts;

import java.util.ArrayList;
import java.util.List;

/**
 * Counts the inversions of short ballots with no ties, many at a time. The ballots' places lie stage by stage, so that the
 * compiler can compare several ballots in one instruction.
 */
final class InversionBlock {
    private static final int MOST_BALLOTS = 512;

    private final int[] pool;
    private final int[] place;
    private final long[] totals;
    private final int[] starts;
    private final int[] lengths;
    private final long[] weights;
    private final int[] skipped;

    /** By stage and ballot, the place in the centre of the ballot's item. */
    private final List<int[]> places = new ArrayList<>();

    private int size;
    private int longest;

    /** It adds S_j to the totals, against the centre that has item i at {@code place[i]}, for up to so many ballots. */
    InversionBlock(int[] pool, int[] place, long[] totals, int ballots) {
        this.pool = pool;
        this.place = place;
        this.totals = totals;
        starts = new int[Math.min(MOST_BALLOTS, ballots)];
        lengths = new int[starts.length];
        weights = new long[starts.length];
        skipped = new int[starts.length];
    }

    /** Takes so many of the ids in the pool from {@code start}. They are in the totals after the next {@link #flush}. */
    void add(int start, int length, long weight) {
        starts[size] = start;
        lengths[size] = length;
        weights[size++] = weight;
        longest = Math.max(longest, length);
        if (size == starts.length) {
            flush();
        }
    }

    void flush() {
        for (int stage = 0; stage < longest; stage++) {
            int[] own = lookUp(stage);
            System.arraycopy(own, 0, skipped, 0, size);
            for (int above = 0; above < stage; above++) {
                subtractPassed(places.get(above), own);
            }
            totals[stage] += weightedSkips();
        }
        size = 0;
        longest = 0;
    }

    private int[] lookUp(int stage) {
        if (stage == places.size()) {
            places.add(new int[starts.length]);
        }
        int[] own = places.get(stage);
        for (int ballot = 0; ballot < size; ballot++) {
            // The first place skips nothing, so it stands for the stages past a ballot's end.
            own[ballot] = stage < lengths[ballot] ? place[pool[starts[ballot] + stage]] : 0;
        }
        return own;
    }

    private void subtractPassed(int[] earlier, int[] own) {
        for (int ballot = 0; ballot < size; ballot++) {
            skipped[ballot] -= (earlier[ballot] - own[ballot]) >>> 31;
        }
    }

    private long weightedSkips() {
        long sum = 0;
        for (int ballot = 0; ballot < size; ballot++) {
            sum += weights[ballot] * skipped[ballot];
        }
        return sum;
    }
}
