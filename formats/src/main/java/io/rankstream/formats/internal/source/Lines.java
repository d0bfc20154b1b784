package io.rankstream.formats.internal.source;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A source's lines, trimmed and numbered, without the empty ones and any code fence pasted in with them. */
public final class Lines implements Closeable {
    private final BufferedReader reader;
    private long number;

    public Lines(Source source) throws IOException {
        reader = new BufferedReader(source.text(), 1 << 16);
    }

    /** The lines among {@code lines} that {@link #next()} would give. */
    public static List<String> content(List<String> lines) {
        return lines.stream().map(Lines::trim).filter(Lines::hasContent).toList();
    }

    /** Strips spaces of any kind from both ends, and also the byte-order mark that joining two files leaves. */
    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (start < end && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    /** Null at the end. */
    public @Nullable String next() throws IOException {
        for (String line = reader.readLine(); line != null; line = reader.readLine()) {
            number++;
            String text = trim(line);
            if (hasContent(text)) {
                return text;
            }
        }
        return null;
    }

    /** The number of the line last given, from 1. */
    public long number() {
        return number;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private static boolean hasContent(String line) {
        return !line.isEmpty() && !line.startsWith("```");
    }

    /** NUL and Ctrl-Z count, since fixed-width and DOS exports pad with them. */
    private static boolean isSpace(char c) {
        return (c <= ' ' || c >= 0x80)
                && (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0xFEFF || c == 0 || c == 0x1A);
    }
}
