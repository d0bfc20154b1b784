package io.rankstream.streams.internal.state;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Limit;
import java.util.List;

/**
 * What the limits on a window are measured in. Sums stop at {@code Long.MAX_VALUE}, which is past every limit.
 *
 * @param placements the sum of weight × length over the ballots
 */
record Load(long items, long placements) {
    static final Load NONE = new Load(0, 0);

    static long placements(List<Ballot> ballots) {
        long sum = 0;
        for (Ballot ballot : ballots) {
            sum = add(sum, ballot.weight() * ballot.items().size());
        }
        return sum;
    }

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
