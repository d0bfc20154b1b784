package io.rankstream.streams.internal.refit;

import io.rankstream.estimator.Counts;
import io.rankstream.estimator.internal.evidence.EvidenceDifference;
import io.rankstream.streams.internal.polls.Poll;
import io.rankstream.streams.internal.snapshots.Pane;
import io.rankstream.streams.internal.state.InversionCounts;
import io.rankstream.streams.internal.state.PollState;
import io.rankstream.streams.internal.state.PrecedenceCounts;
import io.rankstream.streams.internal.windows.Windows;
import io.rankstream.streams.internal.windows.Windows.Level;
import io.rankstream.streams.internal.windows.Windows.Range;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;

/** Finds, on the stream thread, what one refit of a poll reads: in the sums that were kept, or else in the stores. */
final class WindowReader {
    private final String poll;
    private final PollState state;
    private final Windows windows;
    private final PrecedenceCounts precedence;
    private final InversionCounts inversions;
    private final Map<List<Range>, RunningSum> kept;
    private final Map<List<Range>, RunningSum> sums = new LinkedHashMap<>();
    private final Map<Long, StoredPane> panes = new HashMap<>();
    private final Map<Range, PrecedenceCounts.Contents> contents = new HashMap<>();
    private final Map<Range, List<byte[]>> runs = new HashMap<>();
    private final Function<List<String>, UUID> marks;
    private long bytes;

    /**
     * What one window's snapshot is made from, on any thread. Windows must be read oldest first.
     *
     * @param counts gives parts that add up to the window, or none if all its ballots have been withdrawn or replaced
     */
    record Input(Supplier<List<Counts>> counts, List<? extends Pane> recent) {}

    WindowReader(
            Poll source,
            Map<List<Range>, RunningSum> kept,
            PrecedenceCounts precedence,
            InversionCounts inversions,
            Function<List<String>, UUID> marks) {
        this.poll = source.name();
        this.state = source.state();
        this.windows = state.windows();
        this.kept = kept;
        this.precedence = precedence;
        this.inversions = inversions;
        this.marks = marks;
    }

    /** Windows must be asked for newest first. */
    Input read(long window) {
        // A sliding window ends at a pane that has ballots, and this pane's ballots may all have been replaced.
        if (!windows.isGrowing() && !precedence.hasPane(poll, window)) {
            return new Input(List::of, List.of());
        }
        long first = Math.max(state.firstKeptPane(), windows.firstPaneRead(window));
        List<Long> recent = precedence.newestPanes(poll, first, window, Windows.SUMMARY_PANES);
        Supplier<List<Counts>> counts;
        if (!windows.isGrowing()) {
            counts = sliding(window);
        } else if (first == Long.MIN_VALUE && recent.size() == 1) {
            // No pane has been deleted, so this pane is the whole window and the total need not be read. The fit
            // decodes the pane anyway, so stored inversions would save nothing.
            long index = recent.get(0);
            RunningSum sum = sum(List.of(new Range(Level.PANE, index, index)), index);
            Pane only = Pane.of(index, () -> sum.through(index));
            return new Input(() -> List.of(only.counts()), List.of(only));
        } else {
            counts = growing(window);
        }
        return new Input(counts, recent.stream().map(this::pane).toList());
    }

    /** The size of the counts that have been copied from the stores. */
    long bytes() {
        return bytes;
    }

    Collection<StoredPane> panes() {
        return panes.values();
    }

    /** Readies the sums for the fit, once every window has been asked for. The newest window's sum comes first. */
    Map<List<Range>, RunningSum> handOver(long newestWindow) {
        sums.forEach((parts, sum) -> sum.handOver(newestWindow, storedBytes(parts)));
        return sums;
    }

    /**
     * A growing window is the poll's total up to a pane. A kept sum can often stop at that pane. The stored total has
     * the later panes too, which must then be subtracted.
     */
    private Supplier<List<Counts>> growing(long window) {
        List<Range> total = existing(windows.cover(window));
        if (total.isEmpty()) {
            return List::of;
        }
        RunningSum known = sums.getOrDefault(total, kept.get(total));
        if (known == null || !known.canEndAt(window)) {
            List<byte[]> later = runs(existing(List.of(new Range(Level.PANE, window + 1, Long.MAX_VALUE))));
            if (known != null || !later.isEmpty()) {
                List<byte[]> all = runs(total);
                return () -> {
                    Counts rest = Counts.fromBytes(EvidenceDifference.of(all, later));
                    return rest.ballots() == 0 ? List.of() : List.of(rest);
                };
            }
        }
        RunningSum sum = sum(total, window);
        return () -> List.of(sum.through(window));
    }

    /** The newest window is read as one sum if it is large enough to keep. Otherwise windows share their parts. */
    private Supplier<List<Counts>> sliding(long window) {
        List<Range> parts = existing(windows.cover(window));
        List<RunningSum> found = sums.isEmpty() && storedBytes(parts) >= KeptSums.FEWEST_BYTES
                ? List.of(sum(parts, window))
                : parts.stream().map(part -> sum(List.of(part), window)).toList();
        return () -> found.stream().map(sum -> sum.through(window)).toList();
    }

    private StoredPane pane(long index) {
        Range pane = new Range(Level.PANE, index, index);
        return panes.computeIfAbsent(
                index,
                key -> new StoredPane(
                        index,
                        contents(pane).revision(),
                        sum(List.of(pane), index),
                        inversions.get(poll, index),
                        marks));
    }

    private RunningSum sum(List<Range> parts, long lastPane) {
        return sums.computeIfAbsent(
                parts, key -> kept.containsKey(parts) ? kept.get(parts) : new RunningSum(runs(parts), lastPane));
    }

    /** The single panes and blocks that the stores have in some ranges. */
    private List<Range> existing(List<Range> ranges) {
        return ranges.stream()
                .flatMap(range -> precedence.oldest(poll, range, Integer.MAX_VALUE).stream()
                        .map(index -> new Range(range.level(), index, index)))
                .toList();
    }

    private long storedBytes(List<Range> parts) {
        return parts.stream().mapToLong(part -> contents(part).bytes()).sum();
    }

    private PrecedenceCounts.Contents contents(Range part) {
        return contents.computeIfAbsent(part, key -> precedence.contents(poll, part.level(), part.first()));
    }

    private List<byte[]> runs(List<Range> parts) {
        List<byte[]> all = new ArrayList<>();
        for (Range part : parts) {
            all.addAll(runs.computeIfAbsent(part, key -> {
                bytes += contents(part).bytes();
                return precedence.runs(poll, part.level(), part.first(), contents(part));
            }));
        }
        return all;
    }
}
