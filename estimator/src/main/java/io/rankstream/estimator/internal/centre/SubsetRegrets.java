package io.rankstream.estimator.internal.centre;

/** The least regret of every subset of a few items, by dynamic programming: n·2ⁿ steps. Subsets are bit masks. */
final class SubsetRegrets {
    private final int items;
    private final int lowBits;

    /** An item's regret for going above a subset, in two halves so that the tables stay small. */
    private final long[][] overLow;

    private final long[][] overHigh;
    private final long[] least;

    SubsetRegrets(long[][] margins) {
        items = margins.length;
        lowBits = items / 2;
        overLow = sums(margins, 0, lowBits);
        overHigh = sums(margins, lowBits, items - lowBits);
        least = new long[1 << items];
        for (int subset = 1; subset < least.length; subset++) {
            long[] low = overLow[subset & ((1 << lowBits) - 1)];
            long[] high = overHigh[subset >> lowBits];
            long best = Long.MAX_VALUE;
            for (int rest = subset; rest != 0; rest &= rest - 1) {
                int item = Integer.numberOfTrailingZeros(rest);
                best = Math.min(best, low[item] + high[item] + least[subset ^ (1 << item)]);
            }
            least[subset] = best;
        }
    }

    /** The least regret of all the items. */
    long least() {
        return least[least.length - 1];
    }

    /** How much the subset's least regret grows if this item of it must go first. */
    long penalty(int item, int subset) {
        return overLow[subset & ((1 << lowBits) - 1)][item]
                + overHigh[subset >> lowBits][item]
                + least[subset ^ (1 << item)]
                - least[subset];
    }

    /** The best order; of several, the one that takes the lowest numbers first. */
    int[] bestOrder() {
        int[] order = new int[items];
        int subset = least.length - 1;
        for (int place = 0; place < items; place++) {
            int item = 0;
            while ((subset >> item & 1) == 0 || penalty(item, subset) != 0) {
                item++;
            }
            order[place] = item;
            subset ^= 1 << item;
        }
        return order;
    }

    private static long[][] sums(long[][] margins, int first, int bits) {
        long[][] sums = new long[1 << bits][];
        sums[0] = new long[margins.length];
        for (int subset = 1; subset < sums.length; subset++) {
            sums[subset] = new long[margins.length];
            long[] row = margins[first + Integer.numberOfTrailingZeros(subset)];
            for (int item = 0; item < margins.length; item++) {
                sums[subset][item] = sums[subset & (subset - 1)][item] + Math.max(0, row[item]);
            }
        }
        return sums;
    }
}
