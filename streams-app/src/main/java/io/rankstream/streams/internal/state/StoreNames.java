package io.rankstream.streams.internal.state;

import java.util.List;

/** The logged stores. Their names are part of the changelog topics' names, and so can never change. */
public final class StoreNames {
    public static final String AWAITING_SCHEMA = "awaiting-schema";
    public static final String BATCH_PIECES = "batch-pieces";
    public static final String POLL_STATES = "poll-states";
    public static final String PRECEDENCE_COUNTS = "precedence-counts";
    public static final String INVERSION_COUNTS = "inversion-counts";

    public static final String INPUT_POSITION = "input-position";
    public static final String SHUFFLE_POSITION = "shuffle-position";

    public static final String POLL_RULES = "poll-rules";
    public static final String LEDGER = "ledger";
    public static final String HELD_MESSAGES = "held-messages";

    public static final List<String> ALL = List.of(
            INPUT_POSITION,
            AWAITING_SCHEMA,
            SHUFFLE_POSITION,
            BATCH_PIECES,
            POLL_STATES,
            PRECEDENCE_COUNTS,
            INVERSION_COUNTS,
            POLL_RULES,
            LEDGER,
            HELD_MESSAGES);

    /** The stores that format version 1 did not have. */
    public static final List<String> LATER =
            List.of(INPUT_POSITION, SHUFFLE_POSITION, POLL_RULES, LEDGER, HELD_MESSAGES);

    private StoreNames() {}
}
