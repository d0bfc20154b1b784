package io.rankstream.formats.internal.source;

import io.rankstream.formats.internal.source.JsonValues.Numeral;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the JSON that most lines hold: objects, arrays, whole numbers, and strings without escapes. Starting one of Jackson's
 * parsers for each line costs more than this whole reading. Each method gives null for anything else, right or wrong, so that
 * Jackson alone decides what is JSON and words every fault.
 */
final class PlainJson {
    /** A line within these bounds is within all of Jackson's limits. */
    private static final int LONGEST_LINE = 50_000;

    private static final int DEEPEST = 8;
    private static final int MOST_DIGITS = 18;
    private static final int LONGEST_RECALLED = 100;

    /** Follows the line in {@link #text}. No rule takes this character, so no loop needs to check for the end. */
    private static final char END = 0;

    /** By hash, the fields' names and the strings in arrays that were met last. A name that comes again needs no new string or hash. */
    private final @Nullable String[] recent = new String[1 << 16];

    private char[] text = {END};
    private int at;

    /** The line's one value, in the form that {@link JsonValues} gives. */
    @Nullable
    Object read(String line) {
        if (line.length() > LONGEST_LINE) {
            return null;
        }
        if (text.length <= line.length()) {
            text = new char[2 * line.length()];
        }
        line.getChars(0, line.length(), text, 0);
        text[line.length()] = END;
        at = 0;
        Object value = value(0);
        return at == line.length() ? value : null;
    }

    private @Nullable Object value(int depth) {
        if (take('"')) {
            return string(/* recurring= */ false);
        }
        if (depth < DEEPEST && take('[')) {
            return array(depth + 1);
        }
        return depth < DEEPEST && take('{') ? object(depth + 1) : number();
    }

    private @Nullable List<Object> array(int depth) {
        List<Object> list = new ArrayList<>();
        if (take(']')) {
            return list;
        }
        do {
            Object value = take('"') ? string(/* recurring= */ true) : value(depth);
            if (value == null) {
                return null;
            }
            list.add(value);
        } while (take(','));
        return take(']') ? list : null;
    }

    private @Nullable Map<String, Object> object(int depth) {
        Map<String, Object> fields = new LinkedHashMap<>();
        do {
            String name = take('"') ? string(/* recurring= */ true) : null;
            Object value = name != null && take(':') ? value(depth) : null;
            if (value == null || fields.put(name, value) != null) {
                return null;
            }
        } while (take(','));
        return take('}') ? fields : null;
    }

    /** Reads on from an opening quote. A field's value is not {@code recurring}, since ids and times would push out the names. */
    private @Nullable String string(boolean recurring) {
        int start = at;
        int end = start;
        int hash = 0;
        for (char c = text[end]; c != '"'; c = text[++end]) {
            if (c < ' ' || c == '\\') {
                return null;
            }
            hash = 31 * hash + c;
        }
        at = end + 1;
        return recurring && end - start <= LONGEST_RECALLED
                ? recall(start, end, hash)
                : new String(text, start, end - start);
    }

    private String recall(int start, int end, int hash) {
        int slot = (hash ^ (hash >>> 16)) & (recent.length - 1);
        String known = recent[slot];
        if (known == null || !isAt(known, start, end)) {
            known = new String(text, start, end - start);
            recent[slot] = known;
        }
        return known;
    }

    private boolean isAt(String known, int start, int end) {
        if (known.length() != end - start) {
            return false;
        }
        for (int i = 0; i < known.length(); i++) {
            if (known.charAt(i) != text[start + i]) {
                return false;
            }
        }
        return true;
    }

    private @Nullable Numeral number() {
        int start = at;
        while (text[at] >= '0' && text[at] <= '9') {
            at++;
        }
        int digits = at - start;
        return digits == 1 || (digits > 1 && digits <= MOST_DIGITS && text[start] != '0')
                ? new Numeral(new String(text, start, digits), true)
                : null;
    }

    /** Passes over spaces, and then over the next character if it is the one expected. */
    private boolean take(char expected) {
        while (text[at] == ' ') {
            at++;
        }
        boolean found = text[at] == expected;
        at += found ? 1 : 0;
        return found;
    }
}
