package io.rankstream.estimator.internal.centre;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Among orders of the same cost, moves to one that the deeper stages prefer, and then to one nearer the order of names.
 * It moves one item at a time, so it finds the ties that are one move apart.
 */
final class TieBreak {
    /** In place of the first tied place, where no tie was found. */
    static final int NONE = Integer.MAX_VALUE;

    private final long[][] margins;
    private final Supplier<long[][]> deeperSource;
    private final int[] nameRanks;
    private final int[] order;
    private long @Nullable [][] deeper;
    private int firstTie = NONE;

    /** Starts from 0..n−1. The deeper stages' margins are asked for only if there is a tie. */
    TieBreak(long[][] margins, Supplier<long[][]> deeperSource, int[] nameRanks) {
        this.margins = margins;
        this.deeperSource = deeperSource;
        this.nameRanks = nameRanks;
        order = Margins.identity(margins.length);
        for (boolean moved = true; moved; ) {
            Steps.checkInterrupt();
            moved = false;
            firstTie = NONE;
            for (int from = 0; from < order.length; from++) {
                moved |= reinsert(from);
            }
        }
    }

    int[] order() {
        return order;
    }

    /** The first place, from 0, that another item could take at the same cost, or {@link #NONE}. */
    int firstTie() {
        return firstTie;
    }

    private boolean reinsert(int from) {
        int item = order[from];
        long bestDeeper = 0;
        int bestNames = 0;
        int to = from;
        for (int step = -1; step <= 1; step += 2) {
            int farthest = farthestTie(from, step);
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
                if (gain == 0 && (deeperGain > bestDeeper || (deeperGain == bestDeeper && namesGain > bestNames))) {
                    bestDeeper = deeperGain;
                    bestNames = namesGain;
                    to = place;
                }
            }
        }
        Margins.move(order, from, to);
        return to != from;
    }

    private int farthestTie(int from, int step) {
        long[] row = margins[order[from]];
        int farthest = from;
        long gain = 0;
        for (int place = from + step; place >= 0 && place < order.length; place += step) {
            gain += row[order[place]];
            if (gain == 0) {
                farthest = place;
            }
        }
        return farthest;
    }

    private long[][] deeper() {
        if (deeper == null) {
            deeper = deeperSource.get();
        }
        return deeper;
    }
}
