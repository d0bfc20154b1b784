package io.rankstream.streams.internal.refit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.estimator.Counts;
import io.rankstream.estimator.internal.evidence.EvidenceDifference;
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
import io.rankstream.streams.internal.state.StoredCounts;
import io.rankstream.streams.internal.windows.Windows;
import io.rankstream.streams.internal.windows.Windows.Level;
import io.rankstream.streams.internal.windows.Windows.Range;
import java.util.ArrayList;
import java.util.HashMap;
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
 * The refit of some of one poll's changed windows. It copies their bytes out of the stores on the stream thread, and can
 * then be run on any other, since it touches no store until {@link #saveInversions}.
 */
final class Refit {
    private static final int MOST_WINDOWS = 64;
    private static final long MOST_BYTES = 8 << 20;

    private final String poll;
    private final Rules rules;
    private final long generation;
    private final long paneNow;

    /** The id of the closing that waits for this fit, if one does. */
    private final OptionalLong closing;

    /** The JSON of a final snapshot that is to be published. */
    private final Optional<String> finalSnapshot;

    private final long revision;
    private final NavigableMap<Long, Input> inputs = new TreeMap<>();
    private final Map<Range, StoredPane> sums = new HashMap<>();
    private final IdentityHashMap<List<String>, UUID> marks = new IdentityHashMap<>();
    private final boolean partial;
    private long bytes;

    /** The window's counts are the sum of the parts, less the later panes that a growing window's total holds. */
    private record Input(List<StoredPane> parts, List<StoredPane> later, List<StoredPane> recent) {
        /** Empty if all the window's ballots have been withdrawn or replaced. */
        List<Counts> counts() {
            if (later.isEmpty()) {
                return parts.stream().map(StoredPane::counts).toList();
            }
            Counts rest = Counts.fromBytes(EvidenceDifference.of(runs(parts), runs(later)));
            return rest.ballots() == 0 ? List.of() : List.of(rest);
        }

        private static List<byte[]> runs(List<StoredPane> sums) {
            return sums.stream().flatMap(sum -> sum.runs().stream()).toList();
        }
    }

    /**
     * What a run gives.
     *
     * @param windows each window's snapshot, or nothing for one that has no ballots left
     * @param finish the command that proposes a closed poll's final snapshot
     * @param finalSnapshot the one that has been settled on
     */
    record Results(
            NavigableMap<Long, Optional<SnapshotCodec.Encoded>> windows,
            Optional<Command> finish,
            Optional<SnapshotCodec.Encoded> finalSnapshot) {}

    /** Takes the newest windows first: those are the ones that people are looking at. */
    Refit(Poll source, long paneNow, RuleRecords records, PrecedenceCounts precedence, InversionCounts inversions) {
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
        for (long window : due.descendingSet()) {
            // Two at the least, so that a newest window that always changes cannot starve the rest.
            if (inputs.size() == MOST_WINDOWS || (inputs.size() >= 2 && bytes > MOST_BYTES)) {
                break;
            }
            Input input = new Input(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
            inputs.put(window, input);
            // A sliding window ends at a pane that has ballots, and this one's may have been replaced by earlier ones.
            if (!windows.isGrowing() && !precedence.hasPane(poll, window)) {
                continue;
            }
            for (Range range : windows.cover(window)) {
                for (long index : precedence.oldest(poll, range, Integer.MAX_VALUE)) {
                    input.parts().add(load(range.level(), index, precedence, inversions));
                }
            }
            if (windows.isGrowing()) {
                for (long pane :
                        precedence.oldest(poll, new Range(Level.PANE, window + 1, Long.MAX_VALUE), Integer.MAX_VALUE)) {
                    input.later().add(load(Level.PANE, pane, precedence, inversions));
                }
            }
            long first = Math.max(state.firstKeptPane(), windows.firstPaneRead(window));
            for (long pane : precedence.newestPanes(poll, first, window, Windows.SUMMARY_PANES)) {
                input.recent().add(load(Level.PANE, pane, precedence, inversions));
            }
        }
        partial = inputs.size() < due.size();
    }

    String poll() {
        return poll;
    }

    /** Whether it is still of the poll that has this name, which may have been deleted and begun again meanwhile. */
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

    /** How much it holds. */
    long bytes() {
        return bytes;
    }

    Results run(SnapshotCodec.Writer writer) {
        Snapshots snapshots = new Snapshots(rules.settings());
        NavigableMap<Long, Optional<SnapshotCodec.Encoded>> windows = new TreeMap<>();
        ModelSnapshot newest = null;
        for (Map.Entry<Long, Input> input : inputs.entrySet()) {
            List<Counts> counts = input.getValue().counts();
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
        for (StoredPane pane : sums.values()) {
            pane.newRow()
                    .filter(row -> pane.index() >= state.firstKeptPane() && precedence.hasPane(poll, pane.index()))
                    .ifPresent(row -> inversions.put(poll, pane.index(), row));
        }
    }

    private StoredPane load(Level level, long index, PrecedenceCounts precedence, InversionCounts inversions) {
        return sums.computeIfAbsent(new Range(level, index, index), key -> {
            StoredCounts stored = precedence.get(poll, level, index);
            bytes += stored.size();
            return new StoredPane(
                    index,
                    stored,
                    level == Level.PANE ? inversions.get(poll, index) : null,
                    centre -> marks.computeIfAbsent(centre, InversionCounts::mark));
        });
    }
}
