package io.rankstream.streams.integration;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Compares what the service has published with what its clients were told. It knows only the acknowledgements, the
 * answers to closings and deletions, and the records of the snapshot topic. Thread-safe.
 */
final class Checker {
    private final Map<String, Tally> open = new TreeMap<>();
    /** By poll and then by key, the snapshots that no tombstone has removed. */
    private final Map<String, Map<String, ModelSnapshot>> published = new HashMap<>();
    /** For each closed poll, the final snapshot that the request to close it was given. */
    private final Map<String, ModelSnapshot> results = new TreeMap<>();
    /** For each deleted poll, how many ballots were sent with no clear answer. These may arrive after the deletion. */
    private final Map<String, Long> deleted = new TreeMap<>();
    /** For each name, how many of the deletions that were asked for have yet to remove a final snapshot. */
    private final Map<String, Integer> deletionsAsked = new HashMap<>();

    private final List<String> violations = new ArrayList<>();
    private final AtomicLong acknowledged = new AtomicLong();
    private int closings;
    private int deletions;

    /** Begins a poll, or begins a deleted poll's name again. */
    synchronized Tally begin(String poll, Map<String, String> rules) {
        deleted.remove(poll);
        open.put(poll, new Tally(poll, rules));
        return open.get(poll);
    }

    void acknowledge(Tally tally, Event event) {
        tally.acknowledge(event);
        acknowledged.incrementAndGet();
    }

    /** The result must hold the acknowledged ballots, and may hold any of those that are {@code inDoubt}. */
    void closed(Tally tally, ModelSnapshot result, List<Event> inDoubt) {
        Map<String, String> found = tally.published(List.of(result));
        boolean exact = IntStream.range(0, 1 << inDoubt.size())
                .mapToObj(subset -> IntStream.range(0, inDoubt.size())
                        .filter(each -> (subset >> each & 1) == 1)
                        .mapToObj(inDoubt::get)
                        .toList())
                .anyMatch(counted -> tally.expected(counted).equals(found));
        synchronized (this) {
            if (!exact) {
                violations.add(difference("the closed poll " + tally.poll, found, tally.expected(List.of())));
            }
            open.remove(tally.poll);
            results.put(tally.poll, result);
            closings++;
        }
    }

    /** Must be called before the request is sent. */
    synchronized void deleting(String poll, long ballotsAstray) {
        open.remove(poll);
        deletionsAsked.merge(poll, results.remove(poll) == null ? 0 : 1, Integer::sum);
        deleted.put(poll, ballotsAstray);
        deletions++;
    }

    /** Takes the next committed record of the snapshot topic. A null snapshot is a tombstone. */
    synchronized void read(String key, ModelSnapshot snapshot) {
        String poll = key.substring(0, key.lastIndexOf('@'));
        Map<String, ModelSnapshot> snapshots = published.computeIfAbsent(poll, name -> new HashMap<>());
        ModelSnapshot last = newest(poll);
        ModelSnapshot before = snapshot == null ? snapshots.remove(key) : snapshots.put(key, snapshot);
        if (last == null || !last.getFinal$() || last.equals(newest(poll))) {
            return;
        }
        boolean wasDeleted = snapshot == null && before == last && deletionsAsked.merge(poll, -1, Integer::sum) >= 0;
        if (!wasDeleted && deleted.getOrDefault(poll, 0L) == 0) {
            violations.add("the final snapshot of " + poll + " changed from " + last + " to " + snapshot);
        }
    }

    /** What has gone wrong for good. */
    synchronized List<String> violations() {
        return List.copyOf(violations);
    }

    /** How the snapshot topic differs now from what it must come to, among the polls that are chosen. */
    synchronized List<String> differences(Predicate<String> chosen) {
        List<String> differences = new ArrayList<>();
        open.values().stream().filter(tally -> chosen.test(tally.poll)).forEach(tally -> {
            Map<String, String> found = tally.published(snapshots(tally.poll));
            Map<String, String> expected = tally.expected(List.of());
            if (!found.equals(expected)) {
                differences.add(difference(tally.poll, found, expected));
            }
        });
        results.forEach((poll, result) -> {
            if (chosen.test(poll) && !result.equals(newest(poll))) {
                differences.add(poll + " closed as " + result + ", but the topic has " + newest(poll));
            }
        });
        deleted.forEach((poll, astray) -> {
            if (chosen.test(poll)
                    && snapshots(poll).stream().anyMatch(left -> astray == 0 || left.getBallots() > astray)) {
                differences.add(poll + " was deleted, but the topic has " + newest(poll));
            }
        });
        published.keySet().stream()
                .filter(poll -> !open.containsKey(poll) && !results.containsKey(poll) && !deleted.containsKey(poll))
                .forEach(poll -> differences.add(poll + " is published, though nobody voted in it"));
        return differences;
    }

    /** The poll's newest snapshot on the topic, or null. */
    synchronized ModelSnapshot newest(String poll) {
        return snapshots(poll).stream()
                .max(Comparator.comparing(snapshot -> Instant.parse(snapshot.getWindowEnd())))
                .orElse(null);
    }

    long acknowledged() {
        return acknowledged.get();
    }

    @Override
    public synchronized String toString() {
        return "%,d ballots acknowledged, %d polls closed, %d deleted".formatted(acknowledged(), closings, deletions);
    }

    private Collection<ModelSnapshot> snapshots(String poll) {
        return published.getOrDefault(poll, Map.of()).values();
    }

    private static String difference(String what, Map<String, String> found, Map<String, String> expected) {
        return "%s has %s ballots, and should have %s:%n%s%n%s"
                .formatted(what, ballots(found), ballots(expected), found, expected);
    }

    private static List<Long> ballots(Map<String, String> snapshots) {
        return snapshots.values().stream()
                .map(json -> SnapshotJson.read(json.getBytes(UTF_8)).getBallots())
                .toList();
    }
}
