package io.rankstream.streams.internal.topology;

import io.rankstream.estimator.Counts;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import io.rankstream.streams.internal.snapshots.Snapshots;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** What each window should come to, by giving every ballot to every window that holds it: no panes and no merging. */
public final class DirectFit {
    private final Settings settings;
    private final long advance;
    private final long size;
    private final Map<String, NavigableSet<Long>> ends = new HashMap<>();
    private final Map<String, Counts> counts = new HashMap<>();

    public DirectFit(Settings settings) {
        this.settings = settings;
        this.advance = settings.get(Setting.WINDOW_ADVANCE).toMillis();
        this.size = settings.get(Setting.WINDOW_SIZE).map(Duration::toMillis).orElse(0L);
    }

    /** The event must have a time. */
    public void accept(Event event) {
        long time = event.timestamp().toEpochMilli();
        long paneEnd = time - Math.floorMod(time, advance) + advance;
        ends.computeIfAbsent(event.poll(), poll -> new TreeSet<>()).add(paneEnd);
        if (size == 0) {
            counts.computeIfAbsent(event.poll(), key -> new Counts()).accept(event.ballot());
        }
        for (long end = paneEnd; end - size <= time; end += advance) {
            counts.computeIfAbsent(key(event.poll(), end), key -> new Counts()).accept(event.ballot());
        }
    }

    /** By key, as {@link #comparable} gives them. For a growing window, only the newest. */
    public NavigableMap<String, String> expected() {
        NavigableMap<String, String> expected = new TreeMap<>();
        ends.forEach((poll, all) -> all.descendingSet().stream()
                .limit(size == 0 ? 1 : settings.get(Setting.SNAPSHOT_HISTORY))
                .forEach(end -> {
                    ModelSnapshot snapshot =
                            new Snapshots(settings).of(poll, counts.get(size == 0 ? poll : key(poll, end)));
                    snapshot.setWindowStart(
                            size == 0 ? null : Instant.ofEpochMilli(end - size).toString());
                    snapshot.setWindowEnd(Instant.ofEpochMilli(end).toString());
                    expected.put(key(poll, end), SnapshotJson.write(snapshot));
                }));
        return expected;
    }

    /** The published snapshots as JSON, less the two fields that are about panes and the windows that are not final. */
    public NavigableMap<String, String> comparable(Map<String, ModelSnapshot> published) {
        Map<String, ModelSnapshot> kept = new HashMap<>();
        published.forEach((key, snapshot) -> kept.merge(
                size == 0 ? snapshot.getPoll() : key,
                snapshot,
                (a, b) -> Instant.parse(a.getWindowEnd()).isAfter(Instant.parse(b.getWindowEnd())) ? a : b));
        NavigableMap<String, String> comparable = new TreeMap<>();
        for (ModelSnapshot snapshot : kept.values()) {
            ModelSnapshot copy = SnapshotJson.read(SnapshotJson.write(snapshot).getBytes(StandardCharsets.UTF_8));
            copy.setPanes(List.of());
            copy.setDrift(null);
            comparable.put(copy.getPoll() + "@" + copy.getWindowEnd(), SnapshotJson.write(copy));
        }
        return comparable;
    }

    private static String key(String poll, long end) {
        return poll + "@" + Instant.ofEpochMilli(end);
    }
}
