package io.rankstream.estimator.internal.counts;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Each item's head-to-head wins less its losses, summed over all other items, in one pass and with no matrix. */
public final class NetWins {
    private NetWins() {}

    /**
     * By id, among n items, of which those past the store's own are on no ballot.
     *
     * <p>A ballot of length k gives −k to an item that it leaves out. To the item at stage j, from 0, it gives that plus
     * n − j plus the number of items that it lists later.
     */
    public static long[] of(CountStore store, int n) {
        long[] net = new long[n];
        Arrays.fill(net, -store.placements());
        BallotLists lists = store.lists();
        for (int ballot = 0; ballot < lists.size(); ballot++) {
            int length = lists.length(ballot);
            for (int stage = 0; stage < length; stage++) {
                int later = length - 1 - stage;
                net[lists.pool()[lists.start(ballot) + stage]] += lists.weight(ballot) * (n - stage + later);
            }
        }
        for (int item = 0; item < store.tables().itemBound(); item++) {
            @Nullable StageRow[] rows = store.tables().rows(item);
            for (int stage = 0; stage < rows.length; stage++) {
                StageRow row = rows[stage];
                if (row != null) {
                    net[item] += row.weight() * (n - stage);
                    row.forEach((earlier, weight) -> net[earlier] += weight);
                }
            }
        }
        return net;
    }
}
