package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Report;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Checks a column per rank: no rank is missing, the rows are the ballots, and no unread column holds the items too. */
final class OrderAudit implements Audit {
    private final Table table;
    private final List<Column> columns;
    private final RankCells cells;
    private final List<Column> unread;
    private final Set<String> items = new HashSet<>();

    /** For each unread column, the rows in which it has something, an item, and an item of that very row. */
    private final long[] filled;

    private final long[] listing;
    private final long[] echoing;
    private boolean zeros;

    OrderAudit(Table table, List<Column> columns, RankCells cells, List<Column> unread) {
        this.cells = cells;
        this.table = table;
        this.columns = columns;
        this.unread = table.isGiven(Role.RANK) ? List.of() : unread;
        filled = new long[unread.size()];
        listing = new long[unread.size()];
        echoing = new long[unread.size()];
        columns.forEach(column -> items.addAll(column.values()));
    }

    @Override
    public void see(Row row, Marks marks) {
        zeros |= items.contains("0")
                && columns.stream().filter(column -> column.of(row).equals("0")).count() > 1;
        for (int i = 0; i < unread.size(); i++) {
            String cell = unread.get(i).of(row);
            filled[i] += cell.isEmpty() ? 0 : 1;
            if (items.contains(cell)) {
                listing[i]++;
                echoing[i] += columns.stream().anyMatch(column -> column.of(row).equals(cell)) ? 1 : 0;
            }
        }
    }

    @Override
    public void finish(BallotSink sink) {
        if (!table.isGiven(Role.RANK)) {
            refuseAMissingRank();
        }
        if (!table.isLaidOut()) {
            refuseWhatIsNoOrder();
            warnOfOtherReadings(sink.report());
        }
        for (int i = 0; i < unread.size(); i++) {
            accountFor(i, sink.report());
        }
        items.stream()
                .filter(item -> item.contains("\n") && !cells.isTie(item))
                .findFirst()
                .ifPresent(item -> sink.report()
                        .warn("counted as one item: " + Report.quote(item)
                                + "; if each line is an item of a tie, add --tie-separator '\\n'"));
        if (zeros) {
            sink.report().warn("counted as an item: '0'; if that means no choice, add it to --skip-words");
        }
        if (sink.mostlyRepeating()) {
            sink.report()
                    .warn(
                            "most ballots repeat an item; check that the columns are ranks, and see --rank-columns and --transpose");
        }
        sink.warnOfStrayText();
    }

    /** A header that was not understood would take its rank out of every ballot. */
    private void refuseAMissingRank() {
        int next = 1;
        for (Column column : columns) {
            RankText.Header header = column.rankHeader();
            if (header == null || header.numberOnly()) {
                return;
            }
            if (header.rank() > next) {
                throw withEveryColumnOfItems("no header names rank " + next + ", of " + Column.list(table.columns())
                        + "; name the columns, best first, with --rank-columns");
            }
            next = header.rank() + 1;
        }
    }

    private void refuseWhatIsNoOrder() {
        String these = Column.list(columns);
        RankText.Header first = columns.get(0).rankHeader();
        if (columns.size() == 1 && first != null && RankText.inHeader(first.rest()) != null) {
            throw new Doubt("the header " + these
                    + " names several ranks in one cell; say what is between them with --separator");
        }
        boolean voters = columns.stream().allMatch(column -> Role.BALLOT.isNamedBy(column.stem()));
        if (voters || (mayEachBeAList() && hasManyRows() && hasARowThatRepeats())) {
            throw new Doubt(these + (voters ? " are named for voters" : " each list a name only once")
                            + ", so each column may be a ballot")
                    .offer("--transpose")
                    .offer("--layout", "order");
        }
        List<Column> named = Column.filter(
                unread,
                column -> Role.ITEM.isNamedBy(column.stem()) && !column.stem().equals(column.key()));
        if (named.size() == columns.size() && columns.stream().allMatch(Column::holdsRanks)) {
            throw new Doubt(these + " seem to hold the ranks of " + Column.list(named)
                    + ", which cannot be read; save a row per choice");
        }
    }

    private void warnOfOtherReadings(Report report) {
        String these = Column.list(columns);
        if (mayEachBeAList()
                && (hasManyRows()
                        ? columns.get(0).shareAmong(columns) > 0.5
                        : table.body().size() > 2 && hasARowThatRepeats())) {
            report.warn(these + " each list a name only once; if each column is a ballot, add --transpose");
        }
        RankText.Header first = columns.get(0).rankHeader();
        if (columns.size() > 1
                && (first == null || first.numberOnly())
                && IntStream.range(1, columns.size())
                        .allMatch(
                                i -> columns.get(i).index() < columns.get(i - 1).index())
                && !OrderColumns.namesPoints(columns.get(0))) {
            List<Column> inFileOrder = Column.filter(table.columns(), columns::contains);
            report.warn("the numbers in " + these + " are taken for places; if they are points, add "
                    + Trial.typed(List.of("--rank-columns", Column.flagValue(inFileOrder))));
        }
    }

    /** Ballots share their favourites, so a name soon comes twice in one rank. It never does in one list. */
    private boolean mayEachBeAList() {
        RankText.Header first = columns.get(0).rankHeader();
        return (first == null || first.numberOnly() || columns.get(0).stem().equals("ranking"))
                && !table.options().transposed()
                && columns.size() > 1
                && columns.stream().allMatch(Column::isDistinct);
    }

    /** Whether there are too many rows for each column to hold distinct names by chance. */
    private boolean hasManyRows() {
        return table.body().size() > Math.max(3, columns.size());
    }

    private boolean hasARowThatRepeats() {
        return table.body().stream().anyMatch(row -> {
            List<String> names = columns.stream()
                    .map(column -> column.of(row))
                    .filter(items::contains)
                    .toList();
            return Set.copyOf(names).size() < names.size();
        });
    }

    private void accountFor(int index, Report report) {
        Column column = unread.get(index);
        Column last = columns.get(columns.size() - 1);
        String title = Report.quote(column.title());
        boolean lists = listing[index] > 0
                && !column.holdsNumbers()
                && table.options().question() == null
                && (column.name().isEmpty() || !column.isAboutTheBallot());
        boolean picks = lists
                && last.rankHeader() == null
                && !table.isLaidOut()
                && 2 * echoing[index] >= filled[index]
                && table.share(row -> !column.of(row).isEmpty()
                                && !column.of(row).equals(columns.get(0).of(row)))
                        > 0;
        String shown = title + " picks one of " + Column.list(columns)
                + " in each row, so those may be what was shown, and no ranking";
        if (picks && column.is(Role.WINNER)) {
            throw new Doubt(shown).offer("--layout", "order");
        }
        if (picks && echoing[index] == filled[index]) {
            report.warn(shown);
        } else if (column.index() == last.index() + 1 && column.name().isEmpty() && filled[index] > 0) {
            report.warn(column.title()
                    + " has no header, and is not read; if it is a rank, name them all with --rank-columns");
        } else if (lists) {
            report.warn(
                    title + " lists items too, but is not read; if it is a rank, name them all with --rank-columns");
        }
    }

    private Doubt withEveryColumnOfItems(String cause) {
        List<Column> all = Column.filter(
                table.columns(),
                column -> columns.contains(column)
                        || (unread.contains(column)
                                && column.holdsNames()
                                && column.sharesValuesWith(table.columns())));
        Doubt doubt = new Doubt(cause);
        if (all.size() > columns.size()) {
            doubt.offer("--rank-columns", Column.flagValue(all));
        }
        return doubt;
    }
}
