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
import java.util.stream.Stream;

/** A list in one cell, as people type it and as programs print it. */
final class ListCell {
    private static final Pattern QUOTED = Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"|'((?:[^'\\\\]++|\\\\.)*+)'");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|(.))");
    private static final Pattern NUMBERED = Pattern.compile(
            "(?si)(?:#|\\(|\\[|rank |choice )?(\\d{1,4})(?:st|nd|rd|th)?(?: choice)?(?:[.):\\]](?!\\d)|\\s[-–=:]\\s|(?<=#\\d{1,4})\\s)\\s*+(.+)");
    private static final Pattern NUMBER_AFTER = Pattern.compile(".+(?:(?:: |=)\\s*+\\d{1,2}|\\s\\(\\d{1,2}\\))");
    private static final Pattern NEXT_NUMBER = Pattern.compile("\\s++(?=\\d{1,3}[.):]\\s)");

    /** Before each rank of a list that came as a JSON array, and between its tied items. No name holds either. */
    static final char RANK = '\u001E';

    static final char TIE = '\u001F';

    /** Stands for the space before a number, as in "1. Ada 2. Bo". */
    static final char NUMBER = '#';

    private ListCell() {}

    /** The names, in the order written. An empty one is a skipped rank. */
    static List<String> names(String cell, char separator) {
        String list = inner(cell);
        List<String> names = new ArrayList<>();
        if (separator == RANK || separator == NUMBER || separator == ' ') {
            Stream.of(separator == NUMBER ? NEXT_NUMBER.split(cell) : list.split(separator + "++"))
                    .filter(name -> !name.isEmpty())
                    .forEach(names::add);
        } else if (list.length() < cell.length() && isAllQuoted(list)) {
            for (Matcher quoted = QUOTED.matcher(list); quoted.find(); ) {
                names.add(Lines.trim(unescaped(quoted.group(quoted.group(1) == null ? 2 : 1))));
            }
        } else {
            for (String name : list.split(Pattern.quote(String.valueOf(separator)), -1)) {
                // PostgreSQL quotes only the names that need it.
                names.add(Chain.unquoted(Lines.trim(name)));
            }
        }
        return names;
    }

    /** Whether each name has its rank before it, as in "2. Bo". A year, as in "2001: A Space Odyssey", is no rank. */
    static boolean isNumbered(List<String> names) {
        return names.stream()
                .filter(name -> !name.isEmpty())
                .map(NUMBERED::matcher)
                .allMatch(number -> number.matches()
                        && (Integer.parseInt(number.group(1)) <= names.size() + 20
                                || number.group().matches("(?s)\\d++[.)]\\s.*")));
    }

    /** Names that are all numbered go by their numbers. */
    static void mark(String cell, char separator, MarkWords words, Marks marks) {
        if (separator == RANK) {
            int rank = 0;
            for (String tie : names(cell, RANK)) {
                rank++;
                for (String name : tie.split(String.valueOf(TIE), -1)) {
                    words.mark(marks, rank, Lines.trim(name));
                }
            }
            return;
        }
        String list = inner(cell);
        if (cell.startsWith("{'") || (list.length() < cell.length() && isNestedOrKeyed(list))) {
            throw new BadRow(Report.quote(cell) + " is not a plain list of names; write it as A > B = C");
        }
        List<String> names = names(cell, separator);
        if (names.size() > 1 && names.stream().allMatch(NUMBER_AFTER.asMatchPredicate())) {
            throw new BadRow(
                    "each name in " + Report.quote(cell) + " has a rank or a score after it; give each item a column");
        }
        boolean numbered = isNumbered(names);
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
