package io.rankstream.streams.internal.refit;

import io.rankstream.estimator.Counts;
import io.rankstream.streams.internal.state.PrecedenceCounts;
import io.rankstream.streams.internal.tasks.Step;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The counts of some panes and blocks, which are decoded when a fit first needs them. A sum that is kept between refits
 * is then given only what has been added since.
 *
 * <p>The stream thread calls {@link #add} at any time, and {@link #handOver} while no fit is reading. A fit calls
 * {@link #through}.
 */
final class RunningSum {
    private final List<Step.Counted> added = new ArrayList<>();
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

    /**
     * Holds new counts for the next fit. Returns false once decoding them would be more work than reading the stores
     * again.
     */
    boolean add(Step.Counted counted) {
        added.add(counted);
        unreadBytes += counted.counts().length;
        return unreadBytes <= storedBytes;
    }

    /** Whether the sum can still leave out the panes after the given pane. */
    boolean canEndAt(long pane) {
        return pane >= lastPane;
    }

    /**
     * Readies the sum for a fit that reads it up to a pane.
     *
     * @param bytes the size of the same counts in the stores
     */
    void handOver(long pane, long bytes) {
        handed.addAll(added);
        added.clear();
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

    /** The counts up to a pane, which must not be before the pane of an earlier call. The result is not a copy. */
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

    /**
     * As {@link #through}, but a sum that is not kept lets go of the decoded counts, since thirty panes take much
     * memory.
     */
    Counts onceThrough(long pane) {
        return counts == null && !kept && handed.isEmpty() ? PrecedenceCounts.decode(runs) : through(pane);
    }
}
