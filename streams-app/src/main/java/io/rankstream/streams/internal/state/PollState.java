package io.rankstream.streams.internal.state;

import io.rankstream.streams.internal.time.Windows;
import io.rankstream.streams.internal.wire.ByteReader;
import io.rankstream.streams.internal.wire.ByteWriter;
import io.rankstream.streams.internal.wire.Format;

/**
 * All that is stored for a poll beside its counts. After the version byte, every number is a zigzag varint.
 *
 * <pre>
 * version | advance | panes in a window | recipe | revision | first kept pane | names seen | placements seen
 * clock:   first open pane | number of marks | each: seen by, newest time
 * history: number published | each, less the one before | number changed | each: window, revision
 * </pre>
 */
public final class PollState {
    private static final Format FORMAT = new Format("state of a poll", 1);

    private final Windows windows;
    private final PollClock clock = new PollClock();
    private final History history = new History();
    private long recipe;
    private long revision;
    private long firstKeptPane = Long.MIN_VALUE;
    private Load seen = Load.NONE;

    PollState(Windows windows, long recipe) {
        this.windows = windows;
        this.recipe = recipe;
    }

    public PollClock clock() {
        return clock;
    }

    public History history() {
        return history;
    }

    /** Rises with every change to the poll's counts. */
    public long revision() {
        return revision;
    }

    /** Earlier panes have been deleted. */
    public long firstKeptPane() {
        return firstKeptPane;
    }

    /** Everything that was ever offered to the poll, repeats included: a cheap bound on any one window. */
    Load seen() {
        return seen;
    }

    void see(Load more) {
        seen = seen.plus(more);
    }

    long nextRevision() {
        return ++revision;
    }

    void keepFrom(long pane) {
        firstKeptPane = pane;
    }

    Windows windows() {
        return windows;
    }

    /** Marks windows for a refit if their snapshots were made another way, such as with another model. */
    void adoptRecipe(long current) {
        if (recipe != current) {
            recipe = current;
            history.recipeChanged(nextRevision(), windows, firstKeptPane);
        }
    }

    byte[] toBytes() {
        ByteWriter out = FORMAT.writer()
                .writeLong(windows.advance())
                .writeLong(windows.panes())
                .writeLong(recipe)
                .writeLong(revision)
                .writeLong(firstKeptPane)
                .writeLong(seen.items())
                .writeLong(seen.placements());
        clock.writeTo(out);
        history.writeTo(out);
        return out.toBytes();
    }

    static PollState fromBytes(byte[] bytes) {
        ByteReader in = FORMAT.reader(bytes);
        PollState state = new PollState(new Windows(in.readLong(), in.readLong()), in.readLong());
        state.revision = in.readLong();
        state.firstKeptPane = in.readLong();
        state.seen = new Load(in.readLong(), in.readLong());
        state.clock.readFrom(in);
        state.history.readFrom(in);
        return state;
    }
}
