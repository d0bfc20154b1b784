package io.rankstream.estimator.internal.counts;

import java.util.List;

/**
 * The stream's way from ballots whose items it has already numbered to the bytes of their {@code Counts}, with no name
 * looked up again. The caller vouches for what {@code Ballot} and {@code Counts} would check.
 */
public final class NumberedBallots {
    private final CountStore store = new CountStore();

    /** An item's number is its place among these distinct names, each of which some ballot must list. */
    public NumberedBallots(List<String> names) {
        names.forEach(store.items()::add);
    }

    /** Counts the ballot in the first {@code length} places of {@code items}. */
    public void add(int[] items, int length, long weight) {
        store.add(items, length, weight);
    }

    public byte[] toBytes() {
        return CountsLayout.write(store);
    }
}
