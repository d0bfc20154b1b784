package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.table.TableOptions.Layout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a table's layout, given its header. Each layout that finds its evidence is tried on the rows. A layout that fits is read. If none does, or several do and none stands out, the user is asked.
 */
final class Layouts {
    /** The firmest evidence first: of two layouts that claim one column, the earlier has it. */
    private static final List<Finder> FINDERS = List.of(
            new Finder(Layout.PAIRS, Evidence.HEADERS, PairColumns::find),
            new Finder(Layout.ORDER, Evidence.HEADERS, OvalLayout::find),
            new Finder(Layout.ORDER, Evidence.HEADERS, OrderColumns::byPoints),
            new Finder(Layout.ORDER, Evidence.HEADERS, table -> OrderColumns.byRankHeaders(table, 2)),
            new Finder(Layout.LONG, Evidence.HEADERS, LongColumns::find),
            new Finder(Layout.GRID, Evidence.CELLS, GridColumns::find),
            new Finder(Layout.ORDER, Evidence.CELLS, ListLayout::find),
            new Finder(Layout.ORDER, Evidence.HINT, OrderColumns::byNumberedHeaders),
            new Finder(Layout.ORDER, Evidence.HINT, table -> OrderColumns.byRankHeaders(table, 1)));

    private enum Evidence {
        /** The headers name the columns' parts, so the layout stands unless its audit objects. */
        HEADERS,
        /** The cells look like rankings, which other cells may do by chance. */
        CELLS,
        /** Enough only where there is nothing better. */
        HINT
    }

    private record Finder(Layout layout, Evidence evidence, Function<Table, @Nullable TableLayout> find) {
        boolean isAllowed(Table table) {
            boolean byChoice = table.isGiven(Role.ITEM) || table.isGiven(Role.BALLOT);
            return table.options().allows(layout)
                    && (layout == Layout.LONG || !byChoice)
                    && (layout != Layout.ORDER || !table.options().scores())
                    && (!table.body().isEmpty() || (layout == Layout.ORDER && evidence == Evidence.HEADERS));
        }
    }

    private Layouts() {}

    /** The layout that the header or the flags make plain; null if there is none, as when this is not the header. */
    static @Nullable TableLayout recognised(Table table) {
        if (table.isGiven(Role.RANK)) {
            return byFlags(table);
        }
        if (table.options().layout() == null) {
            Summaries.check(table);
        }
        List<Trial> fits = new ArrayList<>();
        Doubt objection = null;
        boolean firm = false;
        for (Finder finder : FINDERS) {
            boolean first = fits.isEmpty() && objection == null;
            try {
                TableLayout layout = finder.isAllowed(table) && (!firm || finder.evidence != Evidence.HINT)
                        ? finder.find.apply(table)
                        : null;
                if (layout == null || namesItsOwnItems(table, layout) || overlaps(layout, fits)) {
                    continue;
                }
                Trial trial = Trial.of(table, layout);
                boolean outweighed = firm || finder.evidence == Evidence.HINT;
                if (!first
                        && outweighed
                        && (!trial.isConvincing() || (!firm && fits.stream().anyMatch(fit -> !fit.isChance())))) {
                    continue;
                }
                if (!firm && finder.evidence != Evidence.HINT) {
                    fits.removeIf(Trial::isChance);
                }
                if (fits.stream().noneMatch(fit -> fit.ballots().equals(trial.ballots()))) {
                    fits.add(trial);
                }
                firm |= finder.evidence == Evidence.HEADERS;
            } catch (Doubt doubt) {
                if (first && finder.evidence == Evidence.HEADERS) {
                    throw doubt;
                }
                objection = first ? doubt : objection;
            }
        }
        if (fits.size() > 1) {
            keepTheFirst(table, fits, firm);
        }
        if (fits.isEmpty() && objection != null) {
            throw objection;
        }
        return fits.isEmpty() ? null : fits.get(0).layout();
    }

    /** Of several rankings, the first is read with a warning if its evidence is good. Otherwise the user is asked. */
    private static void keepTheFirst(Table table, List<Trial> fits, boolean firm) {
        Trial first = fits.get(0);
        if (first.layout() instanceof PairLayout || !(firm || first.isConvincing())) {
            Doubt several = Doubt.severalRankings(Column.list(
                    fits.stream().map(fit -> fit.layout().columns().get(0)).toList()));
            fits.forEach(fit -> several.offer(fit.layout().flags()));
            throw several;
        }
        for (Trial other : fits.subList(1, fits.size())) {
            table.warn("there seems to be another ranking under "
                    + Column.list(other.layout().columns()) + "; to read it, add "
                    + Trial.typed(other.layout().flags()));
        }
    }

    /** The layout of a table whose header is settled, though the header's names may say nothing. */
    static TableLayout of(Table table) {
        TableLayout found = table.hasHeader() || table.isGiven(Role.RANK) ? recognised(table) : byCells(table);
        if (found != null) {
            return found;
        }
        Layout layout = table.options().layout();
        List<Column> columns = Column.filter(table.free(), column -> !table.hasHeader() || !column.isAboutTheBallot());
        if (table.body().isEmpty()) {
            throw new BadFile("it holds no ballots");
        }
        if (layout == Layout.LONG
                || layout == Layout.PAIRS
                || columns.isEmpty()
                || (layout == null && table.hasHeader())) {
            throw unknown(table);
        }
        if (layout == Layout.GRID || table.options().scores()) {
            return new GridLayout(table, columns);
        }
        return inOrder(
                layout == null || table.options().transposed() ? OrderColumns.withNoHeader(table, columns) : columns,
                table);
    }

    /** The layouts that need no header to show themselves. */
    static @Nullable TableLayout byCells(Table table) {
        TableLayout pairs = table.options().allows(Layout.PAIRS) ? PairColumns.find(table) : null;
        return pairs == null && table.options().allows(Layout.LONG) ? LongColumns.withNoHeader(table) : pairs;
    }

    static Doubt unknown(Table table) {
        String columns = Column.list(table.columns());
        if (table.options().question() != null && table.free().isEmpty()) {
            return new Doubt("no header holds the text of --question; the columns are " + columns);
        }
        if (table.columns().size() == 1) {
            return new Doubt("cannot tell the format from " + columns
                    + "; write rankings as A > B > C, or give --separator or --input-format");
        }
        Doubt doubt = new Doubt("cannot tell which columns hold the rankings, of " + columns + "; name them with"
                + " --rank-columns, adding --item-column for a row per choice or --winner-column for two sides");
        List<Column> open = Column.filter(table.free(), column -> !column.isAboutTheBallot());
        List<Column> names = Column.filter(open, column -> column.holdsNames() && column.shareAmong(open) > 0.5);
        if (names.size() > 1) {
            // The last rank's items may all be its own.
            int next = names.get(names.size() - 1).index() + 1;
            Column.filter(open, column -> column.index() == next && column.holdsNames())
                    .forEach(last -> doubt.offer("--rank-columns", Column.flagValue(Column.with(names, last))));
            doubt.offer(
                    names.stream().allMatch(Column::isDistinct) && table.body().size() > names.size()
                            ? List.of("--transpose")
                            : List.of("--rank-columns", Column.flagValue(names)));
        }
        return Column.filter(open, Column::holdsNumbers).size() > 1
                ? doubt.offer("--scores").offer("--layout", "grid")
                : doubt;
    }

    private static @Nullable TableLayout byFlags(Table table) {
        TableOptions options = table.options();
        List<Column> columns = table.given(Role.RANK);
        if (columns.isEmpty()) {
            throw new BadFile("--rank-columns must name a column");
        }
        if (options.layout() == Layout.PAIRS || !table.given(Role.WINNER).isEmpty() || options.winnerWords() != null) {
            return PairColumns.find(table);
        }
        TableLayout layout = options.allows(Layout.LONG) ? LongColumns.find(table) : null;
        if (layout != null || options.layout() == Layout.LONG) {
            return layout;
        }
        if (options.layout() == Layout.GRID || options.scores()) {
            return new GridLayout(table, columns);
        }
        if (options.layout() == null && columns.stream().allMatch(column -> column.isEmpty() || column.holdsRanks())) {
            if (columns.stream().anyMatch(Column::hasNoTellingName)) {
                throw Doubt.ranksOrItems();
            }
            if (columns.stream().anyMatch(column -> !column.namesARank())) {
                return new GridLayout(table, columns);
            }
        }
        return inOrder(columns, table);
    }

    private static TableLayout inOrder(List<Column> columns, Table table) {
        ListLayout list = columns.size() == 1 ? ListLayout.of(columns.get(0), table) : null;
        return list != null ? list : new OrderLayout(table, columns);
    }

    private static boolean overlaps(TableLayout layout, List<Trial> fits) {
        return fits.stream().anyMatch(fit -> !Collections.disjoint(fit.layout().columns(), layout.columns()));
    }

    /** Whether the supposed header is a ballot, as "Song 1, Song 2" is if the rows below list those songs and none of them is a second header. */
    static boolean namesItsOwnItems(Table table, TableLayout layout) {
        List<Column> columns = layout.columns();
        Set<String> items = new HashSet<>();
        columns.forEach(column -> items.addAll(column.values()));
        return (layout instanceof OrderLayout || layout instanceof ListLayout)
                && 2
                                * columns.stream()
                                        .map(Column::name)
                                        .filter(items::contains)
                                        .count()
                        > columns.size()
                && table.body().stream().noneMatch(table::isAnotherHeader);
    }
}
