package io.rankstream.estimator.internal.draws;

import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.jspecify.annotations.Nullable;

/** Draws whole rankings from Spearman's model: exactly for a few items, and by a Metropolis chain of swaps for more. */
public final class SpearmanDraws {
    /** The swaps tried for each item between two draws. */
    private static final int SWEEPS = 30;

    private final double theta;
    private final UniformRandomProvider random;
    private final @Nullable SpearmanSubsets exact;
    private final int[] ranking;

    /** How far apart swapped places may be: about as far as an item strays. */
    private final int reach;

    public SpearmanDraws(int items, double theta, long seed) {
        this.theta = theta;
        random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        exact = items <= SpearmanSubsets.MOST_ITEMS ? new SpearmanSubsets(items, theta) : null;
        ranking = IntStream.range(0, items).toArray();
        reach = (int) Math.min(items, Math.ceil(1.5 / Math.sqrt(theta)));
        if (exact == null) {
            swap(3 * SWEEPS);
        }
    }

    /** The items of a new ranking, as places in the centre, from 0. */
    public int[] next() {
        if (exact != null) {
            return exact.draw(random);
        }
        swap(SWEEPS);
        return ranking.clone();
    }

    private void swap(int sweeps) {
        for (int left = sweeps * ranking.length; left > 0; left--) {
            int a = random.nextInt(ranking.length);
            // A place may be paired with itself, or at θ = 0 every draw would have the same parity.
            int b = a + random.nextInt(2 * reach + 1) - reach;
            if (b >= 0 && b < ranking.length) {
                double longer = 2.0 * (b - a) * (ranking[b] - ranking[a]);
                if (longer <= 0 || random.nextDouble() < StrictMath.exp(-theta * longer)) {
                    int item = ranking[a];
                    ranking[a] = ranking[b];
                    ranking[b] = item;
                }
            }
        }
    }
}
