package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.BadFile;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Looks for signs that a table has been misread: it warns of the slight ones, and stops at the strong. */
final class TableDoubts {
    /** Fewer counts than this may run 1, 2, 3 by chance. */
    private static final int ENOUGH_ROWS = 4;

    private final Table table;
    private final TableLayout layout;
    private final BallotSink sink;
    private final Report report;

    TableDoubts(Table table, TableLayout layout, BallotSink sink) {
        this.table = table;
        this.layout = layout;
        this.sink = sink;
        this.report = sink.report();
    }

    /** Before the rows are read. {@code unread} are the columns that hold something, and have no role. */
    void checkColumns(List<Column> unread, @Nullable Column count) {
        if (layout instanceof OrderLayout && !table.isGiven(Role.RANK)) {
            refuseAMissingRank();
            if (table.options().layout() == null) {
                refuseWhatIsNoOrder(unread);
            }
            warnOfLostItems(unread);
        }
        if (layout instanceof OrderLayout
                && !table.words().isSkip("0")
                && table.body().stream().anyMatch(this::hasTwoZeros)) {
            report.warn("counted as an item: '0'; if that means no choice, add it to --skip-words");
        }
        if (table.isGiven(Role.COUNT)) {
            return;
        }
        if (count != null) {
            checkCounts(count, unread);
        } else if (unread.size() == 1 && mayHoldCounts(unread.get(0))) {
            report.warn("if " + Report.quote(unread.get(0).title())
                    + " says how many ballots a row stands for, name it with --count-column");
        }
    }

    /** The header has come again, after this row. Like the first, it may have a title. */
    void checkRowAboveHeader(Row row) {
        if (row.filled().size() == 1 && !table.titles().isEmpty()) {
            report.warn("line " + row.line() + ", " + Report.quote(row.filled().get(0))
                    + ", counts as a ballot; if it is another table's title, give each table a file");
        }
    }

    /** After the rows are read. */
    void checkBallots(@Nullable Row last) {
        if (last != null && layout instanceof GridLayout && !table.options().scores() && looksLikeSums(last)) {
            report.warn("line " + last.line() + " counts as a ballot; if it holds totals, remove it");
        }
        if (layout instanceof OrderLayout || layout instanceof ListLayout) {
            sink.warnOfStrayText();
        }
        if (layout instanceof OrderLayout && sink.mostlyRepeating()) {
            report.warn(
                    "most ballots repeat an item; check that the columns are ranks, and see --rank-columns and --transpose");
        }
        if (layout instanceof LongLayout && sink.mostlySkipping()) {
            report.warn("most ballots skip ranks; if their rows were not brought together, see --ballot-columns");
        }
        if (layout instanceof GridLayout && sink.mostlySkipping()) {
            report.warn(
                    "most ballots skip ranks; if the numbers are scores add --scores, and if an item is missing see --rank-columns");
        }
        if (sink.mostlyTied() && !table.options().scores() && !(layout instanceof OrderLayout)) {
            report.warn(
                    "most ballots have ties; if the numbers are scores add --scores, and if a column is misread see "
                            + (layout instanceof LongLayout ? Role.BALLOT : Role.RANK).flag());
        }
    }

    /** A header that was not understood would take its rank out of every ballot. */
    private void refuseAMissingRank() {
        int next = 1;
        for (Column column : layout.columns()) {
            RankText.Header header = RankText.inHeader(
                    Question.split(column).bracketed() ? Question.split(column).label() : column.name());
            if (header == null || header.numberOnly()) {
                return;
            }
            if (header.rank() > next) {
                throw new BadFile("no header names rank " + next + ", of " + Column.list(table.columns())
                        + "; name the columns, best first, with --rank-columns");
            }
            next = header.rank() + 1;
        }
    }

    private void refuseWhatIsNoOrder(List<Column> unread) {
        List<Column> columns = layout.columns();
        RankText.Header first = RankText.inHeader(columns.get(0).name());
        if (columns.size() == 1 && first != null && RankText.inHeader(first.rest()) != null) {
            throw new BadFile("the header " + Column.list(columns)
                    + " names several ranks in one cell; say what is between them with --separator");
        }
        if (columns.stream().allMatch(column -> Role.BALLOT.doubt(stem(column)) >= 0)) {
            throw new BadFile(Column.list(columns) + " are named for voters; add --transpose if each column is a"
                    + " ballot, or --layout order if each row is");
        }
        List<Column> items = unread.stream()
                .filter(column ->
                        Role.ITEM.doubt(stem(column)) >= 0 && !stem(column).equals(column.key()))
                .toList();
        if (items.size() == columns.size() && columns.stream().allMatch(Column::holdsRanks)) {
            throw new BadFile(Column.list(columns) + " seem to hold the ranks of " + Column.list(items)
                    + ", which cannot be read; save a row per choice, or add --layout order if the numbers are items");
        }
    }

    private void warnOfLostItems(List<Column> unread) {
        int next = layout.columns().get(layout.columns().size() - 1).index() + 1;
        for (Column column : unread) {
            if (column.index() == next && column.name().isEmpty()) {
                report.warn(column.title()
                        + " has no header, and is not read; if it is a rank, name them all with --rank-columns");
            } else if (table.options().question() == null
                    && !column.holdsNumbers()
                    && !column.isAboutTheBallot()
                    && column.sharesValuesWith(layout.columns())) {
                report.warn(Report.quote(column.title())
                        + " lists items too, but is not read; if it is a rank, name them all with --rank-columns");
            }
        }
    }

    private boolean looksLikeSums(Row row) {
        return layout.columns().stream().allMatch(column -> RankText.inCell(column.of(row)) > 1)
                && layout.columns().stream()
                        .anyMatch(column -> RankText.inCell(column.of(row))
                                > layout.columns().size());
    }

    private boolean hasTwoZeros(Row row) {
        return layout.columns().stream()
                        .filter(column -> column.of(row).equals("0"))
                        .count()
                > 1;
    }

    private void checkCounts(Column count, List<Column> unread) {
        List<Row> rows = table.body();
        boolean numbering = rows.size() >= ENOUGH_ROWS
                && IntStream.range(0, rows.size())
                        .allMatch(i -> count.of(rows.get(i)).equals(String.valueOf(i + 1)));
        if (numbering && count.key().equals("n")) {
            throw new BadFile(Report.quote(count.title())
                    + " could hold counts or number the rows; say which with --count-column " + count.title()
                    + " or --count-column none");
        }
        boolean bodily = count.key().equals("weight")
                && unread.stream().anyMatch(column -> column.key().matches("age|height"));
        if (numbering || bodily) {
            report.warn(Report.quote(count.title())
                    + " is taken for how many ballots a row stands for; if it is not, add --count-column none");
        }
    }

    /** A table of tallies has each ballot once, and whole numbers in its first or last column. */
    private boolean mayHoldCounts(Column column) {
        long ballots = table.body().stream()
                .map(row -> LongLayout.key(row, layout.columns()))
                .distinct()
                .count();
        return (column.index() == 0 || column.index() == table.columns().size() - 1)
                && layout instanceof TableLayout.RowPerBallot
                && ballots == table.body().size()
                && !column.isAboutTheBallot()
                && column.share(value -> Numbers.whole(value) != Numbers.NONE) == 1;
    }

    /** Its header without the number at the end. */
    private static String stem(Column column) {
        return column.key().replaceFirst("\\d+$", "");
    }
}
