package io.rankstream.streams.internal.windows;

import io.rankstream.streams.internal.bytes.ByteReader;
import io.rankstream.streams.internal.bytes.ByteWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How time is cut. Panes are numbered along a grid, and a window goes by the number of its last pane.
 *
 * <p>So that a long window is not re-added pane by pane, panes are also summed in blocks of about √(panes in a window).
 * A growing window has one endless block: its running total.
 *
 * @param panes the panes in a window, or 0 for a window that covers everything
 */
public record Windows(PaneGrid grid, long panes) {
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

    /**
     * Reads a layout of the stored windows. Its version 1 ends after the second number.
     *
     * <pre>
     * advance | panes in a window | shift | zone
     * </pre>
     */
    public static Windows readFrom(ByteReader in, int version) {
        long advance = in.readLong();
        long panes = in.readLong();
        if (panes < 0) {
            throw in.broken("a window cannot have " + panes + " panes");
        }
        return new Windows(
                in.check(() -> version == 1
                        ? new PaneGrid(advance, 0, ZoneOffset.UTC)
                        : new PaneGrid(advance, in.readLong(), ZoneId.of(in.readString()))),
                panes);
    }

    public ByteWriter writeTo(ByteWriter out) {
        return out.writeLong(grid.advance())
                .writeLong(panes)
                .writeLong(grid.shift())
                .writeString(grid.zone().getId());
    }

    public boolean isGrowing() {
        return panes == 0;
    }

    public long paneAt(long epochMillis) {
        return grid.paneAt(epochMillis);
    }

    public Instant paneStart(long pane) {
        return grid.start(pane);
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
    private Range panesOf(long block) {
        return new Range(Level.PANE, block * blockPanes(), (block + 1) * blockPanes() - 1);
    }

    /** Ranges that hold each pane of a window once. A growing window's range holds its later panes too. */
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
