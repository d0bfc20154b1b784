package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Report;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** In a table with a row per choice, finds the columns that say which rows make one ballot. */
final class BallotColumns {
    private final Table table;
    private final List<Column> item;
    private final Column order;
    private final boolean scores;
    private final int rows;

    BallotColumns(Table table, List<Column> item, Column order, boolean scores) {
        this.table = table;
        this.item = item;
        this.order = order;
        this.scores = scores;
        this.rows = table.body().size();
    }

    /** The columns named for voters, and one more if a ballot would otherwise list its items twice. */
    List<Column> find() {
        List<Column> others = Column.filter(
                table.free(), column -> !item.contains(column) && column != order && !column.isBookkeeping());
        Column poll = table.column(Role.POLL, others, column -> true);
        List<Column> rest = Stream.of(others, table.given(Role.TIME))
                .flatMap(List::stream)
                .filter(column -> column != poll)
                .toList();
        List<Column> named = withoutRowIds(
                Stream.concat(
                                table.given(Role.IDENTITY).stream(),
                                rest.stream().filter(column -> column.is(Role.BALLOT) && !column.isEmpty()))
                        .toList(),
                poll);
        List<Column> base = poll == null ? named : Column.with(named, poll);
        long items = repeats(base, item);
        long ranks = scores ? items : repeats(base, List.of(order));
        // One voter may repeat an item or a rank. Both at once look like two ballots.
        long merged = named.isEmpty() ? Math.max(items, ranks) : Math.min(items, ranks);
        List<Column> times = Column.filter(rest, column -> column.is(Role.TIME) || column.holdsDates());
        if (merged == 0
                || (ranks == 0 && times.stream().allMatch(time -> time.values().size() < 2))) {
            refuseIfRanksRestart(base, rest);
            return named;
        }
        boolean few = !named.isEmpty() && merged * 4 <= rows;
        long fewestJoined = Math.max((rows + 3) / 4, few ? repeats(base, List.of()) - 2 * merged : 0);
        // A date needs no other proof than its ranks, since two works may have one title.
        Predicate<List<Column>> parts = key -> repeats(base, key) >= fewestJoined
                && (scores || 4 * repeats(base, Column.with(key, order)) <= merged)
                && ((!scores && named.isEmpty() && times.containsAll(key))
                        || 4
                                        * repeats(
                                                base,
                                                Stream.concat(key.stream(), item.stream())
                                                        .toList())
                                <= merged);
        List<List<Column>> keys = times.stream().map(List::of).filter(parts).toList();
        if (keys.isEmpty() && !few) {
            keys = rest.stream().map(List::of).filter(parts).toList();
        }
        if (keys.isEmpty() && !few && !times.isEmpty()) {
            // Charts go by day and by country.
            keys = rest.stream()
                    .map(column -> List.of(times.get(0), column))
                    .filter(parts)
                    .toList();
        }
        // Columns that split the rows alike, such as a voter's name and address, are as good as each other.
        List<List<Column>> ballots = keys.stream()
                .map(key -> Stream.concat(named.stream(), key.stream()).toList())
                .toList();
        if (keys.stream()
                        .map(key -> List.copyOf(table.groups(
                                Stream.concat(base.stream(), key.stream()).toList())))
                        .distinct()
                        .count()
                == 1) {
            return ballots.get(0);
        }
        if (few || (!named.isEmpty() && keys.isEmpty())) {
            return named;
        }
        Doubt doubt =
                new Doubt("cannot tell which rows make one ballot; name the columns that do with --ballot-columns, of "
                        + Column.list(table.columns()));
        ballots.forEach(ballot -> doubt.offer("--ballot-columns", Column.flagValue(ballot)));
        throw doubt;
    }

    /** One voter's ballots in two contests list no item twice, and would pass for one ballot full of ties. */
    private void refuseIfRanksRestart(List<Column> base, List<Column> rest) {
        if (scores || 4 * repeats(base, List.of(order)) <= rows) {
            return;
        }
        for (Column column : rest) {
            if (20 * repeats(base, List.of(column, order)) <= rows && 3 * repeats(base, List.of(column)) >= rows) {
                throw new Doubt("the ranks start again for each " + Report.quote(column.title())
                                + ", which may be a poll or a ballot")
                        .offer("--poll-column", Column.flagValue(List.of(column)))
                        .offer("--ballot-columns", Column.flagValue(Column.with(base, column)));
            }
        }
    }

    /** Leaves out the columns that number the rows, if the other columns tell the ballots apart without them. */
    private List<Column> withoutRowIds(List<Column> named, @Nullable Column poll) {
        List<Column> rest = Column.filter(named, column -> !isRowId(column));
        return repeats(rest, poll == null ? List.of(order) : List.of(poll, order)) == 0 ? rest : named;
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
    private long repeats(List<Column> some, List<Column> more) {
        return (long) rows
                - table.groups(Stream.concat(some.stream(), more.stream()).toList())
                        .size();
    }
}
