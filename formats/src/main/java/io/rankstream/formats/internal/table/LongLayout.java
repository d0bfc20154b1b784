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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row per choice: whose ballot it is, the item, and its rank or score. */
final class LongLayout implements TableLayout {
    private final Table table;
    private final @Nullable Column poll;
    private final List<Column> ballot;
    private final List<Column> item;
    private final Column rank;
    private final boolean scores;
    private final MarkWords words;

    /**
     * @param poll the column of polls, where no header shows it
     * @param ballot what tells a poll's ballots apart
     * @param item an item's name, and whatever else tells it from its namesakes
     */
    LongLayout(
            Table table, @Nullable Column poll, List<Column> ballot, List<Column> item, Column rank, boolean scores) {
        this.table = table;
        this.poll = poll;
        this.ballot = ballot;
        this.item = item;
        this.rank = rank;
        this.scores = scores;
        this.words = table.words();
    }

    List<Column> ballot() {
        return ballot;
    }

    @Nullable
    Column poll() {
        return poll;
    }

    @Override
    public List<String> flags() {
        return List.of("--layout", "long");
    }

    @Override
    public Audit audit(List<Column> unread) {
        return new LongAudit(table, ballot, item, unread, scores);
    }

    @Override
    public String description() {
        return "a row per choice (item " + Column.list(item) + (scores ? ", highest " : ", rank ")
                + Report.quote(rank.title()) + (scores ? " first" : "")
                + (ballot.isEmpty() ? "" : ", a ballot for each " + Column.list(ballot)) + ")";
    }

    @Override
    public List<Column> columns() {
        return Stream.of(ballot, item, List.of(rank)).flatMap(List::stream).toList();
    }

    Choice choice(Row row, String poll, long weight, @Nullable Instant time, String label) {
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
                row.key(ballot) + label,
                unranked ? "" : name(row),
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
        sink.cast(
                first.poll(),
                first.weight(),
                time,
                first.ballot().substring(first.ballot().lastIndexOf('\0') + 1));
    }

    /** The item's name, with its other columns in brackets, such as "Harbour (Ina)". */
    private String name(Row row) {
        String name = item.get(0).of(row);
        if (item.size() == 1 || words.isSkip(name)) {
            return name;
        }
        String rest = item.stream()
                .skip(1)
                .map(column -> column.of(row))
                .filter(cell -> !cell.isEmpty())
                .collect(Collectors.joining(", "));
        return rest.isEmpty() ? name : name + " (" + rest + ")";
    }
}
