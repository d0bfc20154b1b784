package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.table.TableOptions.Layout;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the item, the rank and the ballot in a table with a row per choice. Headers propose, and the rows confirm. */
final class LongColumns {
    private static final Set<String> SCORES = Set.of("score", "rating", "points", "relevance", "similarity");

    private LongColumns() {}

    /** Null if this header is not such a table's. */
    static @Nullable LongLayout find(Table table) {
        TableOptions options = table.options();
        boolean asked = options.layout() == Layout.LONG || table.isGiven(Role.ITEM) || table.isGiven(Role.BALLOT);
        List<Column> given = table.given(Role.RANK);
        if (!asked && (given.size() > 1 || given.stream().anyMatch(column -> !column.holdsRanks()))) {
            return null;
        }
        List<Column> rest = table.free();
        Column rank = table.column(Role.RANK, rest, Column::holdsRanks);

        Column score = rest.stream()
                .filter(column -> SCORES.contains(column.key()) && column.holdsNumbers())
                .findFirst()
                .orElse(null);
        boolean byScore = score != null && (rank == null || (options.scores() && given.isEmpty()));
        Column order = byScore ? score : rank;
        if (order == null) {
            return options.scores() ? null : byRanksThatRestart(table);
        }
        rest.remove(order);
        List<Column> items = table.given(Role.ITEM);
        Column item = items.isEmpty() ? itemColumn(table, rest) : items.get(0);
        List<Column> ids =
                item == null && (byScore || order.key().matches("rank|position")) ? idColumns(table, rest) : List.of();
        if (ids.size() == 1 && rest.stream().noneMatch(LongColumns::holdsUnknownNames)) {
            item = ids.get(0);
        }
        if (!asked && (isAFormWithAGrid(table, rest, item) || isAnItemOfAGrid(table, order))) {
            return null;
        }
        if (item == null
                && (asked
                        || !ids.isEmpty()
                        || (rank != null && rest.stream().anyMatch(LongColumns::holdsUnknownNames)))) {
            Doubt doubt = new Doubt("this looks like a row per choice, but which of " + Column.list(table.columns())
                    + " holds the items? Name it with --item-column");
            List<Column> names = Column.filter(rest, LongColumns::holdsUnknownNames);
            if (names.stream().anyMatch(column -> column.sharesValuesWith(names))) {
                throw doubt.offer("--transpose");
            }
            (names.isEmpty() ? ids : names)
                    .forEach(column -> doubt.offer("--item-column", Column.flagValue(List.of(column))));
            throw doubt;
        }
        return item == null
                ? null
                : layout(table, items.isEmpty() ? List.of(item) : items, order, byScore || options.scores());
    }

    /** A run's query, document, and rank or score: each query's rows come together, in order, and no query is a document. */
    static @Nullable LongLayout withNoHeader(Table table) {
        List<Column> columns = Column.filter(
                table.free(), column -> column.index() == 0 || column.values().size() > 1);
        if (columns.size() < 3 || columns.size() > 4 || table.body().size() < 3) {
            return null;
        }
        Column key = columns.get(0);
        Collection<List<Row>> groups = table.groups(List.of(key));
        List<Column> rest = columns.subList(1, columns.size());
        List<Column> ranks = Column.filter(rest, column -> countsUpIn(groups, column));
        List<Column> scores = Column.filter(
                rest,
                column -> column.holdsNumbers()
                        && !ranks.contains(column)
                        && (!column.holdsRanks()
                                || (column == rest.get(rest.size() - 1)
                                        && rest.get(0).holdsNames())));
        List<Column> items = Column.filter(rest, column -> !ranks.contains(column) && !scores.contains(column));
        boolean falling = scores.size() == 1
                && groups.stream()
                        .allMatch(rows -> IntStream.range(1, rows.size())
                                .allMatch(i -> Numbers.real(scores.get(0).of(rows.get(i)))
                                        <= Numbers.real(scores.get(0).of(rows.get(i - 1)))));
        if (items.size() != 1
                || (ranks.size() != 1
                        && !falling
                        && !(scores.size() == 1 && table.options().scores()))
                || 2 * groups.size() > table.body().size()
                || items.get(0).shareAmong(List.of(key)) >= 0.5) {
            return null;
        }
        if (ranks.isEmpty() && scores.get(0).holdsRanks() && !table.options().scores()) {
            throw new Doubt("there is no header, and the numbers in "
                            + scores.get(0).title() + " could be scores or counts")
                    .offer("--scores");
        }
        // Voters rank the same items, and queries each have their own.
        boolean polls = !table.isGiven(Role.POLL)
                && 3 * items.get(0).values().size() > 2 * table.body().size();
        return new LongLayout(
                table,
                polls ? key : null,
                polls ? List.of() : List.of(key),
                items,
                ranks.isEmpty() ? scores.get(0) : ranks.get(0),
                ranks.isEmpty());
    }

    /** No header names the rank, but some column runs 1, 2, 3 within each date or voter, beside items that come again. */
    private static @Nullable LongLayout byRanksThatRestart(Table table) {
        List<Column> free = table.free();
        Column item = table.isGiven(Role.ITEM)
                ? table.given(Role.ITEM).stream().findFirst().orElse(null)
                : itemColumn(table, free);
        List<Column> keys = table.isGiven(Role.BALLOT)
                ? table.given(Role.BALLOT)
                : Column.filter(
                        free,
                        column -> (column.holdsDates()
                                        || column.is(Role.BALLOT)
                                        || column.is(Role.POLL)
                                        || column.is(Role.TIME))
                                && !column.isDistinct()
                                && !column.isEmpty());
        Collection<List<Row>> groups = table.groups(keys);
        List<Column> items = Column.filter(
                item == null ? Column.filter(free, LongColumns::holdsUnknownNames) : List.of(item),
                column -> !column.isDistinct());
        if (items.isEmpty()
                || groups.size() < 2
                || 2 * groups.size() > table.body().size()) {
            return null;
        }
        List<Column> ranks =
                Column.filter(free, column -> column != item && !column.isBookkeeping() && countsUpIn(groups, column));
        List<Column> named = Column.filter(ranks, column -> column.key().matches(".*(rank|pos|place|current|this).*"));
        if (item != null
                && named.size() == 1
                && Column.filter(free, column -> column.key().contains("rank") && !column.isBookkeeping())
                                .size()
                        < 2) {
            return layout(
                    table, table.isGiven(Role.ITEM) ? table.given(Role.ITEM) : List.of(item), named.get(0), false);
        }
        // A grid's first item may run 1, 2 by chance.
        if (ranks.isEmpty()
                || new RankMatrix(table.body())
                        .makesRankings(
                                Column.filter(free, column -> column.holdsRanks() && !column.isAboutTheBallot()))) {
            return null;
        }
        Doubt doubt = new Doubt("this looks like a row per choice, but no header says which column is the rank");
        ranks.forEach(rank -> items.forEach(names -> doubt.offer(
                "--rank-columns", Column.flagValue(List.of(rank)), "--item-column", Column.flagValue(List.of(names)))));
        throw doubt;
    }

    /** Whether each group's ranks run from 1, or from 0. The first rows may end within the last group. */
    private static boolean countsUpIn(Collection<List<Row>> groups, Column column) {
        int shift = column.values().contains("0") ? 1 : 0;
        return 10
                        * groups.stream()
                                .filter(rows -> RankMatrix.countsUp(
                                        rows.stream().mapToInt(row -> RankText.inCell(column.of(row)) + shift),
                                        rows.size()))
                                .count()
                > 9L * groups.size();
    }

    /** The column of items. A column headed "name" may hold voters, so it is not taken if another column could hold the items. */
    private static @Nullable Column itemColumn(Table table, List<Column> among) {
        Column item = table.column(Role.ITEM, among, column -> !column.isEmpty() && !goesWithTheDate(table, column));
        List<Column> unknown =
                among.stream().filter(LongColumns::holdsUnknownNames).toList();
        if (item == null) {
            return unknown.size() == 1 ? unknown.get(0) : null;
        }
        return !table.isGiven(Role.ITEM) && item.key().equals("name") && !unknown.isEmpty() ? null : item;
    }

    /** Whether the column has one value for each date, as the address of a weekly chart does. */
    private static boolean goesWithTheDate(Table table, Column column) {
        return column.values().size() > 1
                && !column.isDistinct()
                && table.columns().stream()
                        .anyMatch(date -> date != column
                                && date.holdsDates()
                                && date.values().size() == column.values().size()
                                && table.groups(List.of(date, column)).size()
                                        == date.values().size());
    }

    /** Items may be numbers, such as a movieId. That is believed only where a voter has several rows. */
    private static List<Column> idColumns(Table table, List<Column> among) {
        boolean voterRecurs = among.stream()
                .anyMatch(column -> (column.is(Role.BALLOT) || column.is(Role.POLL))
                        && !column.isEmpty()
                        && 3 * column.values().size() <= 2 * table.body().size());
        List<Column> numbers = among.stream()
                .filter(column -> voterRecurs && column.holdsNumbers() && !SCORES.contains(column.key()))
                .filter(column -> !column.hasAUsualName())
                .toList();
        List<Column> ids = numbers.stream().filter(Column::isAboutTheBallot).toList();
        return ids.isEmpty() ? numbers : ids;
    }

    private static boolean holdsUnknownNames(Column column) {
        return !column.isAboutTheBallot() && column.holdsNames();
    }

    /** An item called Place makes a ranking with its neighbours, row after row. */
    private static boolean isAnItemOfAGrid(Table table, Column order) {
        List<Column> numeric = Column.filter(table.free(), column -> column.holdsRanks() && !column.isBookkeeping());
        return new RankMatrix(table.body())
                .widestRankings(numeric).stream()
                        .anyMatch(ranking ->
                                ranking.contains(order) && table.body().size() >= (ranking.size() > 2 ? 3 : 8));
    }

    /** A form may ask for a name and a rating beside its grid, or have an item called Place. It has a row per voter. */
    private static boolean isAFormWithAGrid(Table table, List<Column> rest, @Nullable Column item) {
        List<Column> ranks = rest.stream()
                .filter(column -> column.holdsRanks() && !column.isAboutTheBallot() && !column.equals(item))
                .filter(column -> !SCORES.contains(column.key()))
                .toList();
        boolean someoneRecurs = rest.stream()
                .anyMatch(column -> (column.equals(item) || column.is(Role.BALLOT) || column.is(Role.POLL))
                        && !column.isEmpty()
                        && column.values().size() < table.body().size());
        return ranks.size() > 1
                && (!someoneRecurs
                        || ranks.stream()
                                        .filter(column -> Question.split(column).bracketed())
                                        .count()
                                > 1);
    }

    private static LongLayout layout(Table table, List<Column> item, Column order, boolean scores) {
        List<Column> ballot = table.isGiven(Role.BALLOT)
                ? table.given(Role.BALLOT)
                : new BallotColumns(table, item, order, scores).find();
        return new LongLayout(table, null, ballot, item, order, scores);
    }
}
