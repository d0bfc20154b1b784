package io.rankstream.streams.internal.state;

/** The logged stores. Their names are part of the changelog topics' names, and so can never change. */
public final class StoreNames {
    public static final String AWAITING_SCHEMA = "awaiting-schema";
    public static final String BATCH_PIECES = "batch-pieces";
    public static final String POLL_STATES = "poll-states";
    public static final String PRECEDENCE_COUNTS = "precedence-counts";
    public static final String INVERSION_COUNTS = "inversion-counts";

    private StoreNames() {}
}
