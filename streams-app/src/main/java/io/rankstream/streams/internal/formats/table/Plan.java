package io.rankstream.streams.internal.formats.table;

import io.rankstream.streams.internal.formats.ballots.MarkWords;
import io.rankstream.streams.internal.formats.table.TableOptions.Layout;
import io.rankstream.streams.internal.settings.UserException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A sheet's header and layout, told from its first rows. Where they cannot be told, the user is asked. */
record Plan(Table table, TableLayout layout) {
    /** How far down the header is looked for. */
    private static final int MOST_TITLE_ROWS = 30;

    static Plan of(List<Row> sample, TableOptions options, MarkWords words) {
        if (sample.isEmpty()) {
            throw new UserException("it is empty, and holds no ballots");
        }
        Integer headerLine = options.headerLine();
        if (headerLine != null) {
            int index = sample.stream().map(Row::line).toList().indexOf((long) headerLine);
            if (index < 0 && headerLine > 0) {
                throw new UserException("--header-line is " + headerLine + ", but no row of names starts there");
            }
            return told(new Table(sample, index, options, words));
        }
        Table.Mismatch mismatch = null;
        for (int index = 0; index < Math.min(sample.size(), MOST_TITLE_ROWS); index++) {
            if (index == 1 && startsWithABallot(sample)) {
                return told(new Table(sample, -1, options, words));
            }
            try {
                Plan plan = isUpperHeader(sample, index) ? null : recognised(new Table(sample, index, options, words));
                if (plan != null) {
                    return plan;
                }
            } catch (Table.Mismatch e) {
                mismatch = mismatch == null ? e : mismatch;
            }
        }
        if (mismatch != null) {
            throw mismatch;
        }
        return unrecognised(sample, options, words);
    }

    /** The layout that a header or the flags make plain; null if there is none. */
    private static @Nullable Plan recognised(Table table) {
        TableLayout layout = table.isGiven(Role.RANK) ? byFlags(table) : byHeaders(table);
        return layout == null ? null : new Plan(table, layout);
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
        if (options.allows(Layout.LONG) && !(wide && options.layout() == null && hasGridQuestion(table))) {
            layout = LongLayout.find(table);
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
        return layout == null && order && isWholeRow(table) ? OrderLayout.byRankHeaders(table, 1) : layout;
    }

    /** A form with a grid may also ask for a name and a rating. */
    private static boolean hasGridQuestion(Table table) {
        return table.free().stream()
                        .filter(column -> column.holdsRanks()
                                && !Question.split(column).question().isEmpty()
                                && column.group().isEmpty())
                        .count()
                > 1;
    }

    /** A title such as "First choice vote" has nothing over the other columns. */
    private static boolean isWholeRow(Table table) {
        return table.columns().stream()
                .skip(1)
                .allMatch(column -> column.isEmpty() || !column.name().isEmpty());
    }

    private static @Nullable TableLayout byFlags(Table table) {
        TableOptions options = table.options();
        List<Column> columns = table.given(Role.RANK);
        if (columns.isEmpty()) {
            throw new UserException("--rank-columns must name a column");
        }
        // Numbers in the flags fit any row, so they do not show that this one is the header.
        if (options.headerLine() == null && table.hasHeader() && !isHeaderOver(columns, table)) {
            return null;
        }
        TableLayout layout = options.allows(Layout.LONG) ? LongLayout.find(table) : null;
        if (layout != null || options.layout() == Layout.LONG) {
            return layout;
        }
        boolean numbers = columns.stream().allMatch(column -> column.isEmpty() || column.holdsRanks());
        if (options.layout() == Layout.GRID || options.scores()) {
            return new GridLayout(table, columns);
        }
        if (numbers && options.layout() == null) {
            if (columns.stream().anyMatch(column -> column.key().matches("\\d*"))) {
                throw GridColumns.ranksOrOrders();
            }
            if (columns.stream().anyMatch(column -> RankText.inHeader(column.name()) == null)) {
                return new GridLayout(table, columns);
            }
        }
        ListLayout list = columns.size() == 1 ? ListLayout.of(columns.get(0), table.words()) : null;
        return list != null ? list : new OrderLayout(table, columns);
    }

    private static boolean isHeaderOver(List<Column> columns, Table table) {
        boolean byName = table.options().columns().values().stream()
                .flatMap(List::stream)
                .anyMatch(names -> !names.matches("(?i)[\\d,\\s-]+|none"));
        return byName
                || columns.stream()
                        .allMatch(column -> !column.name().isEmpty()
                                && RankText.inCell(column.name()) == RankText.NONE
                                && column.holdsRanks())
                || columns.stream().allMatch(column -> RankText.inHeader(column.name()) != null && !column.holdsRanks())
                || (columns.stream().noneMatch(column -> column.name().isEmpty())
                        && table.columns().stream()
                                .anyMatch(column -> !column.key().isEmpty() && Table.isAbout(column)));
    }

    /** For a table whose header is settled, though its names may say nothing. */
    private static Plan told(Table table) {
        Plan plan = table.hasHeader() || table.isGiven(Role.RANK) ? recognised(table) : null;
        if (plan != null) {
            return plan;
        }
        Layout layout = table.options().layout();
        List<Column> columns = table.free().stream()
                .filter(column -> !table.hasHeader() || !Table.isAbout(column))
                .toList();
        if (table.body().isEmpty()) {
            throw new UserException("it holds no ballots");
        }
        if (layout == Layout.LONG || columns.isEmpty() || (layout == null && table.hasHeader())) {
            throw unknownColumns(table);
        }
        if (layout == Layout.GRID || table.options().scores()) {
            return new Plan(table, new GridLayout(table, columns));
        }
        if (layout == null) {
            if (columns.stream().allMatch(column -> column.isEmpty() || column.holdsRanks())) {
                throw GridColumns.ranksOrOrders();
            }
            for (Column column : columns) {
                if (isUnlike(column, columns, table)) {
                    throw new UserException("there is no header, and " + column.title() + " is unlike the others;"
                            + " say what the columns hold with --rank-columns and --count-column, or --layout order");
                }
            }
        }
        return new Plan(table, new OrderLayout(table, columns));
    }

    /** With no header, a column of voters or counts must not pass for a rank. */
    private static boolean isUnlike(Column column, List<Column> columns, Table table) {
        if (column.isEmpty() || column.sharesValuesWith(columns)) {
            return false;
        }
        boolean allDiffer = column.values().size() == table.body().size();
        return column.holdsNumbers()
                || allDiffer
                || column.index() == 0
                || column.values().stream().anyMatch(DateText::isDate);
    }

    private static Plan unrecognised(List<Row> sample, TableOptions options, MarkWords words) {
        Table headed = new Table(sample, 0, options, words);
        boolean numbers = sample.get(0).filled().stream().allMatch(cell -> RankText.inCell(cell) != RankText.NONE);
        if (numbers || (sample.size() == 1 && options.layout() != null)) {
            return told(new Table(sample, -1, options, words));
        }
        if (options.layout() == null && !headed.isGiven(Role.RANK)) {
            throw sample.size() == 1
                    ? new UserException(
                            "it holds no ballots, only one row; if that row is a ballot, add --layout order")
                    : unknownColumns(headed);
        }
        if (headed.columns().stream()
                .anyMatch(column -> (Table.isAbout(column) && !column.key().isEmpty()) || column.holdsRanks())) {
            return told(headed);
        }
        throw new UserException("cannot tell whether line " + sample.get(0).line() + " is a header or a ballot;"
                + " say --header-line " + sample.get(0).line() + ", or --header-line 0 for none");
    }

    /** Whether most of the first row's words come again below it, as items do and headers do not. */
    private static boolean startsWithABallot(List<Row> sample) {
        Set<String> below = new HashSet<>();
        sample.stream().skip(1).forEach(row -> below.addAll(row.cells()));
        List<String> first = sample.get(0).filled();
        boolean headerBelow = sample.get(1).filled().stream()
                .anyMatch(cell -> Role.RANK.doubt(Column.key(cell)) >= 0
                        || (RankText.inHeader(cell) != null && RankText.inCell(cell) == RankText.NONE));
        return !headerBelow
                && 2 * first.stream().filter(below::contains).count() > first.size()
                && !isUpperHeader(sample, 0);
    }

    /** Qualtrics has a row of codes above the row of questions, and both start with the same metadata. */
    private static boolean isUpperHeader(List<Row> sample, int index) {
        String key = Column.key(sample.get(index).cell(0));
        return index + 1 < sample.size()
                && (Role.TIME.doubt(key) >= 0 || Role.BALLOT.doubt(key) >= 0)
                && key.equals(Column.key(sample.get(index + 1).cell(0)));
    }

    private static UserException unknownColumns(Table table) {
        if (table.options().question() != null && table.free().isEmpty()) {
            return new UserException(
                    "no header holds the text of --question; the columns are " + Column.list(table.columns()));
        }
        return new UserException("cannot tell which columns hold the rankings, of " + Column.list(table.columns())
                + "; say how the table is laid out with --layout order|grid|long, name the columns with --rank-columns"
                + " (and --item-column for a row per choice), or add --scores if higher numbers are better");
    }
}
