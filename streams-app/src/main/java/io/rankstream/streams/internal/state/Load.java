package io.rankstream.streams.internal.state;

import io.rankstream.estimator.Limit;

/**
 * What the limits on a window are measured in. Sums stop at {@code Long.MAX_VALUE}, which is past every limit.
 *
 * @param placements the sum of weight × length over the ballots
 */
record Load(long items, long placements) {
    static final Load NONE = new Load(0, 0);

    Load plus(Load more) {
        return new Load(add(items, more.items), add(placements, more.placements));
    }

    boolean isWithinLimits() {
        return items <= Limit.WINDOW_ITEMS.max() && total() <= Limit.TOTAL.max();
    }

    void check() {
        Limit.WINDOW_ITEMS.check(items);
        Limit.TOTAL.check(total());
    }

    private long total() {
        return items > 0 && placements > Long.MAX_VALUE / items ? Long.MAX_VALUE : placements * items;
    }

    static long add(long a, long b) {
        return a + b < 0 ? Long.MAX_VALUE : a + b;
    }
}
