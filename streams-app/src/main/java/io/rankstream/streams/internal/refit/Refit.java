package io.rankstream.streams.internal.refit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.estimator.Counts;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.polls.Poll;
import io.rankstream.streams.internal.polls.Rules;
import io.rankstream.streams.internal.snapshots.SnapshotCodec;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import io.rankstream.streams.internal.snapshots.Snapshots;
import io.rankstream.streams.internal.state.InversionCounts;
import io.rankstream.streams.internal.state.Life;
import io.rankstream.streams.internal.state.PollState;
import io.rankstream.streams.internal.state.PrecedenceCounts;
import io.rankstream.streams.internal.state.RuleRecords;
import io.rankstream.streams.internal.windows.Windows;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;

/**
 * The refit of some of one poll's changed windows. It gathers their counts on the stream thread, and can
 * then be run on any other, since it touches no store until {@link #saveInversions}.
 */
final class Refit {
    private static final int MOST_WINDOWS = 64;
    private static final long MOST_BYTES = 8 << 20;

    private final String poll;
    private final Rules rules;
    private final long generation;
    private final long paneNow;

    /** The id of the closing that waits for this fit, if there is a closing. */
    private final OptionalLong closing;

    /** The JSON of a final snapshot that is to be published. */
    private final Optional<String> finalSnapshot;

    private final long revision;
    private final NavigableMap<Long, WindowReader.Input> inputs = new TreeMap<>();
    private final IdentityHashMap<List<String>, UUID> marks = new IdentityHashMap<>();
    private final List<StoredPane> panes;
    private final boolean partial;
    private final long bytes;

    /**
     * The snapshots and the command that a refit has made.
     *
     * @param windows each window's snapshot, or nothing for a window that has no ballots left
     * @param finish the command that proposes a closed poll's final snapshot
     * @param finalSnapshot the final snapshot that the poll's closing has settled on
     */
    record Results(
            NavigableMap<Long, Optional<SnapshotCodec.Encoded>> windows,
            Optional<Command> finish,
            Optional<SnapshotCodec.Encoded> finalSnapshot) {}

    /** Takes the newest windows first, since people are looking at them. */
    Refit(
            Poll source,
            long paneNow,
            RuleRecords records,
            PrecedenceCounts precedence,
            InversionCounts inversions,
            KeptSums kept) {
        PollState state = source.state();
        Windows windows = state.windows();
        Life life = state.life();
        this.poll = source.name();
        this.rules = source.rules();
        this.generation = life.generation();
        this.revision = state.revision();
        this.paneNow = paneNow;
        this.closing = life.phase() == Life.Phase.CLOSED ? OptionalLong.of(life.closingId()) : OptionalLong.empty();
        this.finalSnapshot = life.finalIsDue() ? Optional.of(records.finalSnapshot(poll)) : Optional.empty();
        // A growing poll's result has all its ballots. A sliding window ahead of the clock would hide the current one.
        long lastPane = life.isClosed() && windows.isGrowing() ? Long.MAX_VALUE : paneNow;
        NavigableSet<Long> due = new TreeSet<>(state.history().due(lastPane));
        if (closing.isPresent()) {
            due.addAll(precedence.newestPanes(poll, state.firstKeptPane(), lastPane, 1));
            state.history().newestPublished().ifPresent(due::add);
        }
        WindowReader reader = new WindowReader(
                source,
                kept.of(source),
                precedence,
                inversions,
                centre -> marks.computeIfAbsent(centre, InversionCounts::mark));
        for (long window : due.descendingSet()) {
            // A refit takes at least two windows, so that a newest window that always changes cannot starve the rest.
            if (inputs.size() == MOST_WINDOWS || (inputs.size() >= 2 && reader.bytes() > MOST_BYTES)) {
                break;
            }
            inputs.put(window, reader.read(window));
        }
        if (!inputs.isEmpty()) {
            kept.keep(source, reader.handOver(inputs.lastKey()));
        }
        panes = List.copyOf(reader.panes());
        bytes = reader.bytes();
        partial = inputs.size() < due.size();
    }

    String poll() {
        return poll;
    }

    /** False if the poll has been deleted and begun again under the same name since its counts were read. */
    boolean isOf(Poll now) {
        return now.life().generation() == generation;
    }

    boolean hasWork() {
        return !inputs.isEmpty() || closing.isPresent() || finalSnapshot.isPresent();
    }

    /** The poll's revision when its counts were read. */
    long revision() {
        return revision;
    }

    /** Whether there were more changed windows than one refit takes. */
    boolean isPartial() {
        return partial;
    }

    /** The size of the counts that were copied from the stores. */
    long bytes() {
        return bytes;
    }

    Results run(SnapshotCodec.Writer writer) {
        Snapshots snapshots = new Snapshots(rules.settings());
        NavigableMap<Long, Optional<SnapshotCodec.Encoded>> windows = new TreeMap<>();
        ModelSnapshot newest = null;
        for (Map.Entry<Long, WindowReader.Input> input : inputs.entrySet()) {
            List<Counts> counts = input.getValue().counts().get();
            if (counts.isEmpty()) {
                windows.put(input.getKey(), Optional.empty());
                continue;
            }
            newest = snapshots.of(poll, input.getKey(), counts, input.getValue().recent());
            newest.setTitle(rules.definition().title());
            windows.put(input.getKey(), Optional.of(writer.write(newest)));
            marks.clear();
        }
        return new Results(
                windows,
                closing.isEmpty()
                        ? Optional.empty()
                        : Optional.of(finish(newest == null ? snapshots.empty(poll, paneNow) : newest)),
                finalSnapshot.map(json -> writer.write(SnapshotJson.read(json.getBytes(UTF_8)))));
    }

    private Command finish(ModelSnapshot snapshot) {
        snapshot.setTitle(rules.definition().title());
        snapshot.setFinal$(true);
        String json = new String(SnapshotCodec.Writer.JSON.write(snapshot).value(), UTF_8);
        return new Command(Command.Kind.FINISH, poll, closing.orElseThrow(), 0, 0, Command.NEVER, json);
    }

    /** Stores the inversions that the run had to count, for the panes that have not been deleted meanwhile. */
    void saveInversions(PollState state, PrecedenceCounts precedence, InversionCounts inversions) {
        for (StoredPane pane : panes) {
            pane.newRow()
                    .filter(row -> pane.index() >= state.firstKeptPane() && precedence.hasPane(poll, pane.index()))
                    .ifPresent(row -> inversions.put(poll, pane.index(), row));
        }
    }
}
