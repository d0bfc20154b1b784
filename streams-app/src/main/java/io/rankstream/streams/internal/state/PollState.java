package io.rankstream.streams.internal.state;

import io.rankstream.streams.internal.bytes.ByteReader;
import io.rankstream.streams.internal.bytes.ByteWriter;
import io.rankstream.streams.internal.bytes.StoredFormat;
import io.rankstream.streams.internal.settings.Counting;
import io.rankstream.streams.internal.windows.Windows;

/**
 * All that is stored for a poll beside its counts. After the version byte, every number is a zigzag varint.
 *
 * <pre>
 * version | windows | recipe | revision | first kept pane | names seen | placements seen
 * clock:   first open pane | number of marks | each: seen by, newest time
 * history: number published | each, less the one before | number changed | each: window, revision
 *          | first incomplete window | last incomplete window
 * life
 * </pre>
 *
 * {@link Windows} and {@link Life} draw their own parts. Version 1 has no incomplete windows and no life.
 */
public final class PollState {
    private static final StoredFormat FORMAT = new StoredFormat("state of a poll", 2);

    private final PollClock clock = new PollClock();
    private Windows windows;
    private History history;
    private Life life;
    private long recipe;
    private long revision;
    private long firstKeptPane = Long.MIN_VALUE;
    private Load seen = Load.NONE;

    public PollState(Windows windows, Counting counting, long recipe) {
        this.life = new Life(counting);
        this.windows = windows;
        this.history = new History(windows);
        this.recipe = recipe;
    }

    public PollClock clock() {
        return clock;
    }

    public Life life() {
        return life;
    }

    /** Whether the poll has something to fit or to publish, now or once a window begins. */
    public boolean needsRefit() {
        return !history.changed().isEmpty() || life.phase() == Life.Phase.CLOSED || life.finalIsDue();
    }

    /** Takes a command's definition. Once the poll has ballots, the counting and the windows must be what they were. */
    public void define(long id, Counting counting, Windows wanted) {
        life.define(id, counting);
        if (!windows.equals(wanted)) {
            windows = wanted;
            history = new History(wanted);
        }
    }

    public History history() {
        return history;
    }

    /** Rises with every change to the poll's counts. */
    public long revision() {
        return revision;
    }

    /** The first pane that has not been deleted. */
    public long firstKeptPane() {
        return firstKeptPane;
    }

    /** Notes a snapshot of a window, made from the counts at {@code fitted}, which is a revision. */
    public void published(long window, long fitted) {
        history.published(window, fitted);
        freezeOldWindows();
    }

    void paneChanged(long pane, long paneNow, int historyLength) {
        history.paneChanged(pane, revision, paneNow, historyLength);
        freezeOldWindows();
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

    public Windows windows() {
        return windows;
    }

    /** Marks windows for a refit if their snapshots were made another way, such as with another model. */
    public void adoptRecipe(long current) {
        if (recipe != current) {
            recipe = current;
            history.recipeChanged(nextRevision(), firstRevisable());
            life.setFinalIsDue(true);
        }
    }

    byte[] toBytes() {
        ByteWriter out = windows.writeTo(FORMAT.writer())
                .writeLong(recipe)
                .writeLong(revision)
                .writeLong(firstKeptPane)
                .writeLong(seen.items())
                .writeLong(seen.placements());
        clock.writeTo(out);
        history.writeTo(out);
        life.writeTo(out);
        return out.toBytes();
    }

    static PollState fromBytes(byte[] bytes) {
        ByteReader in = FORMAT.reader(bytes);
        int version = FORMAT.versionOf(bytes);
        PollState state = new PollState(Windows.readFrom(in, version), Counting.PLAIN, in.readLong());
        state.revision = in.readLong();
        state.firstKeptPane = in.readLong();
        state.seen = new Load(in.readLong(), in.readLong());
        state.clock.readFrom(in);
        state.history.readFrom(in, version, state.firstRevisable());
        state.life = version == 1 ? Life.ofVersionOne() : Life.readFrom(in);
        return state;
    }

    /** The first window that the kept panes can give. A growing window is the total less the panes after it. */
    private long firstRevisable() {
        if (firstKeptPane == Long.MIN_VALUE) {
            return Long.MIN_VALUE;
        }
        return windows.isGrowing() ? firstKeptPane : firstKeptPane - windows.firstPaneRead(0);
    }

    private void freezeOldWindows() {
        if (windows.isGrowing()) {
            history.freezeBefore(firstRevisable());
        }
    }
}
