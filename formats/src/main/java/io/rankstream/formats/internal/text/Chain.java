package io.rankstream.formats.internal.text;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.Lines;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A ranking written {@code A > B = C}, on a line or in a cell. */
public final class Chain {
    private static final Pattern OTHER_SIGNS = Pattern.compile("->|=>|>{2,}|[≻＞→]");
    private static final Pattern SPACED_EQUALS = Pattern.compile("\\s=\\s");
    private static final Pattern GROUP = Pattern.compile("\\{(.+)}|\\((.+=.+)\\)");

    private Chain() {}

    /** Whether the text has a sign for "is preferred to". */
    public static boolean isIn(String text) {
        return text.indexOf('>') >= 0 || hasOtherSign(text);
    }

    /** Adds the text's marks. An empty name is a skipped rank. */
    public static void mark(String text, MarkWords words, Marks marks) {
        if (text.indexOf('<') >= 0 || text.contains(">=") || text.indexOf('≥') >= 0) {
            throw new BadRow("only > and = may stand between names, best first: " + Report.quote(text));
        }
        boolean plain = !hasOtherSign(text) && !text.contains("->") && !text.contains("=>") && !text.contains(">>");
        int rank = 0;
        for (String tied : (plain ? text : OTHER_SIGNS.matcher(text).replaceAll(">")).split(">", -1)) {
            rank++;
            for (String name : tiedNames(Lines.trim(tied))) {
                words.mark(marks, rank, unquoted(Lines.trim(name)));
            }
        }
    }

    /** Without the quotes round it, if it has just those two. */
    public static String unquoted(String text) {
        return text.length() > 2 && text.charAt(0) == '"' && text.indexOf('"', 1) == text.length() - 1
                ? Lines.trim(text.substring(1, text.length() - 1))
                : text;
    }

    /** A tie is {@code A = B}, {@code A ~ B}, {@code (A = B)} or {@code {A, B}}. */
    private static String[] tiedNames(String place) {
        if (place.endsWith("}") || place.endsWith(")")) {
            Matcher group = GROUP.matcher(place);
            if (group.matches()) {
                return group.group(1) != null
                        ? group.group(1).split("[,=]", -1)
                        : group.group(2).split("=", -1);
            }
        }
        String text = place.replace(" ~ ", " = ");
        // The = in an address's query is no tie.
        return text.indexOf('?') >= 0 ? SPACED_EQUALS.split(text, -1) : text.split("=", -1);
    }

    private static boolean hasOtherSign(String text) {
        return text.indexOf('≻') >= 0 || text.indexOf('＞') >= 0 || text.indexOf('→') >= 0;
    }
}
