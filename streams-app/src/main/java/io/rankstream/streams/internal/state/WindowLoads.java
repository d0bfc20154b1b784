package io.rankstream.streams.internal.state;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The exact {@link Load} of each window of one poll, so that a ballot is refused only if a window that holds it would
 * pass a limit. It keeps the panes in which each item occurs, which is far less than the items of each window.
 */
final class WindowLoads {
    private final long size;
    private final Map<String, LongArrayList> panesByItem = new HashMap<>();
    private final NavigableMap<Long, Long> placementsByPane = new TreeMap<>();
    /** The loads of the windows that a ballot has touched since the poll was measured. */
    private final NavigableMap<Long, Load> loads = new TreeMap<>();

    /** The windows that refused ballots would have begun, so that a run of refusals measures each window only once. */
    private final Map<Long, Load> prospect = new HashMap<>();

    private long occurrences;

    /** {@code size} is the number of panes in a window. */
    WindowLoads(long size) {
        this.size = size;
    }

    /** Takes in distinct items and their placements, or throws {@code LimitExceededException} and takes nothing. */
    void admit(long pane, Collection<String> items, long placements) {
        NavigableMap<Long, Load> after = new TreeMap<>();
        for (long window : placementsByPane.subMap(pane, pane + size).keySet()) {
            after.put(window, loads.computeIfAbsent(window, this::measure));
        }
        after.computeIfAbsent(pane, window -> prospect.computeIfAbsent(window, this::measure));
        after.replaceAll((window, load) -> load.plus(new Load(0, placements)));
        for (String item : items) {
            windowsLacking(item, pane, after).replaceAll((window, load) -> load.plus(new Load(1, 0)));
        }
        after.values().forEach(Load::check);
        loads.putAll(after);
        record(pane, items, placements);
    }

    /** Takes in what is already stored, before any call to {@link #admit}. */
    void record(long pane, Collection<String> items, long placements) {
        prospect.clear();
        placementsByPane.merge(pane, placements, Load::add);
        for (String item : items) {
            LongArrayList panes = panesByItem.computeIfAbsent(item, name -> new LongArrayList(1));
            int next = countUpTo(panes, pane);
            if (next == 0 || panes.getLong(next - 1) != pane) {
                panes.add(next, pane);
                occurrences++;
            }
        }
    }

    void forgetBefore(long pane) {
        if (placementsByPane.headMap(pane).isEmpty()) {
            return;
        }
        placementsByPane.headMap(pane).clear();
        loads.headMap(pane).clear();
        panesByItem.values().forEach(panes -> panes.removeElements(0, countUpTo(panes, pane - 1)));
        panesByItem.values().removeIf(LongArrayList::isEmpty);
        occurrences =
                panesByItem.values().stream().mapToLong(LongArrayList::size).sum();
        prospect.clear();
    }

    /** The memory that these loads take, in units of what one item takes. */
    long weight() {
        return panesByItem.size() + placementsByPane.size() + occurrences / 16;
    }

    /** The windows, of those that hold {@code pane}, in which the item is new: none of their panes has it yet. */
    private Map<Long, Load> windowsLacking(String item, long pane, NavigableMap<Long, Load> windows) {
        LongArrayList panes = panesByItem.get(item);
        if (panes == null) {
            return windows;
        }
        int next = countUpTo(panes, pane);
        long from = next == 0 ? pane : panes.getLong(next - 1) + size;
        long until = next == panes.size() ? Long.MAX_VALUE : panes.getLong(next);
        return windows.subMap(Math.min(from, until), until);
    }

    private Load measure(long window) {
        long items = panesByItem.values().stream()
                .filter(panes -> countUpTo(panes, window) > countUpTo(panes, window - size))
                .count();
        long placements = placementsByPane.subMap(window - size, false, window, true).values().stream()
                .mapToLong(Long::longValue)
                .reduce(0, Load::add);
        return new Load(items, placements);
    }

    private static int countUpTo(LongArrayList panes, long pane) {
        int at = LongArrays.binarySearch(panes.elements(), 0, panes.size(), pane);
        return at >= 0 ? at + 1 : -at - 1;
    }
}
