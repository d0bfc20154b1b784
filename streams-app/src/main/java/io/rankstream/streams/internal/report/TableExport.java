package io.rankstream.streams.internal.report;

import io.rankstream.schemas.ModelSnapshot;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Snapshots for a person to read: a table for each poll, or a line for each where there are many. */
public final class TableExport {
    private static final int LEADERS = 3;

    private final PrintWriter out;
    private final int rows;
    private boolean started;
    private boolean inSeries;
    /** The warnings that a model does not suit its ballots, for which a poll's line has no room, and how many polls have each. */
    private final Map<String, Long> advice = new TreeMap<>();

    /** {@code rows} is the most items in a table, or 0 for a line in its place. */
    public TableExport(PrintWriter out, int rows) {
        this.out = out;
        this.rows = rows;
    }

    /** One window of a series, on a line. */
    public void window(ModelSnapshot snapshot) {
        if (rows == 0) {
            return;
        }
        if (!inSeries) {
            startBlock();
            printWindow("Window's end", "Ballots", "Leaders of " + Text.safe(snapshot.getPoll()));
            inSeries = true;
        }
        String leaders =
                snapshot.getCentre().stream().limit(LEADERS).map(Text::safe).collect(Collectors.joining(" > "));
        printWindow(
                String.valueOf(snapshot.getWindowEnd()),
                Text.number(snapshot.getBallots()),
                leaders + (snapshot.getDrift() == null ? "" : "  (drift)"));
    }

    /** A poll's newest snapshot. */
    public void newest(ModelSnapshot snapshot) {
        inSeries = false;
        if (rows == 0) {
            print(SnapshotTable.summary(snapshot));
            snapshot.getWarnings().stream()
                    .filter(warning -> warning.getCode().startsWith("looks-like-"))
                    .forEach(warning -> advice.merge(warning.getMessage(), 1L, Long::sum));
        } else {
            startBlock();
            SnapshotTable.lines(snapshot, rows).forEach(this::print);
        }
    }

    /** Ends a list of polls with the warnings that their lines left out. */
    public void finish() {
        advice.forEach(
                (message, polls) -> print("\nWarning for " + Text.count(polls, "poll") + ": " + Text.safe(message)));
    }

    private void startBlock() {
        if (started) {
            print("");
        }
        started = true;
    }

    private void printWindow(String end, String ballots, String leaders) {
        print(String.format(Locale.ROOT, "%-20s %10s  %s", end, ballots, leaders));
    }

    private void print(String line) {
        out.append(line).append('\n');
    }
}
