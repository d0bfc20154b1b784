package io.rankstream.streams.internal.refit;

import io.rankstream.estimator.Counts;
import io.rankstream.streams.internal.state.PrecedenceCounts;
import io.rankstream.streams.internal.tasks.Step;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The counts of some panes and blocks, which are decoded when a fit first needs them. One that is kept between refits is then
 * given only what has been added since.
 *
 * <p>The stream thread calls {@link #hear} at any time, and {@link #handOver} while no fit is reading. A fit calls {@link #through}.
 */
final class RunningSum {
    private final List<Step.Counted> heard = new ArrayList<>();
    private final List<Step.Counted> handed = new ArrayList<>();
    private List<byte[]> runs;
    private @Nullable Counts counts;
    private long storedBytes;
    private long unreadBytes;
    private long lastPane;
    private boolean kept;

    /** The runs hold no pane after {@code lastPane}. */
    RunningSum(List<byte[]> runs, long lastPane) {
        this.runs = runs;
        this.lastPane = lastPane;
    }

    /** Says whether it is still less work to add what it has heard than to read the stores again. */
    boolean hear(Step.Counted counted) {
        heard.add(counted);
        unreadBytes += counted.counts().length;
        return unreadBytes <= storedBytes;
    }

    /** Whether it can still leave out the panes after this one. */
    boolean canEndAt(long pane) {
        return pane >= lastPane;
    }

    /**
     * Readies it for a fit that reads it up to a pane.
     *
     * @param bytes the size of the same counts in the stores
     */
    void handOver(long pane, long bytes) {
        handed.addAll(heard);
        heard.clear();
        lastPane = pane;
        storedBytes = bytes;
        unreadBytes =
                handed.stream().mapToLong(counted -> counted.counts().length).sum();
    }

    long storedBytes() {
        return storedBytes;
    }

    void keep() {
        kept = true;
    }

    /** The counts of the panes up to this one, which must not be before that of an earlier call. They are not a copy. */
    Counts through(long pane) {
        if (counts == null) {
            counts = PrecedenceCounts.decode(runs);
            runs = List.of();
        }
        for (Step.Counted counted : handed) {
            if (counted.pane() <= pane) {
                counts.combine(Counts.fromBytes(counted.counts()));
            }
        }
        handed.removeIf(counted -> counted.pane() <= pane);
        return counts;
    }

    /** The same for one reading, after which a sum that is not kept need not hold them: thirty decoded panes are a lot of memory. */
    Counts onceThrough(long pane) {
        return counts == null && !kept && handed.isEmpty() ? PrecedenceCounts.decode(runs) : through(pane);
    }
}
