package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds and checks the column that says how many ballots a row stands for. */
final class CountColumn {
    /** Fewer counts than this may run 1, 2, 3 by chance. */
    private static final int ENOUGH_ROWS = 4;

    private CountColumn() {}

    /** "Votes" may be anything, but a column called "count" is one even if its cells are bad. */
    static @Nullable Column find(Table table, List<Column> among) {
        return table.column(
                Role.COUNT,
                among,
                column -> column.key().matches("count|weight")
                        || column.share(value -> Character.isDigit(value.charAt(0)) && !value.contains(">")) >= 0.5);
    }

    /** Which of a comma and a point surely parts thousands. A decimal mark would be in every count, or have fewer digits after it. */
    static String groupMarks(Column count, Sheet sheet) {
        boolean plain = count.share(value -> value.matches("\\d{1,3}")) > 0
                && count.share(value -> value.matches("\\d++[.,]\\d{1,2}|0[.,].*")) == 0;
        boolean points =
                plain && (sheet.hasDecimalCommas() || count.share(value -> value.matches("\\d++\\.\\d\\d0")) > 0);
        return points ? ",." : sheet.hasDecimalCommas() ? "" : ",";
    }

    /** {@code unread} are the columns that hold something, and have no role. */
    static void check(Table table, TableLayout layout, @Nullable Column count, List<Column> unread, Report report) {
        List<Row> rows = table.body();
        if (table.isGiven(Role.COUNT)) {
            return;
        }
        if (count == null) {
            if (unread.size() == 1 && mayHoldCounts(unread.get(0), table, layout)) {
                report.warn("if " + Report.quote(unread.get(0).title())
                        + " says how many ballots a row stands for, name it with --count-column");
            }
            return;
        }
        boolean numbering = rows.size() >= ENOUGH_ROWS
                && IntStream.range(0, rows.size())
                        .allMatch(i -> count.of(rows.get(i)).equals(String.valueOf(i + 1)));
        if (numbering && count.key().equals("n")) {
            throw new Doubt(Report.quote(count.title()) + " could hold counts or number the rows")
                    .offer("--count-column", "none")
                    .offer("--count-column", count.title());
        }
        if (numbering
                || (count.key().equals("weight")
                        && unread.stream().anyMatch(column -> column.key().matches("age|height")))) {
            report.warn(Report.quote(count.title())
                    + " is taken for how many ballots a row stands for; if it is not, add --count-column none");
        }
    }

    /** A table of tallies has each ballot once, and whole numbers in its first or last column. */
    private static boolean mayHoldCounts(Column column, Table table, TableLayout layout) {
        return (column.index() == 0 || column.index() == table.columns().size() - 1)
                && !(layout instanceof LongLayout)
                && !column.isAboutTheBallot()
                && column.share(value -> Numbers.whole(value) != Numbers.NONE) == 1
                && table.groups(layout.columns()).size() == table.body().size();
    }
}
