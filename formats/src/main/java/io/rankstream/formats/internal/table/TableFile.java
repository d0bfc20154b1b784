package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.Source;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Opens a file that holds a table, chooses its sheet and its {@link Plan}, and has a {@link TableReader} read it. */
public final class TableFile {
    private TableFile() {}

    /** {@code json} says whether the file is JSON, rather than a workbook or text with a separator. */
    public static void read(
            Source source, boolean json, BallotSink sink, MarkWords words, TableOptions options, TimeOptions times)
            throws IOException {
        if (source.isWorkbook()) {
            try (Workbook workbook = new Workbook(source.file())) {
                read(chooseSheet(workbook, words, options, sink.report()), sink, words, options, times);
                if (workbook.seemsUncalculated()) {
                    sink.report()
                            .warn(
                                    "its formulas have no results, and count as empty cells; if they should have, save it again from a spreadsheet");
                }
            }
        } else {
            source.keep();
            read(
                    json ? new JsonSheet(source, options) : new CsvSheet(source, options.separator()),
                    sink,
                    words,
                    options,
                    times);
        }
    }

    private static void read(Sheet upright, BallotSink sink, MarkWords words, TableOptions options, TimeOptions times)
            throws IOException {
        try {
            Sheet sheet = upright.turned(options);
            Plan plan = Plan.of(sheet, options, words);
            words.forget();
            new TableReader(sheet, plan, sink, times).read();
        } catch (Doubt doubt) {
            throw Trial.explain(doubt, upright, options, words);
        }
    }

    /** The one sheet that holds rankings. If no sheet does, the fault reported is that of the sheet with the most rows. */
    private static Sheet chooseSheet(Workbook workbook, MarkWords words, TableOptions options, Report report)
            throws IOException {
        String wanted = options.sheet();
        Map<String, Sheet> sheets = workbook.sheets(wanted != null);
        List<String> names = List.copyOf(sheets.keySet());
        if (wanted != null) {
            sheets.keySet().removeIf(name -> !name.equalsIgnoreCase(wanted));
        }
        Map<String, Sheet> readable = new LinkedHashMap<>();
        BadFile fault = new BadFile("--sheet must name one of the sheets: " + Report.list(names));
        int fullest = -1;
        for (Map.Entry<String, Sheet> named : sheets.entrySet()) {
            Sheet sheet = named.getValue();
            try {
                Plan.of(sheet.turned(options), options, words);
                readable.put(named.getKey(), sheet);
            } catch (BadFile e) {
                int rows = sheet.sample().rows().size();
                if (rows > fullest) {
                    fullest = rows;
                    BadFile cause = e instanceof Doubt doubt ? Trial.explain(doubt, sheet, options, words) : e;
                    fault = new BadFile(sheet.description() + ": " + cause.getMessage(), e);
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
}
