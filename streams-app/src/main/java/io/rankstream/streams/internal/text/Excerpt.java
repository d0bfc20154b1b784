package io.rankstream.streams.internal.text;

/** Shortens a user's text for a message. */
public final class Excerpt {
    private Excerpt() {}

    /** The text itself, or its first {@code longest} characters and an ellipsis. A cut never splits a surrogate pair. */
    public static String of(String text, int longest) {
        if (text.length() <= longest) {
            return text;
        }
        return text.substring(0, Character.isHighSurrogate(text.charAt(longest - 1)) ? longest - 1 : longest) + "…";
    }
}
