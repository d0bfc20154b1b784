package io.rankstream.formats.internal.text;

import io.rankstream.formats.internal.source.BadLine;
import io.rankstream.formats.internal.source.Lines;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The candidates' names at the end of a BLT file, which each program that writes one quotes in its own way. */
final class BltNames {
    private static final Pattern PREFLIB_LABEL = Pattern.compile("^#\\s*ALTERNATIVE NAME \\d+:\\s*");
    private static final Pattern NUMBERED = Pattern.compile("Candidate \\d+");
    private static final Pattern BALLOT = Pattern.compile("\\d++ [\\d =]* 0");

    private BltNames() {}

    /** The name that is read from a line which starts with a quote. */
    static String onLine(String line) {
        return Lines.trim(withParty(quoted(line)));
    }

    /** The first {@code count} names in {@code tail}, the lines after the ballots, which end at {@code line}. */
    static List<String> of(List<String> tail, int count, long line) {
        List<String> lines = withoutComments(tail, count);
        if (!lines.isEmpty() && BALLOT.matcher(lines.get(0)).matches()) {
            throw new BadLine(line, "more ballots follow the 0 that ends them");
        }
        List<String> names = new ArrayList<>();
        for (String text : lines) {
            if (!text.startsWith("\"")) {
                names.add(PREFLIB_LABEL.matcher(text).replaceFirst(""));
            } else if (lines.size() < count) {
                names.addAll(quoted(text));
            } else {
                names.add(withParty(quoted(text)));
            }
        }
        if (names.size() < count) {
            throw new BadLine(line, "the ballots are followed by " + names.size() + " names, not " + count);
        }
        return names.subList(0, count);
    }

    /** A line that starts with # is a name where the names are unquoted and would not come out right without it. */
    private static List<String> withoutComments(List<String> tail, int count) {
        List<String> rest = tail.stream().filter(line -> !line.startsWith("#")).toList();
        boolean quoted = !rest.isEmpty() && rest.get(0).startsWith("\"");
        return rest.size() > count || (quoted && (rest.size() == count || tail.size() < count)) ? rest : tail;
    }

    /** Scottish councils give a party after the name, some with the pair quoted again, some with a number before. */
    private static String withParty(List<String> parts) {
        if (parts.size() == 1 && parts.get(0).startsWith("\"")) {
            List<String> inner = quoted(parts.get(0));
            return inner.size() == 2 ? withParty(inner) : parts.get(0);
        }
        int first = parts.size() == 3 && NUMBERED.matcher(parts.get(0)).matches() ? 1 : 0;
        boolean hasParty = parts.size() > first + 1 && !parts.get(first + 1).isBlank();
        return parts.get(first) + (hasParty ? " (" + parts.get(first + 1) + ")" : "");
    }

    /** The quoted strings on a line that starts with one. A quote within a name, as round a nickname, stays. */
    private static List<String> quoted(String line) {
        List<String> parts = new ArrayList<>();
        int at = 0;
        while (at < line.length() && line.charAt(at) == '"') {
            StringBuilder part = new StringBuilder();
            for (at++; at < line.length(); at++) {
                if (line.startsWith("\"\"", at) || line.startsWith("\\\"", at)) {
                    at++;
                } else if (line.charAt(at) == '"' && closes(line, at)) {
                    break;
                }
                part.append(line.charAt(at));
            }
            parts.add(part.toString());
            at = skipGap(line, at + 1);
        }
        return parts;
    }

    private static boolean closes(String line, int quote) {
        int next = skipGap(line, quote + 1);
        return next >= line.length() || "\"#/".indexOf(line.charAt(next)) >= 0;
    }

    private static int skipGap(String line, int from) {
        int at = from;
        while (at < line.length() && " \t,".indexOf(line.charAt(at)) >= 0) {
            at++;
        }
        return at;
    }
}
