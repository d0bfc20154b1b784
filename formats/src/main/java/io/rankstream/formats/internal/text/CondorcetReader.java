package io.rankstream.formats.internal.text;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.Lines;
import io.rankstream.formats.internal.source.Source;
import io.rankstream.formats.internal.source.Unicode;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The Condorcet Election Format: parameters such as {@code #/Candidates: A; B}, then {@code tags || A > B ^weight * count}. */
public final class CondorcetReader {
    private static final Pattern PARAMETER =
            Pattern.compile("(?i)#/\\s*+(candidates|weight allowed|implicit ranking|number of seats?)\\s*+:(.*)");
    private static final Pattern BALLOT =
            Pattern.compile("(?:[^#]*?\\|\\|)?+([^#*^]*+)(?:\\^\\s*+(\\d++)\\s*+)?(?:\\*\\s*+(\\d++)\\s*+)?(?:#.*)?");
    private static final Pattern OWN_MARK = Pattern.compile(
            "[^#]*?\\|\\|[^|]*>[^|]*|[^,;\\t]*>[^,;\\t]*\\s\\^\\d++(\\s*+\\*\\s*+\\d++)?|/EMPTY(_RANKING)?/.*");

    private final BallotSink sink;
    private final Set<String> candidates = new HashSet<>();

    /** The format ignores weights unless they are allowed. With no parameters, they can have no other purpose. */
    private boolean weighted = true;

    private boolean hasParameters;

    private CondorcetReader(BallotSink sink) {
        this.sink = sink;
    }

    /** Whether these first lines have a parameter, or typed rankings with marks that only this format has. */
    public static boolean recognises(List<String> head) {
        return head.stream().takeWhile(line -> line.startsWith("#")).anyMatch(PARAMETER.asMatchPredicate())
                || (TypedReader.recognises(head)
                        && head.stream()
                                .anyMatch(line -> line.length() < 2_000
                                        && (line.contains("||") || line.contains("^") || line.startsWith("/"))
                                        && OWN_MARK.matcher(line).matches()));
    }

    public static void read(Source source, BallotSink sink) throws IOException {
        sink.report().describe("Condorcet Election Format");
        CondorcetReader reader = new CondorcetReader(sink);
        try (Lines lines = new Lines(source)) {
            for (String next = lines.next(); next != null; next = lines.next()) {
                String line = Unicode.composed(next);
                if (line.startsWith("#")) {
                    reader.readParameter(PARAMETER.matcher(line));
                } else {
                    sink.row(lines.number(), () -> reader.readBallot(BALLOT.matcher(line)));
                }
            }
        }
    }

    private void readParameter(Matcher parameter) {
        if (!parameter.matches()) {
            return;
        }
        weighted &= hasParameters;
        hasParameters = true;
        if (parameter.group(1).equalsIgnoreCase("candidates")) {
            Stream.of(parameter.group(2).split(";", -1)).map(Lines::trim).forEach(candidates::add);
        } else if (parameter.group(1).equalsIgnoreCase("weight allowed")) {
            weighted = parameter.group(2).strip().equalsIgnoreCase("true");
        } else if (parameter.group().matches("(?i).*implicit.*false\\s*")) {
            sink.report()
                    .warn(
                            "its ballots say nothing of the candidates that they leave out; --omitted unseen counts them so");
        }
    }

    private void readBallot(Matcher ballot) {
        if (!ballot.matches() || ballot.group(1).contains("<")) {
            throw new BadRow("a ballot must be written as tags || A > B = C ^weight * count");
        }
        String ranking = Lines.trim(ballot.group(1));
        Marks marks = sink.newBallot();
        int rank = 1;
        for (String tie : ranking.matches("/EMPTY(_RANKING)?/") ? new String[0] : ranking.split(">", -1)) {
            int before = marks.size();
            for (String given : tie.split("=", -1)) {
                String name = Lines.trim(given);
                if (candidates.isEmpty() || candidates.contains(name)) {
                    marks.add(rank, name);
                } else {
                    sink.report().warn(Report.quote(name) + " is not among the file's candidates, and is passed over");
                }
            }
            rank += marks.size() > before ? 1 : 0;
        }
        if (ballot.group(2) != null && !weighted) {
            sink.report().warn("its weights, such as ^2, are ignored, since it has no line '#/Weight Allowed: true'");
        }
        sink.cast(Numbers.product(count(weighted ? ballot.group(2) : null), count(ballot.group(3))));
    }

    private static long count(@Nullable String digits) {
        return digits == null ? 1 : Numbers.count(digits, "");
    }
}
