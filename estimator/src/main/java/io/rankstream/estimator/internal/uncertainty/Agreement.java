package io.rankstream.estimator.internal.uncertainty;

import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.Inversions;
import io.rankstream.estimator.internal.counts.NetWins;
import java.util.OptionalDouble;

/**
 * The mean Spearman correlation between two different ballots, which is Kendall's W with ties, rescaled.
 *
 * <p>Let r be a ballot's centred ranks, with the items that it leaves out tied last. The figure is the mean of r · r′
 * over pairs of different ballots, divided by the mean of r · r. Leaving out each ballot's product with itself is what
 * makes it 0 on average for noise, however few the ballots. It needs only the sum of the r, and the ballots' lengths.
 */
public final class Agreement {
    private Agreement() {}

    /** Empty for fewer than two ballots or items. {@code items} holds every id, in an order that fixes the rounding. */
    public static OptionalDouble of(CountStore store, int[] items) {
        if (store.ballots() < 2 || items.length < 2) {
            return OptionalDouble.empty();
        }
        long[] net = NetWins.of(store, items.length);
        double all = 0;
        for (int item : items) {
            all += (double) net[item] * (double) net[item];
        }
        double own = ownProducts(Inversions.ballotsByStage(store), items.length);
        return OptionalDouble.of(Math.min(1, (all - own) / ((double) (store.ballots() - 1) * own)));
    }

    /** The sum of r · r. Listing one more item from a tie of m adds m (m − 1), with ranks scaled as net wins. */
    private static double ownProducts(long[] ballotsByStage, int items) {
        double sum = 0;
        for (int stage = 0; stage < ballotsByStage.length; stage++) {
            double tied = items - stage;
            sum += (double) ballotsByStage[stage] * tied * (tied - 1);
        }
        return sum;
    }
}
