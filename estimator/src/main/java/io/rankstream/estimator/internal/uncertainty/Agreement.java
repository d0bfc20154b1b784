package io.rankstream.estimator.internal.uncertainty;

import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.NetWins;
import io.rankstream.estimator.internal.counts.StageGroups;
import java.util.OptionalDouble;

/**
 * The mean Spearman correlation between two different ballots, which is Kendall's W with ties, rescaled.
 *
 * <p>Let r be a ballot's centred ranks, with the items that it leaves out tied last. The figure is the mean of r · r′
 * over pairs of different ballots, divided by the mean of r · r. Leaving out each ballot's product with itself is what
 * makes it 0 on average for noise, however few the ballots. It needs only the sum of the r, and the ballots' shapes.
 */
public final class Agreement {
    private Agreement() {}

    /** Empty for fewer than two ballots or items. {@code items} holds every id, in an order that fixes the rounding. */
    public static OptionalDouble of(CountStore store, int[] items) {
        if (store.ballots() < 2 || items.length < 2) {
            return OptionalDouble.empty();
        }
        NetWins net = new NetWins(store, items.length);
        double all = 0;
        for (int item : items) {
            all += (double) net.overAll(item) * (double) net.overAll(item);
        }
        double own = StageGroups.of(store).squaredNetWins(items.length);
        return own == 0
                ? OptionalDouble.empty()
                : OptionalDouble.of(Math.min(1, (all - own) / ((double) (store.ballots() - 1) * own)));
    }
}
