package io.rankstream.streams.internal.state;

import io.rankstream.streams.internal.windows.Windows;
import io.rankstream.streams.internal.windows.Windows.Level;
import io.rankstream.streams.internal.windows.Windows.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Puts ballots into a poll's panes, takes them out, and deletes the panes that no window needs. */
public final class Panes {
    /** This is more panes than a batch can add, and few enough to keep a transaction short. */
    private static final int MOST_DELETED_AT_ONCE = 256;

    /**
     * How many panes a growing window keeps, so that its newest ten snapshots can be revised with all their pane
     * summaries.
     */
    private static final int GROWING_PANES = Windows.SUMMARY_PANES + 9;

    private final PrecedenceCounts precedence;
    private final InversionCounts inversions;
    private final int historyLength;

    public Panes(PrecedenceCounts precedence, InversionCounts inversions, int historyLength) {
        this.precedence = precedence;
        this.inversions = inversions;
        this.historyLength = historyLength;
    }

    /** Adds encoded counts, while the wall clock is in {@code paneNow}. */
    public void add(String poll, PollState state, long pane, byte[] bytes, long paneNow) {
        Windows windows = state.windows();
        long revision = state.nextRevision();
        if (windows.hasBlocks()) {
            precedence.add(poll, Level.BLOCK, windows.blockOf(pane), bytes, revision);
        }
        // A growing window has its total, and keeps only its newest panes apart.
        boolean fresh = pane >= state.firstKeptPane() && precedence.add(poll, Level.PANE, pane, bytes, revision);
        // A poll's first pane has no earlier pane to compact or to drop.
        fresh &= revision > 1;
        if (fresh) {
            // The pane before will now change little, and will be decoded at every refit for a while yet.
            precedence
                    .newestPanes(poll, Math.min(state.firstKeptPane(), pane - 1), pane - 1, 1)
                    .forEach(before -> precedence.compact(poll, before));
        }
        if (fresh && windows.isGrowing()) {
            // Panes that have yet to begin are all kept, since the current window must leave them out.
            List<Long> kept = precedence.newestPanes(poll, state.firstKeptPane(), paneNow, GROWING_PANES);
            if (kept.size() == GROWING_PANES) {
                deletePanesBefore(poll, state, kept.get(0));
            }
        }
        state.paneChanged(pane, paneNow, historyLength);
    }

    /** Takes out encoded counts that were added, given by pane. */
    public void subtract(String poll, PollState state, Map<Long, byte[]> byPane, long paneNow) {
        Windows windows = state.windows();
        long revision = state.nextRevision();
        Map<Long, List<byte[]>> byBlock = new HashMap<>();
        byPane.forEach((pane, counts) -> {
            if (windows.hasBlocks()) {
                byBlock.computeIfAbsent(windows.blockOf(pane), block -> new ArrayList<>())
                        .add(counts);
            }
            if (pane >= state.firstKeptPane()
                    && precedence.subtract(poll, Level.PANE, pane, List.of(counts), revision)) {
                inversions.remove(poll, pane);
            }
            state.paneChanged(pane, paneNow, historyLength);
        });
        byBlock.forEach((block, counts) -> precedence.subtract(poll, Level.BLOCK, block, counts, revision));
    }

    /** Deletes all of a poll's counts. */
    public void delete(String poll) {
        for (Level level : Level.values()) {
            for (long index :
                    precedence.oldest(poll, new Range(level, Long.MIN_VALUE, Long.MAX_VALUE), Integer.MAX_VALUE)) {
                precedence.remove(poll, level, index);
                if (level == Level.PANE) {
                    inversions.remove(poll, index);
                }
            }
        }
    }

    /** Deletes what only closed windows read, once they have been published. */
    public void expire(String poll, PollState state) {
        Windows windows = state.windows();
        long firstNeeded = state.clock().firstOpenPane();
        if (firstNeeded == Long.MIN_VALUE) {
            return;
        }
        if (!state.history().changed().isEmpty()) {
            firstNeeded = Math.min(firstNeeded, state.history().changed().first());
        }
        long before = state.firstKeptPane();
        if (windows.firstPaneRead(firstNeeded) <= before) {
            return;
        }
        deletePanesBefore(poll, state, windows.firstPaneRead(firstNeeded));
        if (windows.hasBlocks()) {
            Range blocks = new Range(Level.BLOCK, windows.blockOf(before), windows.blockOf(state.firstKeptPane()) - 1);
            precedence
                    .oldest(poll, blocks, Integer.MAX_VALUE)
                    .forEach(old -> precedence.remove(poll, Level.BLOCK, old));
        }
    }

    private void deletePanesBefore(String poll, PollState state, long firstKept) {
        List<Long> old = precedence.oldest(
                poll, new Range(Level.PANE, state.firstKeptPane(), firstKept - 1), MOST_DELETED_AT_ONCE);
        for (long pane : old) {
            precedence.remove(poll, Level.PANE, pane);
            inversions.remove(poll, pane);
        }
        state.keepFrom(old.size() < MOST_DELETED_AT_ONCE ? firstKept : old.get(old.size() - 1) + 1);
    }
}
