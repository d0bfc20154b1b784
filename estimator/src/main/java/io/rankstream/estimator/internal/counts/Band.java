package io.rankstream.estimator.internal.counts;

import java.util.function.IntUnaryOperator;

/** Some pairs of an order of distinct items: each item, with those in a range of places that is its own. */
public final class Band {
    private final int[] order;
    private final IntUnaryOperator first;
    private final IntUnaryOperator end;

    /** The item at a place is paired with those from {@code first} of that place up to {@code end} of it. */
    public Band(int[] order, IntUnaryOperator first, IntUnaryOperator end) {
        this.order = order;
        this.first = first;
        this.end = end;
    }

    /** Every pair of these items. */
    public static Band whole(int[] items) {
        return new Band(items, place -> 0, place -> items.length);
    }

    int[] order() {
        return order;
    }

    int first(int place) {
        return first.applyAsInt(place);
    }

    int end(int place) {
        return end.applyAsInt(place);
    }
}
