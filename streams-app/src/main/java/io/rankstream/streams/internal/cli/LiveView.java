package io.rankstream.streams.internal.cli;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.report.SnapshotTable;
import io.rankstream.streams.internal.report.Text;
import io.rankstream.streams.internal.snapshots.PublishedSnapshot;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Each poll's newest window, as it changes: redrawn in place on a terminal, and printed in turn elsewhere. With several
 * polls a terminal shows a line for each of those that changed last. Thread-safe.
 */
final class LiveView {
    /** With the lines around them, these fill a screen of 24 lines. */
    private static final int SCREEN_ROWS = 10;

    private final Terminal terminal;
    private final Map<String, Instant> newestWindow = new HashMap<>();
    private final Map<String, String> summaries = new LinkedHashMap<>();
    private @Nullable ModelSnapshot latest;
    private List<String> drawn = List.of();

    LiveView(Terminal terminal) {
        this.terminal = terminal;
    }

    synchronized void accept(PublishedSnapshot published) {
        String poll = published.key().poll();
        Instant end = published.key().windowEnd();
        ModelSnapshot snapshot = published.snapshot();
        if (snapshot == null && newestWindow.remove(poll, end)) {
            summaries.remove(poll);
            latest = latest != null && latest.getPoll().equals(poll) ? null : latest;
        }
        if (snapshot == null || end.isBefore(newestWindow.getOrDefault(poll, end))) {
            return;
        }
        newestWindow.put(poll, end);
        latest = snapshot;
        summaries.remove(poll);
        summaries.put(poll, SnapshotTable.summary(snapshot));
        if (summaries.size() > SCREEN_ROWS + 4) {
            summaries.remove(summaries.keySet().iterator().next());
        }
        if (!terminal.interactive()) {
            SnapshotTable.lines(snapshot, SnapshotTable.DEFAULT_ROWS).forEach(terminal.out()::println);
            terminal.out().println();
        }
    }

    /** Takes note of a window that has been shown elsewhere, so that no earlier one is shown after it. */
    synchronized void note(SnapshotKey key) {
        newestWindow.merge(key.poll(), key.windowEnd(), (old, next) -> next.isAfter(old) ? next : old);
    }

    /** Brings the screen up to date, with {@code footer} under the results. */
    synchronized void draw(List<String> footer) {
        PrintWriter out = terminal.out();
        if (terminal.interactive()) {
            List<String> frame = new ArrayList<>(results());
            frame.add("");
            frame.addAll(footer);
            if (!frame.equals(drawn)) {
                // Clear once, then overwrite from the top, which does not flicker.
                out.print(drawn.isEmpty() ? "\033[2J\033[H" : "\033[H");
                frame.forEach(line -> out.print(line + "\033[K\n"));
                out.print("\033[J");
                drawn = frame;
            }
        }
        out.flush();
    }

    private List<String> results() {
        if (latest == null) {
            return List.of("Waiting for the first snapshot…");
        }
        if (newestWindow.size() == 1) {
            return SnapshotTable.lines(latest, SCREEN_ROWS);
        }
        List<String> lines = new ArrayList<>();
        lines.add(Text.count(newestWindow.size(), "poll") + "; these changed last. 'watch --poll NAME' shows one.");
        lines.add("");
        lines.addAll(new TreeMap<>(summaries).values());
        return lines;
    }
}
