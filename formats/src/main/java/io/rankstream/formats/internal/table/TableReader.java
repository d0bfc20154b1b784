package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Grouper;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.BadLine;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table's rows by a {@link Plan}, reports what each column was taken for, and has the layout audit every row. */
final class TableReader {
    private static final int MOST_TOTALS = 10;

    private final Sheet sheet;
    private final Table table;
    private final TableLayout layout;
    private final BallotSink sink;
    private final @Nullable Column poll;
    private final @Nullable Column count;
    private final @Nullable TimeColumn time;
    private final int width;
    private final @Nullable Column label;
    private final String groupMarks;
    private final Audit audit;
    private @Nullable Row lastRead;
    private int rowsAbove;

    TableReader(Sheet sheet, Plan plan, BallotSink sink, TimeOptions times) throws IOException {
        this.sheet = sheet;
        this.table = plan.table();
        this.layout = plan.layout();
        this.sink = sink;
        List<Column> rest = new ArrayList<>(table.columns());
        rest.removeAll(layout.columns());
        Column named = table.column(Role.POLL, rest, column -> !column.isEmpty());
        poll = named == null && layout instanceof LongLayout choices ? choices.poll() : named;
        count = CountColumn.find(table, rest);
        groupMarks = count == null ? "" : CountColumn.groupMarks(count, sheet);
        // A date or a voter may tell ballots apart as well.
        List<Column> open = layout instanceof LongLayout choices
                ? Stream.concat(choices.ballot().stream(), rest.stream()).toList()
                : List.copyOf(rest);
        time = times.need() == TimeOptions.Need.NONE ? null : TimeColumn.find(sheet, table, open, times, sink.report());
        label = LabelColumn.find(table, open, sink.identity());
        width = table.width();
        rest.removeIf(column -> column == poll
                || column == count
                || column == label
                || (time != null && time.columns().contains(column)));
        audit = layout.audit(rest);
        explain(Column.filter(rest, column -> !column.isEmpty()));
    }

    private void explain(List<Column> rest) {
        Report report = sink.report();
        report.describe(sheet.description());
        report.describe(layout.description() + (table.hasHeader() ? "" : ", no header"));
        StringJoiner roles = new StringJoiner("; ");
        if (poll != null) {
            roles.add("polls from " + Report.quote(poll.title()));
        }
        if (count != null) {
            roles.add("counts from " + Report.quote(count.title()));
        }
        if (time != null) {
            roles.add("times from " + Column.list(time.columns()));
        }
        if (label != null) {
            roles.add(sink.identity().field() + "s from " + Report.quote(label.title()));
        }
        if (!rest.isEmpty()) {
            roles.add("not read: " + Column.list(rest));
        }
        table.warnings().forEach(report::warn);
        CountColumn.check(table, layout, count, rest, report);
        if (roles.length() > 0) {
            report.note(roles.toString());
        }
    }

    void read() throws IOException {
        if (layout instanceof TableLayout.RowPerBallot wide) {
            forEachRow(row -> {
                Marks marks = sink.newBallot();
                wide.mark(row, marks);
                audit.see(row, marks);
                sink.cast(poll(row), count(row), time(row), label(row));
            });
        } else if (layout instanceof PairLayout pairs) {
            sink.takeAsSideBySide();
            forEachRow(row -> pairs.mark(
                    row,
                    sink,
                    times -> sink.cast(poll(row), Numbers.product(times, count(row)), time(row), label(row))));
        } else if (layout instanceof LongLayout choices) {
            try (Grouper grouper = new Grouper()) {
                forEachRow(row -> {
                    grouper.add(choices.choice(row, poll(row), count(row), time(row), label(row)));
                    audit.see(row, sink.newBallot());
                });
                grouper.forEachBallot(ballot -> sink.row(ballot.get(0).line(), () -> choices.cast(ballot, sink)));
            }
        }
        if (!table.hasHeader() && !table.titles().isEmpty()) {
            sink.report().note("passed over the titles, down to line " + table.headerLine());
        } else if (rowsAbove > 0) {
            sink.report()
                    .note("the header is on line " + table.headerLine() + ", below "
                            + Report.count(rowsAbove, "other row"));
        }
        audit.finish(sink);
    }

    /** Rows that look like totals are held, since they are passed over only at the end. */
    private void forEachRow(Consumer<Row> read) throws IOException {
        List<Row> held = new ArrayList<>();
        sheet.scan(row -> {
            if (row.line() <= table.headerLine()) {
                rowsAbove += row.line() < table.headerLine() ? 1 : 0;
            } else if (row.fault() != null) {
                readRow(row, read);
            } else if (lastRead == null && isRowOfUnits(row)) {
                sink.report().note("passed over line " + row.line() + ", which holds only dashes");
            } else if (held.size() < MOST_TOTALS && Table.isTotals(row, table.body())) {
                held.add(row);
            } else if (table.repeatsHeader(row)) {
                // Like the first header, this one may have a title.
                if (lastRead != null
                        && lastRead.filled().size() == 1
                        && !table.titles().isEmpty()) {
                    sink.report()
                            .warn("line " + lastRead.line() + ", "
                                    + Report.quote(lastRead.filled().get(0))
                                    + ", counts as a ballot; if it is another table's title, give each table a file");
                }
            } else {
                held.forEach(earlier -> readRow(earlier, read));
                held.clear();
                readRow(row, read);
            }
            return true;
        });
        held.forEach(row -> sink.report().note("passed over the totals on line " + row.line()));
    }

    /** Some tables have a dash under each header that has no unit. Where that could be a blank ballot, it is one. */
    private boolean isRowOfUnits(Row row) {
        return (count != null || !(layout instanceof TableLayout.RowPerBallot))
                && row.filled().stream().allMatch("-"::equals);
    }

    private void readRow(Row row, Consumer<Row> read) {
        lastRead = row;
        sink.row(row.line(), () -> {
            if (row.fault() != null) {
                throw new BadRow(row.fault());
            }
            if (table.isAnotherHeader(row)) {
                throw new BadLine(
                        row.line(), "this is a header with other columns than the first; give each table a file");
            }
            if (row.cells().size() > width) {
                throw new BadRow("the row has " + row.cells().size() + " cells and the header " + width
                        + "; a name that holds the separator needs quotes");
            }
            read.accept(row);
        });
    }

    private String poll(Row row) {
        if (poll == null) {
            return sink.defaultPoll();
        }
        if (poll.of(row).isEmpty()) {
            sink.report()
                    .warn("rows with nothing under " + Report.quote(poll.title()) + " go to the poll "
                            + Report.quote(sink.defaultPoll()));
            return sink.defaultPoll();
        }
        return poll.of(row);
    }

    private long count(Row row) {
        try {
            return count == null || (table.isOfRecords() && count.of(row).isEmpty())
                    ? 1
                    : Numbers.count(count.of(row), groupMarks);
        } catch (BadRow e) {
            throw new BadRow(e.getMessage() + "; see --count-column");
        }
    }

    private String label(Row row) {
        return label == null ? "" : LabelColumn.of(label, row, table.words());
    }

    private @Nullable Instant time(Row row) {
        return time == null ? null : time.of(row);
    }
}
