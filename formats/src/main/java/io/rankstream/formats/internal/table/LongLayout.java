package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Choice;
import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.ballots.Scores;
import io.rankstream.formats.internal.source.Unicode;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row per choice: whose ballot it is, the item, and its rank or score. */
final class LongLayout implements TableLayout {
    private final List<Column> ballot;
    private final Column item;
    private final Column rank;
    private final boolean scores;
    private final MarkWords words;

    /** The {@code ballot} columns tell a poll's ballots apart. */
    LongLayout(List<Column> ballot, Column item, Column rank, boolean scores, MarkWords words) {
        this.ballot = ballot;
        this.item = item;
        this.rank = rank;
        this.scores = scores;
        this.words = words;
    }

    @Override
    public String description() {
        return "a row per choice (item " + Report.quote(item.title()) + (scores ? ", highest " : ", rank ")
                + Report.quote(rank.title()) + (scores ? " first" : "")
                + (ballot.isEmpty() ? "" : ", a ballot for each " + Column.list(ballot)) + ")";
    }

    @Override
    public List<Column> columns() {
        return Stream.concat(ballot.stream(), Stream.of(item, rank)).toList();
    }

    Choice choice(Row row, String poll, long weight, @Nullable Instant time) {
        if (!ballot.isEmpty()
                && ballot.stream().allMatch(column -> column.of(row).isEmpty())) {
            throw new BadRow("nothing under " + Column.list(ballot) + " says whose ballot this is");
        }
        String cell = rank.of(row);
        boolean unranked = words.isSkip(cell) || RankText.meansUnranked(cell);
        double value = unranked ? 0 : scores ? Numbers.score(cell) : RankText.inCell(cell);
        if (!scores && value == RankText.NONE) {
            throw new BadRow(Report.quote(cell) + " under " + Report.quote(rank.title()) + " is not a rank");
        }
        return new Choice(
                Unicode.composed(poll),
                key(row, ballot),
                unranked ? "" : item.of(row),
                value,
                weight,
                time,
                row.line());
    }

    /** A ballot's time is that of its earliest row. */
    void cast(List<Choice> choices, BallotSink sink) {
        Choice first = choices.get(0);
        Instant time = null;
        Marks marks = sink.newBallot();
        Scores scored = new Scores();
        long zeros = choices.stream()
                .filter(one -> one.value() == 0 && !one.item().isEmpty())
                .count();
        if (!scores && zeros > 1) {
            sink.report().warn("a ballot has several items at rank 0; if 0 means not ranked, add --skip-words 0");
        }
        for (Choice choice : choices) {
            if (choice.weight() != first.weight()) {
                throw new BadRow("this ballot's count is " + first.weight() + " here and " + choice.weight()
                        + " on line " + choice.line() + "; see --count-column");
            }
            time = time == null || (choice.time() != null && choice.time().isBefore(time)) ? choice.time() : time;
            if (!scores) {
                words.mark(marks, (int) choice.value() + (zeros > 0 ? 1 : 0), choice.item());
            } else if (!words.isSkip(choice.item())) {
                scored.add(choice.item(), choice.value());
            }
        }
        scored.mark(marks);
        sink.cast(first.poll(), first.weight(), time, null);
    }

    /** What these columns hold in a row, as one string, however its accents are spelt. */
    static String key(Row row, List<Column> columns) {
        StringBuilder key = new StringBuilder();
        columns.forEach(column -> key.append(column.of(row)).append('\0'));
        return Unicode.composed(key.toString());
    }
}
