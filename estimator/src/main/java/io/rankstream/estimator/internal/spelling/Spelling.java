package io.rankstream.estimator.internal.spelling;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.function.LongConsumer;

/** The one spelling under which a name is counted: trimmed, and in Unicode NFC. */
public final class Spelling {
    /** No character below this one changes under NFC. */
    private static final char FIRST_COMBINING_MARK = 0x300;

    private Spelling() {}

    /** The name, which may be empty. If it may be over {@code mostBytes} in UTF-8, {@code check} is given its size. */
    public static String clean(String raw, long mostBytes, LongConsumer check) {
        String name = trim(raw);
        // Normalising takes the square of a run of marks, so a name too long to shrink to the limit is spared it.
        if (name.length() <= 2 * mostBytes && !isPlain(name)) {
            // A lone surrogate would become '?' in UTF-8, and so merge with another name once stored.
            if (name.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
                throw new IllegalArgumentException("a name holds half of a Unicode surrogate pair");
            }
            name = Normalizer.normalize(name, Normalizer.Form.NFC);
        }
        if (3L * name.length() > mostBytes) {
            check.accept(name.getBytes(StandardCharsets.UTF_8).length);
        }
        return name;
    }

    private static boolean isPlain(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) >= FIRST_COMBINING_MARK) {
                return false;
            }
        }
        return true;
    }

    private static String trim(String name) {
        int start = 0;
        int end = name.length();
        while (start < end && isSpace(name.charAt(start))) {
            start++;
        }
        while (start < end && isSpace(name.charAt(end - 1))) {
            end--;
        }
        return name.substring(start, end);
    }

    /** Unlike {@link String#strip}, this takes in the no-break spaces that spreadsheets leave behind. */
    private static boolean isSpace(char c) {
        return (c <= ' ' || c >= 0x80) && (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0xFEFF);
    }
}
