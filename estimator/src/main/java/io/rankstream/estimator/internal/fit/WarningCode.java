package io.rankstream.estimator.internal.fit;

import java.util.Locale;

/** The kinds of warning, in the order in which docs/snapshots.md explains them. */
public enum WarningCode {
    LOOKS_LIKE_SUBSETS,
    LOOKS_LIKE_SEARCH,
    ONE_BALLOT,
    ONE_ITEM,
    UNANIMOUS,
    INFINITE_THETA,
    ZERO_THETA,
    NO_CONSENSUS,
    TIE,
    LEADER_BEATEN,
    LEADER_RANKED_LOW,
    T_REDUCED,
    CENTRE_EXTENDED,
    UNSEEN_ITEMS,
    UNDECLARED_ITEMS,
    UNCONNECTED_GROUPS,
    THIN_EVIDENCE,
    NO_LIKELIHOOD,
    TOO_LARGE,
    SETTING_IGNORED,
    COUNTS_LACKING;

    private final String id = name().toLowerCase(Locale.ROOT).replace('_', '-');

    public String id() {
        return id;
    }
}
