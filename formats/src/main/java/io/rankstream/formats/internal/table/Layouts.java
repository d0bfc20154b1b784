package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.table.TableOptions.Layout;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Chooses a table's layout, given its header: by the flags, then by the surest signs first. */
final class Layouts {
    private Layouts() {}

    /** The layout that the header or the flags make plain; null if there is none, as when this is not the header. */
    static @Nullable TableLayout recognised(Table table) {
        return table.isGiven(Role.RANK) ? byFlags(table) : byHeaders(table);
    }

    /** For a table whose header is settled, though its names may say nothing. */
    static TableLayout of(Table table) {
        TableLayout recognised = table.hasHeader() || table.isGiven(Role.RANK) ? recognised(table) : null;
        if (recognised != null) {
            return recognised;
        }
        Layout layout = table.options().layout();
        List<Column> columns = table.free().stream()
                .filter(column -> !table.hasHeader() || !column.isAboutTheBallot())
                .toList();
        if (table.body().isEmpty()) {
            throw new BadFile("it holds no ballots");
        }
        boolean grid = layout == Layout.GRID || table.options().scores();
        if (layout == Layout.LONG || columns.isEmpty() || (layout == null && table.hasHeader())) {
            throw unknown(table);
        }
        if (grid) {
            return new GridLayout(table, columns);
        }
        if (layout == null) {
            refuseUnlessNames(columns, table);
        }
        return inOrder(columns, table);
    }

    static BadFile unknown(Table table) {
        if (table.options().question() != null && table.free().isEmpty()) {
            return new BadFile(
                    "no header holds the text of --question; the columns are " + Column.list(table.columns()));
        }
        if (table.columns().size() == 1) {
            return new BadFile("cannot tell the format from " + Column.list(table.columns())
                    + "; write rankings as A > B > C, or give --separator or --input-format");
        }
        return new BadFile("cannot tell which columns hold the rankings, of " + Column.list(table.columns())
                + "; say how the table is laid out with --layout order|grid|long, name the columns with --rank-columns"
                + " (and --item-column for a row per choice), or add --scores if higher numbers are better");
    }

    private static @Nullable TableLayout byHeaders(Table table) {
        TableOptions options = table.options();
        boolean wide = !table.isGiven(Role.ITEM) && !table.isGiven(Role.BALLOT);
        boolean order = wide && options.allows(Layout.ORDER) && !options.scores();
        TableLayout layout = options.layout() == null ? OvalLayout.find(table) : null;
        if (layout == null && order) {
            layout = OrderLayout.byRankHeaders(table, 2);
        }
        if (layout != null || table.body().isEmpty()) {
            return layout;
        }
        if (options.allows(Layout.LONG)) {
            layout = LongColumns.find(table);
        }
        if (layout == null && wide && options.allows(Layout.GRID)) {
            layout = GridColumns.find(table);
        }
        if (layout == null && order) {
            layout = ListLayout.find(table);
        }
        if (layout == null && order) {
            layout = OrderLayout.byNumberedHeaders(table);
        }
        // One such header is enough, unless it is a title such as "First choice vote" with nothing beside it.
        boolean whole = table.columns().stream()
                .skip(1)
                .allMatch(column -> column.isEmpty() || !column.name().isEmpty());
        return layout == null && order && whole ? OrderLayout.byRankHeaders(table, 1) : layout;
    }

    private static @Nullable TableLayout byFlags(Table table) {
        TableOptions options = table.options();
        List<Column> columns = table.given(Role.RANK);
        if (columns.isEmpty()) {
            throw new BadFile("--rank-columns must name a column");
        }
        TableLayout layout = options.allows(Layout.LONG) ? LongColumns.find(table) : null;
        if (layout != null || options.layout() == Layout.LONG) {
            return layout;
        }
        if (options.layout() == Layout.GRID || options.scores()) {
            return new GridLayout(table, columns);
        }
        if (options.layout() == null && holdRanks(columns)) {
            if (columns.stream().anyMatch(Column::hasNoTellingName)) {
                throw GridColumns.ranksOrOrders();
            }
            if (columns.stream().anyMatch(column -> RankText.inHeader(column.name()) == null)) {
                return new GridLayout(table, columns);
            }
        }
        return inOrder(columns, table);
    }

    private static TableLayout inOrder(List<Column> columns, Table table) {
        ListLayout list = columns.size() == 1 ? ListLayout.of(columns.get(0), table) : null;
        return list != null ? list : new OrderLayout(table, columns);
    }

    private static boolean holdRanks(List<Column> columns) {
        return columns.stream().allMatch(column -> column.isEmpty() || column.holdsRanks());
    }

    /** With no header, a column of voters, times, counts or remarks must not pass for a rank. */
    private static void refuseUnlessNames(List<Column> columns, Table table) {
        if (holdRanks(columns)) {
            throw GridColumns.ranksOrOrders();
        }
        for (Column column : columns) {
            boolean odd = column.index() == 0
                    || column.holdsNumbers()
                    || column.values().size() == table.body().size()
                    || column.values().stream().anyMatch(DateText::isDate);
            if ((odd && !column.isEmpty() && !column.sharesValuesWith(columns)) || standsApart(column, columns)) {
                throw new BadFile("there is no header, and " + column.title() + " is unlike the others; say"
                        + " what the columns hold with --rank-columns and --count-column, or add --layout order");
            }
        }
    }

    /** Whether most of its cells are its own, where the other columns list the same few items. */
    private static boolean standsApart(Column column, List<Column> columns) {
        if (columns.size() < 3 || columns.size() > 100) {
            return false;
        }
        List<Column> others = columns.stream()
                .filter(other -> !other.equals(column) && !other.isEmpty())
                .toList();
        Predicate<String> own = value -> !isElsewhere(value, column, columns);
        return others.size() > 1
                && column.share(own) > 0.5
                && column.values().stream().filter(own).count() > 1
                && others.stream()
                                .mapToDouble(other -> other.share(value -> isElsewhere(value, other, columns)))
                                .average()
                                .orElse(0)
                        > 0.6;
    }

    private static boolean isElsewhere(String value, Column column, List<Column> columns) {
        return columns.stream()
                .anyMatch(other -> !other.equals(column) && other.values().contains(value));
    }
}
