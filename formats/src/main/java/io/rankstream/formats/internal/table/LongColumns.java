package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.table.TableOptions.Layout;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the item, the rank and the ballot in a table with a row per choice. Headers propose, and the rows confirm. */
final class LongColumns {
    private static final Set<String> SCORES = Set.of("score", "rating", "points", "relevance", "similarity");

    private final Table table;
    private final Column item;
    private final Column order;
    private final boolean scores;

    private LongColumns(Table table, Column item, Column order, boolean scores) {
        this.table = table;
        this.item = item;
        this.order = order;
        this.scores = scores;
    }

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
            return null;
        }
        rest.remove(order);
        Column item = itemColumn(table, rest);
        List<Column> ids =
                item == null && (byScore || order.key().matches("rank|position")) ? idColumns(table, rest) : List.of();
        if (ids.size() == 1 && rest.stream().noneMatch(LongColumns::holdsUnknownNames)) {
            item = ids.get(0);
        }
        if (!asked && isAFormWithAGrid(table, rest, item)) {
            return null;
        }
        if (item == null
                && (asked
                        || !ids.isEmpty()
                        || (rank != null && rest.stream().anyMatch(LongColumns::holdsUnknownNames)))) {
            throw new BadFile("this looks like a row per choice, but which column holds the items? Name it with"
                    + " --item-column, or add --transpose if each column is a ballot. The columns are "
                    + Column.list(table.columns()));
        }
        return item == null ? null : new LongColumns(table, item, order, byScore || options.scores()).layout();
    }

    /** "name" may be the voter's, if another column could be the item's. */
    private static @Nullable Column itemColumn(Table table, List<Column> among) {
        Column item = table.column(Role.ITEM, among, column -> !column.isEmpty());
        List<Column> unknown =
                among.stream().filter(LongColumns::holdsUnknownNames).toList();
        if (item == null) {
            return unknown.size() == 1 ? unknown.get(0) : null;
        }
        return !table.isGiven(Role.ITEM) && item.key().equals("name") && !unknown.isEmpty() ? null : item;
    }

    /** Items may be numbers, such as a movieId. That is believed only where a voter has several rows. */
    private static List<Column> idColumns(Table table, List<Column> among) {
        boolean voterRecurs = among.stream()
                .anyMatch(column -> Role.BALLOT.doubt(column.key()) >= 0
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
        return !column.isAboutTheBallot() && !column.isEmpty() && !column.holdsNumbers();
    }

    /** A form may ask for a name and a rating beside its grid, or have an item called Place. It has a row per voter. */
    private static boolean isAFormWithAGrid(Table table, List<Column> rest, @Nullable Column item) {
        List<Column> ranks = rest.stream()
                .filter(column -> column.holdsRanks() && !column.isAboutTheBallot() && !column.equals(item))
                .filter(column -> !SCORES.contains(column.key()))
                .toList();
        boolean someoneRecurs = rest.stream()
                .anyMatch(column -> (column.equals(item)
                                || Role.BALLOT.doubt(column.key()) >= 0
                                || Role.POLL.doubt(column.key()) >= 0)
                        && !column.isEmpty()
                        && column.values().size() < table.body().size());
        return ranks.size() > 1
                && (!someoneRecurs
                        || ranks.stream()
                                        .filter(column -> Question.split(column).bracketed())
                                        .count()
                                > 1);
    }

    private LongLayout layout() {
        List<Column> ballot = table.isGiven(Role.BALLOT) ? table.given(Role.BALLOT) : ballotColumns();
        return new LongLayout(ballot, item, order, scores, table.words());
    }

    /** The columns named for voters, and one more if a ballot would otherwise list its items twice. */
    private List<Column> ballotColumns() {
        int rows = table.body().size();
        List<Column> rest = new ArrayList<>(table.free());
        rest.removeAll(List.of(item, order));
        Column poll = table.column(Role.POLL, rest, column -> true);
        rest.remove(poll);
        List<Column> named = withoutRowIds(
                rest.stream()
                        .filter(column -> Role.BALLOT.doubt(column.key()) >= 0 && !column.isEmpty())
                        .toList(),
                poll);
        List<Column> base = poll == null ? named : with(named, poll);
        long items = repeats(with(base, item));
        long ranks = scores ? items : repeats(with(base, order));
        // One voter may repeat an item or a rank. Both at once look like two ballots.
        long merged = named.isEmpty() ? Math.max(items, ranks) : Math.min(items, ranks);
        if (merged == 0) {
            refuseIfRanksRestart(base, rest);
            return named;
        }
        boolean few = !named.isEmpty() && merged * 4 <= rows;
        long fewestJoined = Math.max((rows + 3) / 4, few ? repeats(base) - 2 * merged : 0);
        List<Column> times = rest.stream()
                .filter(column -> Role.TIME.doubt(column.key()) >= 0)
                .toList();
        List<List<Column>> keys = partings((few ? times : rest).stream().map(List::of), base, merged, fewestJoined);
        if (keys.isEmpty() && !few && !times.isEmpty()) {
            // Charts go by day and by country.
            keys = partings(rest.stream().map(column -> List.of(times.get(0), column)), base, merged, fewestJoined);
        }
        // Columns that split the rows alike, such as a voter's name and address, are as good as each other.
        if (keys.stream().map(key -> repeats(with(base, key))).distinct().count() == 1) {
            return with(named, keys.get(0));
        }
        if (few || (!named.isEmpty() && keys.isEmpty())) {
            return named;
        }
        throw new BadFile("cannot tell which rows make one ballot; name the columns that do with"
                + " --ballot-columns. The columns are " + Column.list(table.columns()));
    }

    /** One voter's ballots in two contests list no item twice, and would pass for one ballot full of ties. */
    private void refuseIfRanksRestart(List<Column> base, List<Column> rest) {
        int rows = table.body().size();
        if (scores || 4 * repeats(with(base, order)) <= rows) {
            return;
        }
        for (Column column : rest) {
            List<Column> key = with(base, column);
            if (20 * repeats(with(key, order)) <= rows && 3 * repeats(key) >= rows) {
                throw new BadFile(
                        "the ranks start again for each " + Report.quote(column.title())
                                + "; name it with --poll-column if those are polls, or say which rows make one ballot with --ballot-columns");
            }
        }
    }

    /** The keys that part the merged ballots, and leave enough rows joined not to have broken up the others. */
    private List<List<Column>> partings(Stream<List<Column>> keys, List<Column> base, long merged, long fewestJoined) {
        return keys.filter(key -> {
                    List<Column> all = with(base, key);
                    return 4 * repeats(with(all, item)) <= merged
                            && (scores || 4 * repeats(with(all, order)) <= merged)
                            && repeats(all) >= fewestJoined;
                })
                .toList();
    }

    /** Only where the other columns tell the ballots apart without them. */
    private List<Column> withoutRowIds(List<Column> named, @Nullable Column poll) {
        List<Column> rest = named.stream().filter(column -> !isRowId(column)).toList();
        return repeats(with(poll == null ? rest : with(rest, poll), order)) == 0 ? rest : named;
    }

    /**
     * An id that differs in every row is the row's and not the ballot's. The first rows of a long, shuffled table
     * cannot show that, so they must be the whole table, or run from each rank to the next.
     */
    private boolean isRowId(Column column) {
        List<Row> body = table.body();
        if (body.size() < 3
                || column.values().size() < body.size()
                || order.values().size() < 2) {
            return false;
        }
        int[] ranks =
                body.stream().mapToInt(row -> RankText.inCell(order.of(row))).toArray();
        long steps = IntStream.range(1, ranks.length)
                .filter(i -> ranks[i] == ranks[i - 1] + 1)
                .count();
        return body.size() < Sheet.FEWEST_SAMPLE_ROWS / 2 || 5 * steps > 2L * ranks.length;
    }

    /** The rows that agree with an earlier one in all these columns. */
    private long repeats(List<Column> columns) {
        Set<String> seen = new HashSet<>();
        return table.body().stream()
                .filter(row -> !seen.add(LongLayout.key(row, columns)))
                .count();
    }

    private static List<Column> with(List<Column> columns, Column another) {
        return with(columns, List.of(another));
    }

    private static List<Column> with(List<Column> columns, List<Column> others) {
        return Stream.concat(columns.stream(), others.stream()).toList();
    }
}
