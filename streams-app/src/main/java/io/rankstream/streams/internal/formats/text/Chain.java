package io.rankstream.streams.internal.formats.text;

import io.rankstream.streams.internal.formats.ballots.BadRow;
import io.rankstream.streams.internal.formats.ballots.MarkWords;
import io.rankstream.streams.internal.formats.ballots.Marks;
import io.rankstream.streams.internal.formats.ballots.Report;
import io.rankstream.streams.internal.formats.source.Lines;
import java.util.regex.Pattern;

/** A ranking written {@code A > B = C}, on a line or in a cell. */
public final class Chain {
    private static final Pattern OTHER_SIGNS = Pattern.compile("->|=>|>{2,}|[≻＞→]");
    private static final Pattern SPACED_EQUALS = Pattern.compile("\\s=\\s");

    private Chain() {}

    /** Whether the text has a sign for "is preferred to". */
    public static boolean isIn(String text) {
        return text.indexOf('>') >= 0 || hasOtherSign(text);
    }

    /** Adds the text's marks. An empty name is a skipped rank. */
    public static void mark(String text, MarkWords words, Marks marks) {
        if (text.indexOf('<') >= 0 || text.contains(">=")) {
            throw new BadRow("only > and = may stand between names, best first: " + Report.quote(text));
        }
        boolean plain = !hasOtherSign(text) && !text.contains("->") && !text.contains("=>") && !text.contains(">>");
        int rank = 0;
        for (String tied : (plain ? text : OTHER_SIGNS.matcher(text).replaceAll(">")).split(">", -1)) {
            rank++;
            // The = in an address's query is no tie.
            for (String name : tied.indexOf('?') >= 0 ? SPACED_EQUALS.split(tied, -1) : tied.split("=", -1)) {
                words.mark(marks, rank, Lines.trim(name));
            }
        }
    }

    private static boolean hasOtherSign(String text) {
        return text.indexOf('≻') >= 0 || text.indexOf('＞') >= 0 || text.indexOf('→') >= 0;
    }
}
