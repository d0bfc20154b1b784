package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.Lines;
import io.rankstream.formats.internal.text.Chain;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A list in one cell, as people type it and as programs print it. */
final class ListCell {
    private static final Pattern QUOTED = Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"|'((?:[^'\\\\]++|\\\\.)*+)'");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|(.))");
    private static final Pattern NUMBERED = Pattern.compile("(?s)(\\d{1,4})[.)]\\s++(.+)");

    private ListCell() {}

    /** The names, in the order written. An empty one is a skipped rank. */
    static List<String> names(String cell, char separator) {
        String list = inner(cell);
        List<String> names = new ArrayList<>();
        if (list.length() < cell.length() && isAllQuoted(list)) {
            for (Matcher quoted = QUOTED.matcher(list); quoted.find(); ) {
                names.add(Lines.trim(unescaped(quoted.group(quoted.group(1) == null ? 2 : 1))));
            }
        } else {
            for (String name : list.split(separator == '|' ? "\\|" : String.valueOf(separator), -1)) {
                // PostgreSQL quotes only the names that need it.
                names.add(Chain.unquoted(Lines.trim(name)));
            }
        }
        return names;
    }

    /** Names that are all numbered, as in "2. Bo", go by their numbers. */
    static void mark(String cell, char separator, MarkWords words, Marks marks) {
        String list = inner(cell);
        if (cell.startsWith("{'") || (list.length() < cell.length() && isNestedOrKeyed(list))) {
            throw new BadRow(Report.quote(cell) + " is not a plain list of names; write it as A > B = C");
        }
        List<String> names = names(cell, separator);
        boolean numbered = names.stream()
                .allMatch(name -> name.isEmpty() || NUMBERED.matcher(name).matches());
        for (int i = 0; i < names.size(); i++) {
            Matcher number = numbered ? NUMBERED.matcher(names.get(i)) : null;
            if (number != null && number.matches()) {
                words.mark(marks, Integer.parseInt(number.group(1)), number.group(2));
            } else {
                words.mark(marks, i + 1, names.get(i));
            }
        }
    }

    private static boolean isAllQuoted(String list) {
        return (list.startsWith("\"") || list.startsWith("'"))
                && QUOTED.matcher(list).replaceAll("").matches("[,\\s]*+");
    }

    private static boolean isNestedOrKeyed(String list) {
        return QUOTED.matcher(list).replaceAll("\"").matches("(?s).*(\"\\s*+:|[\\[({]\\s*+\").*|[\\[({].*");
    }

    /** What is within the brackets round the cell, or else the cell. */
    private static String inner(String cell) {
        int kind = cell.length() < 2 ? -1 : "[({".indexOf(cell.charAt(0));
        if (kind < 0 || cell.charAt(cell.length() - 1) != "])}".charAt(kind)) {
            return cell;
        }
        // "(500) Days; Heat (1995)" has no brackets round it.
        int close = cell.indexOf("])}".charAt(kind));
        int reopen = cell.indexOf(cell.charAt(0), 1);
        return reopen > close ? cell : Lines.trim(cell.substring(1, cell.length() - 1));
    }

    private static String unescaped(String name) {
        return name.indexOf('\\') < 0
                ? name
                : ESCAPE.matcher(name)
                        .replaceAll(escape -> Matcher.quoteReplacement(
                                escape.group(1) == null
                                        ? escape.group(2)
                                        : Character.toString(Integer.parseInt(escape.group(1), 16))));
    }
}
