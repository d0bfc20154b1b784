package io.rankstream.estimator.internal.counts;

/** The values of the public limits that the internal packages rely on, since no internal package may import {@code Limit}. */
public final class Bounds {
    public static final int BALLOT_ITEMS = 2_000;
    public static final int WINDOW_ITEMS = 100_000;
    public static final long TOTAL = 1L << 62;
    public static final int COMPARED_PAIRS = 2_000_000;

    private Bounds() {}
}
