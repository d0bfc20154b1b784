package io.rankstream.streams.internal.snapshots;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.windows.Windows;
import io.rankstream.streams.internal.windows.Windows.Level;
import io.rankstream.streams.internal.windows.Windows.Range;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** One poll's panes in memory, and the snapshots that the stream would publish for them. */
public final class SnapshotSeries {
    private final String poll;
    private final Windows windows;
    private final Snapshots snapshots;
    private final Counts.Kind kind;
    private final NavigableMap<Long, Counts> panes = new TreeMap<>();

    public SnapshotSeries(String poll, Settings settings) {
        this.poll = poll;
        this.kind = settings.estimator().needs();
        this.windows = settings.windows();
        this.snapshots = new Snapshots(settings);
    }

    /**
     * Takes ballots in any order of time. Throws {@code LimitExceededException} if the ballot's pane alone passes a
     * limit.
     */
    public void accept(Ballot ballot, Instant time) {
        if (!ballot.isBlank()) {
            panes.computeIfAbsent(windows.paneAt(time.toEpochMilli()), pane -> new Counts(kind))
                    .accept(ballot);
        }
    }

    public int windowCount() {
        return panes.size();
    }

    /** Fits each window, oldest first. Throws {@code LimitExceededException} at a window that passes a limit. */
    public void forEach(Consumer<ModelSnapshot> action) {
        NavigableMap<Long, Counts> blocks = new TreeMap<>();
        panes.forEach((window, pane) -> {
            // Blocks are filled as time passes, so that a growing window's total is that of the panes so far.
            if (windows.hasBlocks()) {
                blocks.computeIfAbsent(windows.blockOf(window), block -> new Counts(kind))
                        .combine(pane);
            }
            List<Counts> parts = new ArrayList<>();
            for (Range range : windows.cover(window)) {
                parts.addAll((range.level() == Level.PANE ? panes : blocks)
                        .subMap(range.first(), true, range.last(), true)
                        .values());
            }
            action.accept(snapshots.of(poll, window, parts, recent(window)));
        });
    }

    private List<Pane> recent(long window) {
        List<Pane> recent = new ArrayList<>();
        panes.subMap(windows.firstPaneRead(window), true, window, true).descendingMap().entrySet().stream()
                .limit(Windows.SUMMARY_PANES)
                .forEach(pane -> recent.add(Pane.of(pane.getKey(), pane::getValue)));
        Collections.reverse(recent);
        return recent;
    }
}
