package io.rankstream.formats.internal.ballots;

import java.util.Locale;

/** What each ballot must carry, so that it can be told from a second sending or a second vote. */
public enum Label {
    NONE,
    ID,
    VOTER;

    /** As {@code --identity} and a JSON event spell it. */
    public String field() {
        return name().toLowerCase(Locale.ROOT);
    }
}
