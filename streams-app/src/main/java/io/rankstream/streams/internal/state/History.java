package io.rankstream.streams.internal.state;

import io.rankstream.streams.internal.time.Windows;
import io.rankstream.streams.internal.wire.ByteReader;
import io.rankstream.streams.internal.wire.ByteWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** Which of a poll's windows are on the snapshot topic, and which have changed since they were last fitted. */
public final class History {
    private final NavigableSet<Long> published = new TreeSet<>();
    /** For each changed window, the poll's revision when it last changed. */
    private final NavigableMap<Long, Long> changed = new TreeMap<>();

    /** Oldest first. */
    public NavigableSet<Long> changed() {
        return changed.navigableKeySet();
    }

    /** Marks the windows whose snapshots depend on a pane, of the {@code length} newest. */
    void paneChanged(long pane, long revision, Windows windows, int length) {
        NavigableSet<Long> known = new TreeSet<>(published);
        known.addAll(changed.keySet());
        known.add(pane);
        if (windows.isGrowing()) {
            changed.clear();
            changed.put(known.last(), revision);
            return;
        }
        for (long window : known.tailSet(pane, true)) {
            if (windows.firstPaneRead(window) > pane) {
                break;
            }
            changed.put(window, revision);
        }
        // A window that would leave the history as soon as it was published is not fitted at all.
        while (known.size() > length) {
            changed.remove(known.pollFirst());
        }
    }

    /** Marks every published window that can still be fitted, given the first pane that is kept. */
    void recipeChanged(long revision, Windows windows, long firstKeptPane) {
        for (long window : published) {
            boolean canFit = windows.isGrowing()
                    ? changed.isEmpty() && window == published.last()
                    : windows.firstPaneRead(window) >= firstKeptPane;
            if (canFit) {
                changed.put(window, revision);
            }
        }
    }

    /** Notes a snapshot made at {@code revision}. The window stays marked if it has changed again since. */
    public void published(long window, long revision) {
        published.add(window);
        if (changed.getOrDefault(window, Long.MAX_VALUE) <= revision) {
            changed.remove(window);
        }
    }

    /** Forgets all but the {@code length} newest published windows, and gives those forgotten. */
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
    }

    void readFrom(ByteReader in) {
        long window = 0;
        for (int count = in.readLength(); count > 0; count--) {
            window += in.readLong();
            published.add(window);
        }
        for (int count = in.readLength(); count > 0; count--) {
            changed.put(in.readLong(), in.readLong());
        }
    }
}
