package io.rankstream.streams.integration;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.estimator.Counts;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.settings.Identity;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import io.rankstream.streams.internal.snapshots.Snapshots;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/**
 * One poll's acknowledged ballots, and the snapshots that a direct fit of them gives. It applies the rules for ids,
 * voters and windows in its own way, with no ledger, batch or pane. Thread-safe.
 */
final class Tally {
    /** Stands for the end of a growing window, of which only the newest snapshot is compared. */
    static final String NEWEST = "newest";

    final String poll;
    private final Settings settings;
    private final Identity identity;
    private final long size;
    private final long advance;
    private final Map<String, Counts> anonymous = new HashMap<>();
    private final Map<String, Event> labelled = new HashMap<>();
    private final Set<String> windowsWithBallots = new HashSet<>();

    /** {@code rules} are the poll's definition, written as settings. */
    Tally(String poll, Map<String, String> rules) {
        this.poll = poll;
        settings = Settings.of(rules);
        identity = settings.get(Setting.IDENTITY);
        size = settings.get(Setting.WINDOW_SIZE).map(Duration::toMillis).orElse(0L);
        advance = settings.get(Setting.WINDOW_ADVANCE).toMillis();
    }

    /** Two events of one voter or id must differ in time, or else be the same ballot. */
    synchronized void acknowledge(Event event) {
        if (identity == Identity.NONE) {
            count(event, anonymous);
        } else {
            label(event, labelled);
        }
    }

    /** The snapshots by the ends of their windows, if these further events count too. */
    synchronized Map<String, String> expected(List<Event> more) {
        Map<String, Counts> windows = new HashMap<>();
        anonymous.forEach((end, counts) -> windows.put(end, new Counts(counts.kind()).combine(counts)));
        Map<String, Event> all = new HashMap<>(labelled);
        more.forEach(event -> label(event, all));
        all.values().forEach(event -> count(event, windows));
        Map<String, String> snapshots = new TreeMap<>();
        windows.forEach((end, counts) -> {
            if (windowsWithBallots.contains(end)) {
                snapshots.put(end, comparable(new Snapshots(settings).of(poll, counts)));
            }
        });
        return snapshots;
    }

    /** The poll's published snapshots in the form of {@link #expected}. */
    Map<String, String> published(Collection<ModelSnapshot> snapshots) {
        Map<String, String> byEnd = new TreeMap<>();
        snapshots.stream()
                .sorted(Comparator.comparing(snapshot -> Instant.parse(snapshot.getWindowEnd())))
                .forEach(snapshot -> byEnd.put(size == 0 ? NEWEST : snapshot.getWindowEnd(), comparable(snapshot)));
        return byEnd;
    }

    private void label(Event event, Map<String, Event> kept) {
        Comparator<Event> byTime = Comparator.comparing(Event::timestamp, Comparator.nullsFirst(Instant::compareTo));
        if (identity == Identity.ID) {
            kept.merge(event.labels().id(), event, BinaryOperator.minBy(byTime));
        } else {
            kept.merge(event.labels().voter(), event, BinaryOperator.maxBy(byTime));
        }
    }

    private void count(Event event, Map<String, Counts> windows) {
        List<String> ends = new ArrayList<>();
        if (size == 0) {
            ends.add(NEWEST);
        } else {
            long time = event.timestamp().toEpochMilli();
            for (long end = time - time % advance + advance; end - size <= time; end += advance) {
                ends.add(Instant.ofEpochMilli(end).toString());
            }
        }
        windowsWithBallots.add(ends.get(0));
        ends.forEach(end -> windows.computeIfAbsent(
                        end, key -> new Counts(settings.estimator().needs()))
                .accept(event.ballot()));
    }

    /** Leaves out the fields that depend on more than the window's ballots. */
    private static String comparable(ModelSnapshot snapshot) {
        ModelSnapshot copy = SnapshotJson.read(SnapshotJson.write(snapshot).getBytes(UTF_8));
        copy.setPanes(List.of());
        copy.setDrift(null);
        copy.setWindowStart(null);
        copy.setWindowEnd(null);
        copy.setFinal$(false);
        return SnapshotJson.write(copy);
    }
}
