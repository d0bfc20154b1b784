package io.rankstream.formats.internal.text;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.ballots.Scores;
import io.rankstream.formats.internal.source.BadLine;
import io.rankstream.formats.internal.source.Lines;
import io.rankstream.formats.internal.source.Source;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The Aggregated Ballot Information Format. Where commas part the candidates, their ratings give the order. */
public final class AbifReader {
    private static final Pattern VOTE = Pattern.compile("(\\d++)\\s*+[:*]");
    private static final Pattern DECLARATION =
            Pattern.compile("(=[^:]++:\\s*+\\[.*]|\\[[^\\]]++]\\s*+:\\s*+\\w++)\\s*+(#.*)?");
    /** A bracketed name or a rating at the start of a vote, which typed lines do not have. */
    private static final Pattern OWN_VOTE =
            Pattern.compile("\\d++\\s*+[:*]\\s*+(\\[[^\\]]++]|\"[^\"]++\"|[\\w-]++(?=/))(/\\d++)?\\s*+([>=,#]|$)");

    private static final Pattern BALLOT_COUNT =
            Pattern.compile("\\{\\s*+\"?ballotcount\"?\\s*+:\\s*+(\\d{1,18})\\s*+}");
    private static final int MOST_UNDECLARED = 100_000;

    private final BallotSink sink;
    private final Roster<String> roster;
    private final Set<String> undeclared = new HashSet<>();
    private String line = "";
    private int at;

    private AbifReader(BallotSink sink) {
        this.sink = sink;
        this.roster = new Roster<>(sink.report());
    }

    /** Whether these first lines have something that only ABIF has. */
    public static boolean recognises(List<String> head) {
        List<String> lines = head.stream().filter(line -> !line.startsWith("#")).toList();
        List<String> body =
                lines.stream().dropWhile(line -> line.startsWith("{")).toList();
        if (body.isEmpty()) {
            return false;
        }
        return DECLARATION.matcher(body.get(0)).matches()
                || (VOTE.matcher(body.get(0)).lookingAt()
                        && (body.size() < lines.size()
                                || body.stream()
                                        .anyMatch(line -> OWN_VOTE.matcher(line).lookingAt())));
    }

    public static void read(Source source, BallotSink sink) throws IOException {
        AbifReader reader = new AbifReader(sink);
        sink.report().describe("ABIF");
        long stated = Numbers.NONE;
        try (Lines lines = new Lines(source)) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                reader.line = line;
                reader.at = 0;
                if (line.startsWith("{")) {
                    Matcher count = BALLOT_COUNT.matcher(line);
                    stated = count.lookingAt() ? Long.parseLong(count.group(1)) : stated;
                } else if (line.startsWith("=") || line.startsWith("[")) {
                    reader.declare(lines.number());
                } else if (!line.startsWith("#")) {
                    sink.row(lines.number(), reader::readVote);
                }
            }
        }
        if (stated != Numbers.NONE) {
            sink.report().expect(stated);
        }
    }

    /** Either {@code =token:[Name]} or the older {@code [Name]: token}. */
    private void declare(long number) {
        try {
            boolean tokenFirst = take('=');
            String left = token();
            if (!take(':')) {
                throw new BadRow("a candidate is declared as =token:[Name]");
            }
            String right = token();
            String token = tokenFirst ? left : right;
            if (undeclared.contains(token)) {
                throw new BadRow(Report.quote(token) + " is declared after a ballot that lists it; move this line up");
            }
            roster.declare(token, tokenFirst ? right : left);
        } catch (BadRow e) {
            throw new BadLine(number, String.valueOf(e.getMessage()));
        }
    }

    private void readVote() {
        Matcher vote = VOTE.matcher(line);
        if (!vote.lookingAt()) {
            throw new BadRow("expected a count, a colon and a ballot, not " + Report.quote(line));
        }
        at = vote.end();
        Marks marks = sink.newBallot();
        Scores scores = new Scores();
        boolean commas = false;
        boolean allRated = true;
        int rank = 1;
        while (!atEnd()) {
            if (marks.size() > 0) {
                if (take(',')) {
                    commas = true;
                } else if (take('>')) {
                    rank++;
                } else if (!take('=')) {
                    throw new BadRow("expected >, = or a comma before " + Report.quote(line.substring(at)));
                }
            }
            String name = name(token());
            marks.add(rank, name);
            if (take('/')) {
                scores.add(name, Numbers.score(token()));
            } else {
                allRated = false;
            }
        }
        if (commas) {
            if (!allRated) {
                throw new BadRow("commas give no order unless every candidate has a rating; use > or =");
            }
            scores.mark(sink.newBallot());
            sink.report().note("ratings give the order, highest first");
        }
        sink.cast(Numbers.count(vote.group(1), ""));
    }

    private String name(String token) {
        String name = roster.name(token);
        if (name == null && undeclared.size() < MOST_UNDECLARED) {
            undeclared.add(token);
        }
        return name == null ? token : name;
    }

    private String token() {
        char close = take('[') ? ']' : take('"') ? '"' : 0;
        int start = at;
        if (close != 0) {
            at = line.indexOf(close, start) + 1;
            if (at == 0) {
                throw new BadRow("a name lacks its closing " + close);
            }
            return line.substring(start, at - 1);
        }
        while (at < line.length() && ">=,/:#[]*".indexOf(line.charAt(at)) < 0) {
            at++;
        }
        if (at == start) {
            throw new BadRow("a name is missing at column " + (at + 1));
        }
        return Lines.trim(line.substring(start, at));
    }

    /** A comment, or a colon and an object of extra data, may follow the ballot. */
    private boolean atEnd() {
        if (take(':') && !take('{')) {
            throw new BadRow("a name with a colon must be in [brackets]");
        }
        return at == line.length() || line.charAt(at) == '#' || line.charAt(at - 1) == '{';
    }

    private boolean take(char c) {
        while (at < line.length() && (Character.isSpaceChar(line.charAt(at)) || line.charAt(at) == '\t')) {
            at++;
        }
        boolean found = at < line.length() && line.charAt(at) == c;
        at += found ? 1 : 0;
        return found;
    }
}
