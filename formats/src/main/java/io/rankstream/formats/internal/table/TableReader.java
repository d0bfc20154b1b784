package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Grouper;
import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.Source;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** CSV, TSV and xlsx: tells the layout from the first rows, says what it found, and reads every row that way. */
public final class TableReader {
    private static final int MOST_TOTALS = 10;

    private final Sheet sheet;
    private final Table table;
    private final TableLayout layout;
    private final BallotSink sink;
    private final @Nullable Column poll;
    private final @Nullable Column count;
    private final @Nullable TimeColumn time;
    private final int width;
    private final TableDoubts doubts;
    private @Nullable Row lastRead;
    private int rowsAbove;

    private TableReader(Sheet sheet, Plan plan, BallotSink sink, TimeOptions times) throws IOException {
        this.sheet = sheet;
        this.table = plan.table();
        this.layout = plan.layout();
        this.sink = sink;
        this.doubts = new TableDoubts(table, layout, sink);
        List<Column> rest = new ArrayList<>(table.columns());
        rest.removeAll(layout.columns());
        poll = table.column(Role.POLL, rest, column -> !column.isEmpty());
        count = table.column(Role.COUNT, rest, TableReader::holdsCounts);
        // A date may tell ballots apart as well.
        time = times.need() == TimeOptions.Need.NONE
                ? null
                : TimeColumn.find(
                        sheet, table, layout instanceof LongLayout ? table.columns() : rest, times, sink.report());
        width = table.width();
        explain(rest);
    }

    public static void read(Source source, BallotSink sink, MarkWords words, TableOptions options, TimeOptions times)
            throws IOException {
        if (source.isWorkbook()) {
            try (Workbook workbook = new Workbook(source.file())) {
                Map.Entry<Sheet, Plan> chosen = chooseSheet(workbook, words, options, sink.report());
                new TableReader(chosen.getKey(), chosen.getValue(), sink, times).read();
                if (workbook.seemsUncalculated()) {
                    sink.report()
                            .warn(
                                    "its formulas have no results, and count as empty cells; if they should have, save it again from a spreadsheet");
                }
            }
        } else {
            source.keep();
            Sheet sheet = upright(new CsvSheet(source, options.separator()), options);
            new TableReader(sheet, Plan.of(sheet.sample(), options, words), sink, times).read();
        }
    }

    private static Sheet upright(Sheet sheet, TableOptions options) throws IOException {
        return options.transposed() ? new TransposedSheet(sheet) : sheet;
    }

    /** The one sheet that holds rankings. If none does, the fault is that of the fullest. */
    private static Map.Entry<Sheet, Plan> chooseSheet(
            Workbook workbook, MarkWords words, TableOptions options, Report report) throws IOException {
        String wanted = options.sheet();
        Map<String, Sheet> sheets = workbook.sheets(wanted != null);
        List<String> names = List.copyOf(sheets.keySet());
        if (wanted != null) {
            sheets.keySet().removeIf(name -> !name.equalsIgnoreCase(wanted));
        }
        Map<String, Map.Entry<Sheet, Plan>> readable = new LinkedHashMap<>();
        BadFile fault = new BadFile("--sheet must name one of the sheets: " + Report.list(names));
        int fullest = -1;
        for (Map.Entry<String, Sheet> sheet : sheets.entrySet()) {
            sheet.setValue(upright(sheet.getValue(), options));
            List<Row> sample = sheet.getValue().sample();
            try {
                readable.put(sheet.getKey(), Map.entry(sheet.getValue(), Plan.of(sample, options, words)));
            } catch (BadFile e) {
                if (sample.size() > fullest) {
                    fullest = sample.size();
                    fault = new BadFile(sheet.getValue().description() + ": " + e.getMessage(), e);
                }
            }
        }
        if (readable.isEmpty()) {
            throw fault;
        }
        if (readable.size() > 1) {
            throw new BadFile(
                    "several sheets hold rankings (" + Report.list(readable.keySet()) + "); choose one with --sheet");
        }
        sheets.keySet().removeAll(readable.keySet());
        if (!sheets.isEmpty()) {
            report.note("sheets not read: " + Report.list(sheets.keySet()) + " (see --sheet)");
        }
        return readable.values().iterator().next();
    }

    /** "Votes" may be anything, but a column called "count" is one even if its cells are bad. */
    private static boolean holdsCounts(Column column) {
        return column.key().matches("count|weight")
                || column.share(value -> Character.isDigit(value.charAt(0)) && !value.contains(">")) >= 0.5;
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
            rest.removeAll(time.columns());
        }
        rest.removeIf(column -> column.equals(poll) || column.equals(count) || column.isEmpty());
        if (!rest.isEmpty()) {
            roles.add("not read: " + Column.list(rest));
        }
        doubts.checkColumns(rest, count);
        if (roles.length() > 0) {
            report.note(roles.toString());
        }
    }

    private void read() throws IOException {
        if (layout instanceof TableLayout.RowPerBallot wide) {
            forEachRow(row -> {
                wide.mark(row, sink.newBallot());
                sink.cast(poll(row), count(row), time(row), null);
            });
        } else if (layout instanceof LongLayout choices) {
            try (Grouper grouper = new Grouper()) {
                forEachRow(row -> grouper.add(choices.choice(row, poll(row), count(row), time(row))));
                grouper.forEachBallot(ballot -> sink.row(ballot.get(0).line(), () -> choices.cast(ballot, sink)));
            }
        }
        if (rowsAbove > 0) {
            sink.report()
                    .note("the header is on line " + table.headerLine() + ", below "
                            + Report.count(rowsAbove, "other row"));
        }
        doubts.checkBallots(lastRead);
    }

    /** Rows that look like totals are held, since they are passed over only at the end. */
    private void forEachRow(Consumer<Row> read) throws IOException {
        List<Row> held = new ArrayList<>();
        sheet.scan(row -> {
            if (row.line() <= table.headerLine()) {
                rowsAbove += row.line() < table.headerLine() ? 1 : 0;
            } else if (held.size() < MOST_TOTALS && Table.isTotals(row, table.body())) {
                held.add(row);
            } else if (table.repeatsHeader(row)) {
                if (lastRead != null) {
                    doubts.checkRowAboveHeader(lastRead);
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

    private void readRow(Row row, Consumer<Row> read) {
        lastRead = row;
        sink.row(row.line(), () -> {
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
            return count == null ? 1 : Numbers.count(count.of(row), sheet.hasCommaGroups());
        } catch (BadRow e) {
            throw new BadRow(e.getMessage() + "; see --count-column");
        }
    }

    private @Nullable Instant time(Row row) {
        return time == null ? null : time.of(row);
    }
}
