package io.rankstream.streams.internal.state;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Limit;
import io.rankstream.estimator.LimitExceededException;
import io.rankstream.streams.internal.windows.Windows;
import io.rankstream.streams.internal.windows.Windows.Level;
import io.rankstream.streams.internal.windows.Windows.Range;
import java.util.Collection;
import java.util.List;

/**
 * Holds each window within its limits, by the cheapest of three measures that shows there is room: all the names that the
 * poll was ever sent, repeats included; the distinct items of all its stored panes together; and each window's own.
 */
public final class WindowLimiter {
    private static final int CACHE_WEIGHT = 400_000;
    private static final Admission OPEN = (items, placements) -> {};

    private final PrecedenceCounts precedence;
    private final Cache<String, Measured> cache = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(CACHE_WEIGHT)
            .<String, Measured>weigher(
                    (poll, held) -> (int) Math.min(held.loads().weight(), CACHE_WEIGHT / 2))
            .build();

    /** Decides on ballots for one pane, in turn. The ballots that are admitted must then be added to the pane. */
    @FunctionalInterface
    public interface Admission {
        /** Throws {@link LimitExceededException} unless there is room for ballots with these distinct items. */
        void admit(Collection<String> items, long placements);
    }

    /** A poll's loads. Unless they are {@code byWindow}, all its panes are measured together, as if they were pane 0. */
    private record Measured(WindowLoads loads, boolean byWindow) {}

    public WindowLimiter(PrecedenceCounts precedence) {
        this.precedence = precedence;
    }

    /** The admission for some or all of the ballots that have these distinct items and this sum of weight × length. */
    public Admission open(String poll, PollState state, long pane, List<String> items, long placements) {
        state.see(new Load(items.size(), placements));
        if (state.seen().isWithinLimits()) {
            return OPEN;
        }
        Measured held = cache.get(poll, name -> measure(name, state, false));
        if (!state.windows().isGrowing() && !held.byWindow()) {
            if (admitsAll(poll, held, items, placements)) {
                return OPEN;
            }
            // Panes may have expired since the poll was measured. If the poll is still near its limit, measure each
            // window, so that the next batch need not measure again.
            held = measure(poll, state, false);
            if (held.loads().weight() < Limit.WINDOW_ITEMS.max() / 2 && admitsAll(poll, held, items, placements)) {
                return OPEN;
            }
            held = measure(poll, state, true);
        }
        WindowLoads exact = held.loads();
        long at = held.byWindow() ? pane : 0;
        if (held.byWindow()) {
            exact.forgetBefore(state.firstKeptPane());
        }
        cache.put(poll, held);
        return (some, theirs) -> exact.admit(at, some, theirs);
    }

    /** Drops the measures of a poll that has lost ballots, since they are now too high. */
    public void forget(String poll) {
        cache.invalidate(poll);
    }

    private boolean admitsAll(String poll, Measured together, List<String> items, long placements) {
        try {
            together.loads().admit(0, items, placements);
            // The cache weighs an entry only when it is put.
            cache.put(poll, together);
            return true;
        } catch (LimitExceededException e) {
            return false;
        }
    }

    private Measured measure(String poll, PollState state, boolean byWindow) {
        Windows windows = state.windows();
        WindowLoads loads = new WindowLoads(byWindow ? windows.panes() : 1);
        Range all = !byWindow && windows.hasBlocks()
                ? new Range(Level.BLOCK, windows.blockOf(state.firstKeptPane()), Long.MAX_VALUE)
                : new Range(Level.PANE, state.firstKeptPane(), Long.MAX_VALUE);
        for (long index : precedence.oldest(poll, all, Integer.MAX_VALUE)) {
            for (byte[] run : precedence.runs(poll, all.level(), index)) {
                Counts counts = Counts.fromBytes(run);
                loads.record(byWindow ? index : 0, counts.items(), counts.placements());
            }
        }
        return new Measured(loads, byWindow);
    }
}
