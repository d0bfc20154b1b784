package io.rankstream.estimator;

import io.rankstream.estimator.internal.counts.Bounds;
import java.util.Locale;

/** The sizes past which a ballot, or a fit, is refused. */
public enum Limit {
    /** Distinct items in one ballot: 2,000. */
    BALLOT_ITEMS(Bounds.BALLOT_ITEMS, "items in a ballot"),
    /** UTF-8 bytes in an item's name: 2,048. */
    ITEM_NAME(2_048, "bytes in an item's name"),
    /** UTF-8 bytes in a poll's name, where ballots come as events: 256. */
    POLL_NAME(256, "bytes in a poll's name"),
    /** The weight of one ballot: 10¹². */
    WEIGHT(1_000_000_000_000L, "for a ballot's weight"),
    /** Distinct items in one {@link Counts}, and so in a window: 100,000. */
    WINDOW_ITEMS(Bounds.WINDOW_ITEMS, "items in a window"),
    /**
     * The sum of weight × length over the ballots, times the distinct items: 2⁶². That product bounds the inversions
     * against any centre, so below it every total is exact in 64 bits.
     */
    TOTAL(
            Bounds.TOTAL,
            "for a window's total (weight × ballot length × distinct items), past which counts would overflow"),
    /** Distinct pairs of items that the ballots of one {@link Model#BRADLEY_TERRY} fit compare: 2,000,000. The fit checks it. */
    COMPARED_PAIRS(Bounds.COMPARED_PAIRS, "distinct pairs of items compared in a window");

    private final long max;
    private final String subject;

    Limit(long max, String subject) {
        this.max = max;
        this.subject = subject;
    }

    /** {@return the largest value allowed} */
    public long max() {
        return max;
    }

    /**
     * Refuses a value that is past this limit.
     *
     * @param value the size of something that this limit is on
     * @throws LimitExceededException if {@code value} is above {@link #max()}
     */
    public void check(long value) {
        if (value > max) {
            throw new LimitExceededException(
                    this, String.format(Locale.ROOT, "%,d is over the limit of %,d %s", value, max, subject));
        }
    }
}
