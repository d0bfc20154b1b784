package io.rankstream.streams.internal.time;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How time is cut. A pane is numbered from the epoch, and a window goes by the number of its last pane.
 *
 * <p>So that a long window is not re-added pane by pane, panes are also summed in blocks of about √(panes in a window).
 * A growing window has one endless block: its running total.
 *
 * @param advance the length of a pane, in milliseconds
 * @param panes the panes in a window, or 0 for a window that covers everything
 */
public record Windows(long advance, long panes) {
    /** How many of a poll's newest panes are compared for drift. */
    public static final int DRIFT_PANES = 8;
    /** How many of a window's newest panes get a θ of their own. */
    public static final int SUMMARY_PANES = 30;

    private static final int LONGEST_WITHOUT_BLOCKS = 32;

    /** What a stored sum covers. */
    public enum Level {
        PANE,
        BLOCK
    }

    /** The panes or blocks from {@code first} to {@code last}, both included. */
    public record Range(Level level, long first, long last) {}

    public static Windows growing(Duration advance) {
        return new Windows(advance.toMillis(), 0);
    }

    /** Tumbling, where size and advance are equal. */
    public static Windows sliding(Duration size, Duration advance) {
        return new Windows(advance.toMillis(), size.toMillis() / advance.toMillis());
    }

    public boolean isGrowing() {
        return panes == 0;
    }

    public long paneAt(long epochMillis) {
        return Math.floorDiv(epochMillis, advance);
    }

    public Instant paneStart(long pane) {
        return Instant.ofEpochMilli(pane * advance);
    }

    /** The first pane of a window. */
    public long firstPane(long window) {
        return isGrowing() ? Long.MIN_VALUE : window - panes + 1;
    }

    public @Nullable Instant windowStart(long window) {
        return isGrowing() ? null : paneStart(firstPane(window));
    }

    public Instant windowEnd(long window) {
        return paneStart(window + 1);
    }

    /** The first pane that a window's snapshot depends on: for drift, a short window looks back past its start. */
    public long firstPaneRead(long window) {
        return isGrowing() ? Long.MIN_VALUE : window - Math.max(panes, DRIFT_PANES) + 1;
    }

    public boolean hasBlocks() {
        return isGrowing() || panes > LONGEST_WITHOUT_BLOCKS;
    }

    public long blockOf(long pane) {
        return isGrowing() ? 0 : Math.floorDiv(pane, blockPanes());
    }

    /** The panes of one block of a sliding window. */
    public Range panesOf(long block) {
        return new Range(Level.PANE, block * blockPanes(), (block + 1) * blockPanes() - 1);
    }

    /** Ranges that hold each pane of a window once. For a growing window this is right for the newest alone. */
    public List<Range> cover(long window) {
        if (isGrowing()) {
            return List.of(new Range(Level.BLOCK, 0, 0));
        }
        long first = firstPane(window);
        if (!hasBlocks()) {
            return List.of(new Range(Level.PANE, first, window));
        }
        long firstBlock = blockOf(first - 1) + 1;
        long lastBlock = blockOf(window + 1) - 1;
        return List.of(
                        new Range(Level.PANE, first, panesOf(firstBlock).first() - 1),
                        new Range(Level.BLOCK, firstBlock, lastBlock),
                        new Range(Level.PANE, panesOf(lastBlock).last() + 1, window))
                .stream()
                .filter(range -> range.first() <= range.last())
                .toList();
    }

    private long blockPanes() {
        return (long) Math.sqrt((double) panes);
    }
}
