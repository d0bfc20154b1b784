package io.rankstream.streams.internal.report;

import io.rankstream.streams.internal.text.Controls;
import java.util.Locale;

/** Users' text and numbers, made fit for a terminal. */
public final class Text {
    private Text() {}

    /** The text on one line, with nothing left that a terminal would act on. */
    public static String safe(String text) {
        return Controls.escape(text);
    }

    /** Safe text, as one word of a shell. */
    public static String shellWord(String text) {
        return text.matches("[\\w.,=-]+") ? text : "'" + safe(text).replace("'", "'\\''") + "'";
    }

    /** A whole number with thousands separators. */
    public static String number(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** Such as "1 ballot" or "5,738 ballots". */
    public static String count(long value, String noun) {
        return number(value) + " " + noun + (value == 1 ? "" : "s");
    }

    /** Safe text of at most {@code columns}. A long one loses its middle, since URLs differ at their ends. */
    public static String shorten(String raw, int columns) {
        String text = safe(raw);
        if (width(text) <= columns) {
            return text;
        }
        int[] points = text.codePoints().toArray();
        int head = 0;
        int tail = points.length;
        int used = 1;
        while (used + width(points[head]) <= columns / 2) {
            used += width(points[head++]);
        }
        while (used + width(points[tail - 1]) <= columns) {
            used += width(points[--tail]);
        }
        return new String(points, 0, head) + "…" + new String(points, tail, points.length - tail);
    }

    static String padRight(String text, int columns) {
        return text + " ".repeat(Math.max(0, columns - width(text)));
    }

    static String padLeft(String text, int columns) {
        return " ".repeat(Math.max(0, columns - width(text))) + text;
    }

    /** The columns that it takes on a terminal. */
    static int width(String text) {
        return text.codePoints().map(Text::width).sum();
    }

    private static int width(int c) {
        int type = Character.getType(c);
        if (type == Character.NON_SPACING_MARK || type == Character.ENCLOSING_MARK || type == Character.FORMAT) {
            return 0;
        }
        boolean wide = (c >= 0x1100 && c <= 0x115F) // Hangul initials
                || (c >= 0x2E80 && c <= 0xA4CF) // CJK and kana
                || (c >= 0xAC00 && c <= 0xD7A3) // Hangul syllables
                || (c >= 0xF900 && c <= 0xFAFF)
                || (c >= 0xFF00 && c <= 0xFF60) // full-width forms
                || (c >= 0x1F300 && c <= 0x1FAFF) // emoji
                || (c >= 0x20000 && c <= 0x3FFFD);
        return wide ? 2 : 1;
    }
}
