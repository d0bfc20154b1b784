package io.rankstream.estimator.internal.counts;

import java.util.function.LongPredicate;

/** For each place in an order, the largest value from there on. It finds where a long tail stops mattering. */
public final class FallingBounds {
    private final long[] mostFrom;

    /** The values are by place, and not negative. */
    public FallingBounds(long[] values) {
        mostFrom = new long[values.length + 1];
        for (int place = values.length - 1; place >= 0; place--) {
            mostFrom[place] = Math.max(values[place], mostFrom[place + 1]);
        }
    }

    /**
     * The first place, not before {@code from}, from which every value is small, or else the number of places.
     *
     * @param small must hold for every value below one for which it holds
     */
    public int firstPlace(int from, LongPredicate small) {
        int low = from;
        for (int high = mostFrom.length - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (small.test(mostFrom[middle])) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
