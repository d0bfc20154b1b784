package io.rankstream.estimator;

import java.util.Locale;

/** The kinds of {@link Warning}, in the order in which docs/snapshots.md explains them. */
enum WarningCode {
    ONE_BALLOT,
    ONE_ITEM,
    UNANIMOUS,
    INFINITE_THETA,
    ZERO_THETA,
    NO_CONSENSUS,
    TIE,
    LEADER_RANKED_LOW,
    T_REDUCED,
    CENTRE_EXTENDED,
    UNSEEN_ITEMS,
    UNDECLARED_ITEMS;

    private final String id = name().toLowerCase(Locale.ROOT).replace('_', '-');

    String id() {
        return id;
    }
}
