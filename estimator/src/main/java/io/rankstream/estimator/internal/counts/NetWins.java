package io.rankstream.estimator.internal.counts;

/** Each item's head-to-head wins less its losses, summed over all other items, in one pass and with no matrix. */
public final class NetWins {
    private final long placements;
    private final long[] listed;
    private final long[] amongListed;

    /** The wins among n items. The items past the store's own are on no ballot. */
    public NetWins(CountStore store, int n) {
        placements = store.placements();
        listed = new long[n];
        amongListed = new long[n];
        BallotLists lists = store.lists();
        for (int ballot = 0; ballot < lists.size(); ballot++) {
            addList(lists.pool(), lists.start(ballot), lists.start(ballot + 1), lists.weight(ballot));
        }
        for (int item = 0; item < store.tables().itemBound(); item++) {
            for (StageRow row : store.tables().rows(item)) {
                if (row != null) {
                    int own = item;
                    listed[own] += row.weight();
                    row.forEach((earlier, weight) -> {
                        amongListed[earlier] += weight;
                        amongListed[own] -= weight;
                    });
                }
            }
        }
    }

    /** The weight of the ballots that list the item. */
    public long listed(int item) {
        return listed[item];
    }

    /** An item's net wins over the items that are on the same ballots. */
    public long amongListed(int item) {
        return amongListed[item];
    }

    /** An item's net wins over all items. A ballot of length k adds n − k if it lists the item, and −k if it does not. */
    public long overAll(int item) {
        return amongListed[item] + listed.length * listed[item] - placements;
    }

    private void addList(int[] entries, int from, int to, long weight) {
        for (int start = from; start < to; ) {
            int end = Entries.groupEnd(entries, start, to);
            for (int member = start; member < end; member++) {
                listed[Entries.item(entries[member])] += weight;
                amongListed[Entries.item(entries[member])] += weight * ((to - end) - (start - from));
            }
            start = end;
        }
    }
}
