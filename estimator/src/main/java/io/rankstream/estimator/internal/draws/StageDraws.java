package io.rankstream.estimator.internal.draws;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** Draws rankings stage by stage: a stage draws a skip, and takes the item that many places down among those left. */
public final class StageDraws {
    /** Stands for the number of items in an open set. */
    public static final int UNBOUNDED = Integer.MAX_VALUE;

    private final int items;
    private final Skips skips;
    private final UniformRandomProvider random;

    /** The laws of the stages. */
    public interface Skips {
        /** The skip that a uniform number in [0, 1) stands for at a stage, from 0, given that it is below {@code left}. */
        int draw(int stage, double uniform, int left);
    }

    public StageDraws(int items, Skips skips, long seed) {
        this.items = items;
        this.skips = skips;
        this.random = RandomSource.XO_SHI_RO_256_PP.create(seed);
    }

    /** The first {@code depth} items of a new ranking, as places in the centre, from 0. */
    public int[] next(int depth) {
        int[] places = new int[depth];
        int[] taken = new int[depth];
        for (int stage = 0; stage < depth; stage++) {
            int left = items == UNBOUNDED ? items : items - stage;
            int skip = left == 1 ? 0 : skips.draw(stage, random.nextDouble(), left);
            int above = takenAbove(taken, stage, skip);
            System.arraycopy(taken, above, taken, above + 1, stage - above);
            taken[above] = skip + above;
            places[stage] = skip + above;
        }
        return places;
    }

    /** How many of the sorted places in {@code taken} lie above the free place that has {@code skip} free ones above. */
    private static int takenAbove(int[] taken, int size, int skip) {
        int low = 0;
        int high = size;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (taken[middle] - middle > skip) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
