package io.rankstream.streams.internal.formats.table;

import io.rankstream.streams.internal.formats.ballots.BadRow;
import io.rankstream.streams.internal.formats.ballots.BallotSink;
import io.rankstream.streams.internal.formats.ballots.Choice;
import io.rankstream.streams.internal.formats.ballots.MarkWords;
import io.rankstream.streams.internal.formats.ballots.Marks;
import io.rankstream.streams.internal.formats.ballots.Numbers;
import io.rankstream.streams.internal.formats.ballots.Report;
import io.rankstream.streams.internal.formats.ballots.Scores;
import io.rankstream.streams.internal.formats.table.TableOptions.Layout;
import io.rankstream.streams.internal.settings.UserException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row per choice: whose ballot it is, the item, and its rank or score. */
final class LongLayout implements TableLayout {
    private static final Set<String> SCORES = Set.of("score", "rating", "points", "relevance", "similarity");

    private final List<Column> ballot;
    private final Column item;
    private final Column rank;
    private final boolean scores;
    private final MarkWords words;

    private LongLayout(Table table, Column item, Column rank, boolean scores) {
        this.item = item;
        this.rank = rank;
        this.scores = scores;
        this.words = table.words();
        this.ballot = table.isGiven(Role.BALLOT) ? table.given(Role.BALLOT) : ballotColumns(table);
    }

    /** Null if this header is not such a table's. */
    static @Nullable LongLayout find(Table table) {
        boolean asked =
                table.options().layout() == Layout.LONG || table.isGiven(Role.ITEM) || table.isGiven(Role.BALLOT);
        List<Column> free = table.free();
        if (table.isGiven(Role.RANK)
                && !asked
                && (table.given(Role.RANK).size() != 1
                        || !table.given(Role.RANK).get(0).holdsRanks())) {
            return null;
        }
        Column score = free.stream()
                .filter(column -> SCORES.contains(column.key()) && column.holdsNumbers())
                .findFirst()
                .orElse(null);
        Column rank = table.column(Role.RANK, free, column -> column.holdsRanks() || column.isEmpty());
        boolean byScore = score != null && (rank == null || (table.options().scores() && !table.isGiven(Role.RANK)));
        Column order = byScore ? score : rank;
        if (order == null) {
            return null;
        }
        List<Column> rest =
                free.stream().filter(column -> !column.equals(order)).toList();
        Column item = table.column(Role.ITEM, rest, column -> true);
        if (item == null || (!table.isGiven(Role.ITEM) && item.key().equals("name"))) {
            // "name" may be the voter's, if another column could be the item's.
            List<Column> unknown = rest.stream()
                    .filter(column -> !Table.isAbout(column) && !column.isEmpty() && !column.holdsNumbers())
                    .toList();
            if (unknown.size() == 1 && item == null) {
                item = unknown.get(0);
            } else if (!unknown.isEmpty() && (asked || rank != null)) {
                throw new UserException("this looks like a row per choice, but which column holds the items? Name it"
                        + " with --item-column; the columns are " + Column.list(table.columns()));
            }
        }
        return item == null
                ? null
                : new LongLayout(table, item, order, byScore || table.options().scores());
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
        return new Choice(poll, key(row, ballot), unranked ? "" : item.of(row), value, weight, time, row.line());
    }

    /** A ballot's time is that of its earliest row. */
    void cast(List<Choice> choices, BallotSink sink) {
        Choice first = choices.get(0);
        Instant time = null;
        Marks marks = sink.newBallot();
        Scores scored = new Scores();
        int shift =
                choices.stream().anyMatch(one -> one.value() == 0 && !one.item().isEmpty()) ? 1 : 0;
        if (!scores
                && shift == 1
                && choices.stream()
                                .filter(one -> one.value() == 0 && !one.item().isEmpty())
                                .count()
                        > 1) {
            sink.report().warn("a ballot has several items at rank 0; if 0 means not ranked, add --skip-words 0");
        }
        for (Choice choice : choices) {
            if (choice.weight() != first.weight()) {
                throw new BadRow("this ballot's count is " + first.weight() + " here and " + choice.weight()
                        + " on line " + choice.line() + "; see --count-column");
            }
            time = time == null || (choice.time() != null && choice.time().isBefore(time)) ? choice.time() : time;
            if (!scores) {
                words.mark(marks, (int) choice.value() + shift, choice.item());
            } else if (!words.isSkip(choice.item())) {
                scored.add(choice.item(), choice.value());
            }
        }
        scored.mark(marks);
        sink.cast(first.poll(), first.weight(), time);
    }

    /** The columns named for voters, and one more if a ballot would otherwise list its items twice. */
    private List<Column> ballotColumns(Table table) {
        List<Column> rest = new ArrayList<>(table.free());
        rest.removeAll(List.of(item, rank));
        Column poll = table.column(Role.POLL, rest, column -> true);
        rest.remove(poll);
        List<Column> named = rest.stream()
                .filter(column -> Role.BALLOT.doubt(column.key()) >= 0 && !column.isEmpty())
                .toList();
        List<Column> base = poll == null ? named : with(named, poll);
        int rows = table.body().size();
        long merged = Math.max(
                repeats(table, with(base, item)), named.isEmpty() && !scores ? repeats(table, with(base, rank)) : 0);
        if (named.isEmpty() ? merged == 0 : merged * 4 <= rows || repeats(table, with(base, rank)) == 0) {
            return named;
        }
        List<Column> keys = rest.stream()
                .filter(column -> !named.contains(column)
                        && repeats(table, with(with(base, column), item)) * 4 <= merged
                        && repeats(table, with(base, column)) * 4 >= rows)
                .toList();
        // Columns that split the rows alike, such as a voter's name and address, are as good as each other.
        if (keys.stream()
                        .map(column -> repeats(table, with(base, column)))
                        .distinct()
                        .count()
                != 1) {
            if (!named.isEmpty() && keys.isEmpty()) {
                return named;
            }
            throw new UserException("cannot tell which rows make one ballot; name the columns that do with"
                    + " --ballot-columns. The columns are " + Column.list(table.columns()));
        }
        return with(named, keys.get(0));
    }

    /** The rows that agree with an earlier one in all these columns. */
    private static long repeats(Table table, List<Column> columns) {
        Set<String> seen = new HashSet<>();
        return table.body().stream().filter(row -> !seen.add(key(row, columns))).count();
    }

    private static String key(Row row, List<Column> columns) {
        if (columns.size() == 1) {
            return columns.get(0).of(row);
        }
        StringBuilder key = new StringBuilder();
        columns.forEach(column -> key.append(column.of(row)).append('\0'));
        return key.toString();
    }

    private static List<Column> with(List<Column> columns, Column another) {
        return Stream.concat(columns.stream(), Stream.of(another)).toList();
    }
}
