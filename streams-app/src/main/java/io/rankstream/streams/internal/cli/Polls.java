package io.rankstream.streams.internal.cli;

import io.rankstream.estimator.Counts;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotSeries;
import io.rankstream.streams.internal.snapshots.Snapshots;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The polls that {@code fit} has read, in the order that they first came, each counted whole or by pane. */
final class Polls {
    /** Polls fitted side by side before their snapshots are given out. */
    private static final int BATCH = 4 * Runtime.getRuntime().availableProcessors();

    private final Settings settings;
    private final Set<String> unseen;
    private @Nullable Settings unseenSettings;
    private final boolean windowed;
    private final long paneNow;
    private final Map<String, Counts> whole = new LinkedHashMap<>();
    private final Map<String, SnapshotSeries> series = new LinkedHashMap<>();
    private long ballotsAhead;

    /** In the {@code unseen} polls, which are known by their first ballots, omitted items are unseen. */
    Polls(Settings settings, Set<String> unseen) {
        this.unseen = unseen;
        this.settings = settings;
        this.windowed = settings.get(Setting.WINDOW_SIZE).isPresent() || settings.isSet(Setting.WINDOW_ADVANCE);
        this.paneNow = settings.windows().paneAt(System.currentTimeMillis());
    }

    /** If so, every event must have a time. */
    boolean isWindowed() {
        return windowed;
    }

    void accept(Event event) {
        if (windowed) {
            Instant time = Objects.requireNonNull(event.timestamp());
            series.computeIfAbsent(event.poll(), poll -> new SnapshotSeries(poll, settingsOf(poll)))
                    .accept(event.ballot(), time);
            if (settings.windows().paneAt(time.toEpochMilli()) > paneNow
                    && !event.ballot().isBlank()) {
                ballotsAhead += event.ballot().weight();
            }
        } else {
            whole.computeIfAbsent(
                            event.poll(),
                            poll -> new Counts(settingsOf(poll).estimator().needs()))
                    .accept(event.ballot());
        }
    }

    int size() {
        return whole.size() + series.size();
    }

    /** The ballots in panes that the clock has yet to reach. */
    long ballotsAhead() {
        return ballotsAhead;
    }

    long snapshotCount() {
        return whole.size()
                + series.values().stream()
                        .mapToLong(SnapshotSeries::windowCount)
                        .sum();
    }

    /**
     * Gives {@code each} every snapshot, a poll's oldest first, and then gives {@code newest} that poll's last window that
     * has begun, or its first if none has.
     */
    void fit(Consumer<ModelSnapshot> each, Consumer<ModelSnapshot> newest) {
        Snapshots usual = new Snapshots(settings);
        Snapshots sideBySide = unseenSettings == null ? usual : new Snapshots(unseenSettings);
        List<Map.Entry<String, Counts>> polls = List.copyOf(whole.entrySet());
        for (int from = 0; from < polls.size(); from += BATCH) {
            polls.subList(from, Math.min(from + BATCH, polls.size())).parallelStream()
                    .map(poll -> naming(
                            poll.getKey(),
                            () -> (unseen.contains(poll.getKey()) ? sideBySide : usual)
                                    .of(poll.getKey(), poll.getValue())))
                    .toList()
                    .forEach(each.andThen(newest));
        }
        series.forEach((poll, windows) -> newest.accept(naming(poll, () -> {
            Instant endNow = settings.windows().windowEnd(paneNow);
            ModelSnapshot[] last = new ModelSnapshot[1];
            windows.forEach(each.andThen(snapshot -> {
                if (last[0] == null || !Instant.parse(snapshot.getWindowEnd()).isAfter(endNow)) {
                    last[0] = snapshot;
                }
            }));
            return last[0];
        })));
    }

    private Settings settingsOf(String poll) {
        if (!unseen.contains(poll)) {
            return settings;
        }
        if (unseenSettings == null) {
            unseenSettings = settings.with(Setting.OMITTED.key(), "unseen");
        }
        return unseenSettings;
    }

    /** The estimator refuses counts that do not go with the settings, or that pass a limit. */
    private static ModelSnapshot naming(String poll, Supplier<ModelSnapshot> fit) {
        try {
            return fit.get();
        } catch (IllegalArgumentException e) {
            throw new UserException("poll '" + poll + "': " + e.getMessage(), e);
        }
    }
}
