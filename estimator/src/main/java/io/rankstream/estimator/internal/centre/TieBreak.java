package io.rankstream.estimator.internal.centre;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Among orders of the same cost, moves to one that the deeper stages prefer, and then to one nearer the order of names.
 * It moves one item at a time, so it finds the ties that are one move apart.
 */
final class TieBreak {

    private static final int NEAR = 12;

    private final long[][] margins;
    private final Supplier<long[][]> deeperSource;
    private final int[] nameRanks;
    private final int[] order;

    /** By place: its item has no better place {@link #NEAR} it, and nothing there has moved since that was seen. */
    private final boolean[] atRest;

    private long @Nullable [][] deeper;
    private int firstTie = TiedPlaces.NOWHERE;
    private int firstByName = TiedPlaces.NOWHERE;

    /** Changes the order in place. The deeper stages' margins are asked for only if there is a tie. */
    TieBreak(long[][] margins, Supplier<long[][]> deeperSource, int[] nameRanks, int[] order) {
        this.margins = margins;
        this.deeperSource = deeperSource;
        this.nameRanks = nameRanks;
        this.order = order;
        atRest = new boolean[order.length];
        // Most ties are between neighbours, so the costly sweeps that look everywhere are kept few.
        for (boolean moved = true; moved; ) {
            moved = sweep(false) || sweep(true);
        }
    }

    /** The places that another item could take at the same cost. */
    TiedPlaces ties() {
        return new TiedPlaces(firstTie, firstByName);
    }

    private boolean sweep(boolean everywhere) {
        Steps.checkInterrupt();
        firstTie = TiedPlaces.NOWHERE;
        firstByName = TiedPlaces.NOWHERE;
        boolean moved = false;
        for (int from = 0; from < order.length; from++) {
            if (everywhere || !atRest[from]) {
                atRest[from] = true;
                moved |= reinsert(from, everywhere ? order.length : NEAR);
            }
        }
        return moved;
    }

    private boolean reinsert(int from, int distance) {
        int item = order[from];
        long bestDeeper = 0;
        int bestNames = 0;
        int to = from;
        for (int step = -1; step <= 1; step += 2) {
            int farthest = farthestTie(from, step, Math.min(distance, step < 0 ? from : order.length - 1 - from));
            if (farthest == from) {
                continue;
            }
            firstTie = Math.min(firstTie, Math.min(from, farthest));
            long[] deeperRow = deeper()[item];
            long gain = 0;
            long deeperGain = 0;
            int namesGain = 0;
            for (int place = from + step; place != farthest + step; place += step) {
                int other = order[place];
                gain += margins[item][other];
                deeperGain -= step * deeperRow[other];
                namesGain += nameRanks[item] < nameRanks[other] ? -step : step;
                if (gain == 0 && deeperGain == 0) {
                    firstByName = Math.min(firstByName, Math.min(from, place));
                }
                if (gain == 0 && (deeperGain > bestDeeper || (deeperGain == bestDeeper && namesGain > bestNames))) {
                    bestDeeper = deeperGain;
                    bestNames = namesGain;
                    to = place;
                }
            }
        }
        if (to != from) {
            Margins.move(order, from, to);
            int end = Math.min(order.length, Math.max(from, to) + NEAR + 1);
            Arrays.fill(atRest, Math.max(0, Math.min(from, to) - NEAR), end, false);
        }
        return to != from;
    }

    private int farthestTie(int from, int step, int distance) {
        long[] row = margins[order[from]];
        int farthest = 0;
        long gain = 0;
        for (int passed = 1; passed <= distance; passed++) {
            gain += row[order[from + step * passed]];
            if (gain == 0) {
                farthest = passed;
            }
        }
        return from + step * farthest;
    }

    private long[][] deeper() {
        if (deeper == null) {
            deeper = deeperSource.get();
        }
        return deeper;
    }
}
