package io.rankstream.streams.internal.events;

import org.jspecify.annotations.Nullable;

/**
 * A name as it is counted. A decoder gives the same instance for as long as the name keeps coming, so whoever numbers
 * names can note the number on it, and need not look it up again. Equal names may have several instances.
 */
public final class Name {
    /** The number of a name that has none noted. */
    public static final int UNNUMBERED = -1;

    private final String text;
    private final int length;
    private @Nullable Object numbering;
    private int number;

    Name(String text) {
        this.text = text;
        this.length = text.length();
    }

    public String text() {
        return text;
    }

    /** Kept here, since asking the string costs two cache misses. */
    public int length() {
        return length;
    }

    /** The number last noted, if that was for this numbering, which is told by identity. */
    public int numberIn(Object wanted) {
        return numbering == wanted ? number : UNNUMBERED;
    }

    public void note(Object newNumbering, int newNumber) {
        numbering = newNumbering;
        number = newNumber;
    }
}
