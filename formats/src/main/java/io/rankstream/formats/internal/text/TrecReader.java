package io.rankstream.formats.internal.text;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Choice;
import io.rankstream.formats.internal.ballots.Grouper;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.source.Lines;
import io.rankstream.formats.internal.source.Source;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.StringTokenizer;
import java.util.regex.Pattern;

/**
 * A TREC run: topic, iteration, document, rank, score and system. As in trec_eval the rank is ignored, and documents go
 * by score and then by id, both descending.
 */
public final class TrecReader {
    private static final Pattern RUN = Pattern.compile(
            "(?i)\\S++\\s++(Q0\\s++\\S++|0\\s++\\S++(?=\\s++\\d++\\s++-?\\d*+\\.))\\s++\\d++\\s++\\S++\\s++\\S++");
    private static final Pattern JUDGEMENT = Pattern.compile("\\S++ Q?0 \\S*[^\\s\\d]\\S*+ -?\\d++");
    private static final Comparator<Choice> BEST_FIRST = Comparator.comparingDouble(Choice::value)
            .thenComparing(Choice::item)
            .reversed();
    private static final int FIELDS = 6;

    private TrecReader() {}

    /** Whether these first lines are a run's. */
    public static boolean recognises(List<String> head) {
        return head.stream()
                .filter(line -> !line.startsWith("#"))
                .limit(1)
                .anyMatch(line -> RUN.matcher(line).matches());
    }

    /** Whether these first lines are relevance judgements, which are kept beside runs and easily given by mistake. */
    public static boolean recognisesJudgements(List<String> head) {
        return head.stream()
                .limit(20)
                .allMatch(line -> line.length() < 200 && JUDGEMENT.matcher(line).matches());
    }

    public static void read(Source source, BallotSink sink) throws IOException {
        sink.report().describe("TREC run, a poll per topic and a ballot per system");
        try (Lines lines = new Lines(source);
                Grouper grouper = new Grouper()) {
            for (String next = lines.next(); next != null; next = lines.next()) {
                String line = next;
                if (!line.startsWith("#")) {
                    sink.row(lines.number(), () -> grouper.add(choice(line, lines.number())));
                }
            }
            grouper.forEachBallot(choices -> sink.row(choices.get(0).line(), () -> cast(choices, sink)));
        }
    }

    private static Choice choice(String line, long number) {
        StringTokenizer fields = new StringTokenizer(line, " \t\u00A0");
        if (fields.countTokens() != FIELDS) {
            throw new BadRow("a run's line has 6 fields (topic, Q0, document, rank, score, system), not "
                    + fields.countTokens());
        }
        String topic = fields.nextToken();
        fields.nextToken();
        String document = fields.nextToken();
        fields.nextToken();
        double score = Numbers.score(fields.nextToken());
        return new Choice(topic, fields.nextToken(), document, score, 1, null, number);
    }

    private static void cast(List<Choice> choices, BallotSink sink) {
        choices.sort(BEST_FIRST);
        if (choices.size() > 2
                && choices.get(0).value() == choices.get(choices.size() - 1).value()) {
            sink.report().warn("a topic's scores are all equal, so its documents go by id, as in trec_eval");
        }
        Marks marks = sink.newBallot();
        for (Choice choice : choices) {
            marks.add(marks.size() + 1, choice.item());
        }
        sink.cast(choices.get(0).poll(), 1, null, null);
    }
}
