package io.rankstream.streams.internal.state;

import io.rankstream.streams.internal.bytes.ByteReader;
import io.rankstream.streams.internal.bytes.ByteWriter;
import io.rankstream.streams.internal.snapshots.IncompleteWindows;
import io.rankstream.streams.internal.windows.Windows;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Which of a poll's windows are on the snapshot topic, and which have changed since they were last fitted. A window
 * whose last pane has yet to begin stays marked as changed until it does, and is not published before.
 */
public final class History {
    private final Windows windows;
    private final NavigableSet<Long> published = new TreeSet<>();

    /** For each changed window, the poll's revision when it last changed. */
    private final NavigableMap<Long, Long> changed = new TreeMap<>();

    // The first and last of the published windows that may lack ballots. There is none if the first is the greater.
    private long firstIncomplete = Long.MAX_VALUE;
    private long lastIncomplete = Long.MIN_VALUE;

    History(Windows windows) {
        this.windows = windows;
    }

    /** The changed windows, oldest first. */
    public NavigableSet<Long> changed() {
        return changed.navigableKeySet();
    }

    /** The changed windows that may be published while the clock is in this pane, newest first. */
    public List<Long> due(long paneNow) {
        return changed.descendingKeySet().stream()
                .filter(window -> window <= paneNow || published.contains(window))
                .toList();
    }

    /** The published windows that a ballot came too late to revise, if there are any. */
    public Optional<IncompleteWindows> incomplete() {
        return published.isEmpty() || lastIncomplete < Math.max(firstIncomplete, published.first())
                ? Optional.empty()
                : Optional.of(
                        new IncompleteWindows(windows.windowEnd(firstIncomplete), windows.windowEnd(lastIncomplete)));
    }

    /** Marks the windows whose snapshots depend on a pane, of the {@code length} newest that have begun. */
    void paneChanged(long pane, long revision, long paneNow, int length) {
        NavigableSet<Long> known = new TreeSet<>(published);
        known.addAll(changed.keySet());
        known.add(pane);
        for (long window : known.tailSet(pane, true)) {
            if (windows.firstPaneRead(window) > pane) {
                break;
            }
            changed.put(window, revision);
        }
        NavigableSet<Long> begun = known.headSet(paneNow, true);
        if (windows.isGrowing() && !begun.isEmpty()) {
            // A growing window that was never published has been overtaken, and a backlog is spared a fit of each.
            Set<Long> overtaken = new HashSet<>(begun.headSet(begun.last()));
            overtaken.removeAll(published);
            overtaken.forEach(changed::remove);
            begun.removeAll(overtaken);
        }
        // A window that would leave the history as soon as it was published is not fitted at all.
        for (int extra = begun.size() - length; extra > 0; extra--) {
            changed.remove(begun.pollFirst());
        }
    }

    /** Gives up revising the growing windows before this one, whose later panes are no longer all kept apart. */
    void freezeBefore(long firstRevisable) {
        Set<Long> frozen = changed.headMap(firstRevisable).keySet();
        frozen.stream().filter(published::contains).forEach(this::noteIncomplete);
        frozen.clear();
    }

    /** Marks every published window that can still be revised. */
    void recipeChanged(long revision, long firstRevisable) {
        published.tailSet(firstRevisable).forEach(window -> changed.put(window, revision));
    }

    /**
     * Notes a snapshot made at {@code revision}. The window stays marked if it has changed again since. A window that
     * lost its mark during the fit, by being overtaken, may have changed too, and is marked again.
     */
    void published(long window, long revision) {
        published.add(window);
        Long mark = changed.get(window);
        if (mark == null && windows.isGrowing()) {
            changed.put(window, revision);
        } else if (mark != null && mark <= revision) {
            changed.remove(window);
        }
    }

    /** Notes that a window had no ballots left at {@code revision}, and says whether it had been published. */
    public boolean emptied(long window, long revision) {
        if (changed.getOrDefault(window, Long.MAX_VALUE) <= revision) {
            changed.remove(window);
        }
        return published.remove(window);
    }

    /** Forgets this window and all later ones, and gives those that had been published. */
    public List<Long> dropFrom(long first) {
        List<Long> dropped = List.copyOf(published.tailSet(first));
        published.tailSet(first).clear();
        changed.tailMap(first).clear();
        return dropped;
    }

    public Optional<Long> newestPublished() {
        return Optional.ofNullable(published.floor(Long.MAX_VALUE));
    }

    /** Forgets all but the {@code length} newest published windows, and returns the forgotten windows. */
    public List<Long> trim(int length) {
        List<Long> dropped = new ArrayList<>();
        while (published.size() > length) {
            dropped.add(published.pollFirst());
        }
        dropped.forEach(changed::remove);
        return dropped;
    }

    void writeTo(ByteWriter out) {
        out.writeLong(published.size());
        long previous = 0;
        for (long window : published) {
            out.writeLong(window - previous);
            previous = window;
        }
        out.writeLong(changed.size());
        changed.forEach((window, revision) -> out.writeLong(window).writeLong(revision));
        out.writeLong(firstIncomplete).writeLong(lastIncomplete);
    }

    void readFrom(ByteReader in, int version, long firstRevisable) {
        long window = 0;
        for (int count = in.readLength(); count > 0; count--) {
            window += in.readLong();
            published.add(window);
        }
        for (int count = in.readLength(); count > 0; count--) {
            changed.put(in.readLong(), in.readLong());
        }
        if (version > 1) {
            firstIncomplete = in.readLong();
            lastIncomplete = in.readLong();
        } else if (windows.isGrowing()) {
            // Version 1 revised no past growing window.
            published.headSet(firstRevisable).forEach(this::noteIncomplete);
        }
    }

    private void noteIncomplete(long window) {
        firstIncomplete = Math.min(firstIncomplete, window);
        lastIncomplete = Math.max(lastIncomplete, window);
    }
}
