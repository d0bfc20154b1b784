package io.rankstream.streams.internal.settings;

import java.util.Locale;

/** What a ballot says of the items that it leaves out. */
public enum Omitted {
    /** They are below all that it lists. */
    BELOW,
    /** Nothing: they were not shown. */
    UNSEEN;

    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Throws {@link IllegalArgumentException}, saying what it expected. */
    public static Omitted of(String text) {
        return valueOf(Values.oneOf("below", "unseen").apply(text).toUpperCase(Locale.ROOT));
    }
}
