package io.rankstream.streams.internal.state;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.streams.internal.time.Windows;
import io.rankstream.streams.internal.time.Windows.Level;
import io.rankstream.streams.internal.time.Windows.Range;
import java.util.Collection;
import java.util.List;

/** Puts ballots into a poll's panes, within the limits on a window, and deletes the panes that no window needs. */
public final class Panes {
    /** More than a batch can add, and few enough to keep a transaction short. */
    private static final int MOST_DELETED_AT_ONCE = 256;

    private static final int LOADS_WEIGHT = 400_000;

    private final PrecedenceCounts precedence;
    private final InversionCounts inversions;
    private final Windows windows;
    private final int historyLength;
    /** Built from the store on demand, and only for polls that have seen enough to be near a limit. */
    private final Cache<String, WindowLoads> loads = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(LOADS_WEIGHT)
            .<String, WindowLoads>weigher((poll, held) -> Math.min(held.weight(), LOADS_WEIGHT / 2))
            .build();

    /** Decides on ballots for one pane, in turn. Those that it lets in must then be given to {@link #add}. */
    @FunctionalInterface
    public interface Gate {
        /** Throws {@code LimitExceededException} unless all of the ballots, which list these distinct items, fit. */
        void admit(Collection<String> items, List<Ballot> ballots);
    }

    public Panes(PrecedenceCounts precedence, InversionCounts inversions, Windows windows, int historyLength) {
        this.precedence = precedence;
        this.inversions = inversions;
        this.windows = windows;
        this.historyLength = historyLength;
    }

    /** The gate for some or all of {@code ballots}, which list {@code itemCount} items in all. */
    public Gate gate(String poll, PollState state, long pane, int itemCount, List<Ballot> ballots) {
        state.see(new Load(itemCount, Load.placements(ballots)));
        if (state.seen().isWithinLimits()) {
            return (items, some) -> {};
        }
        WindowLoads exact = loads.get(poll, name -> measure(name, state));
        // Putting it again is what makes the cache weigh it again.
        loads.put(poll, exact);
        return (items, some) -> exact.admit(windows.isGrowing() ? 0 : pane, items, Load.placements(some));
    }

    public void add(String poll, PollState state, long pane, List<Ballot> ballots) {
        Counts counts = new Counts();
        ballots.forEach(counts::accept);
        byte[] bytes = counts.toBytes();
        long revision = state.nextRevision();
        if (windows.hasBlocks()) {
            precedence.add(poll, Level.BLOCK, windows.blockOf(pane), bytes, revision);
        }
        // A growing window has its total, and keeps only its newest panes apart.
        boolean fresh = pane >= state.firstKeptPane() && precedence.add(poll, Level.PANE, pane, bytes, revision);
        if (fresh && windows.isGrowing()) {
            List<Long> kept =
                    precedence.newestPanes(poll, state.firstKeptPane(), Long.MAX_VALUE, Windows.SUMMARY_PANES);
            if (kept.size() == Windows.SUMMARY_PANES) {
                deletePanesBefore(poll, state, kept.get(0));
            }
        }
        state.history().paneChanged(pane, revision, windows, historyLength);
    }

    /** Deletes what only closed windows read, once they have been published. */
    public void expire(String poll, PollState state) {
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
        WindowLoads exact = loads.getIfPresent(poll);
        if (exact != null) {
            exact.forgetBefore(state.firstKeptPane());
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

    /** A growing window is measured as a window of one pane: its total. */
    private WindowLoads measure(String poll, PollState state) {
        WindowLoads exact = new WindowLoads(Math.max(1, windows.panes()));
        Range all = windows.isGrowing()
                ? new Range(Level.BLOCK, 0, 0)
                : new Range(Level.PANE, state.firstKeptPane(), Long.MAX_VALUE);
        for (long index : precedence.oldest(poll, all, Integer.MAX_VALUE)) {
            for (byte[] run : precedence.get(poll, all.level(), index).runs()) {
                Counts counts = Counts.fromBytes(run);
                exact.record(index, counts.items(), counts.placements());
            }
        }
        return exact;
    }
}
