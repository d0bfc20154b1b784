package io.rankstream.streams.internal.http.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.snapshots.IncompleteWindows;
import io.rankstream.streams.internal.snapshots.PublishedSnapshot;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import io.rankstream.streams.internal.text.Json;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;

/**
 * What the snapshot topic holds now, for look-up: a summary of each poll on the heap, and every window on disk.
 * Thread-safe.
 *
 * <p>A key on disk is {@code view (1) | length of the poll's name (4) | name | window's end (8)}, with the end's sign
 * bit flipped so that a poll's windows sort by time.
 */
public final class Catalogue implements AutoCloseable {
    private static final int LEADERS = 20;

    /** The two forms in which each window is kept. */
    public enum View {
        SNAPSHOT('s'),
        /** The top of the centre and little else, so that a poll's whole history is cheap to draw. */
        TREND('t');

        private final byte tag;

        View(char tag) {
            this.tag = (byte) tag;
        }
    }

    private final Map<String, PollSummary> polls = new ConcurrentSkipListMap<>();
    private final Map<String, IncompleteWindows> incomplete = new ConcurrentHashMap<>();

    /** How each defined poll is listed while it has no snapshot. */
    private final Map<String, PollSummary> defined = new HashMap<>();

    private final ScratchTable table;
    private volatile Optional<Instant> lastPublished = Optional.empty();
    private volatile boolean current;

    /** Starts empty, whatever an earlier run left in the folder. */
    public Catalogue(Path folder) {
        table = ScratchTable.open(folder);
    }

    /**
     * Notes a poll's definition, as the summary to list until it has a snapshot. The summary is empty for a deleted
     * poll.
     */
    public synchronized void define(String poll, Optional<PollSummary> unvoted) {
        defined.compute(poll, (name, old) -> unvoted.orElse(null));
        if (summary(poll).flatMap(PollSummary::newest).isEmpty()) {
            polls.compute(poll, (name, old) -> unvoted.orElse(null));
        } else {
            // The results of a deleted poll stay as hidden as they were, until their tombstones come.
            unvoted.ifPresent(now -> polls.computeIfPresent(poll, (name, old) -> old.hiding(now.isHidden())));
        }
    }

    public synchronized void accept(PublishedSnapshot published) {
        SnapshotKey key = published.key();
        ModelSnapshot snapshot = published.snapshot();
        if (snapshot == null) {
            remove(key);
            return;
        }
        published.incomplete().ifPresent(span -> incomplete.put(key.poll(), span));
        Instant at = published.publishedAt();
        table.put(key(View.SNAPSHOT, key), StoredJson.encode(at, SnapshotJson.write(snapshot)));
        table.put(key(View.TREND, key), StoredJson.encode(at, trendPoint(key, snapshot)));
        boolean hides = Optional.ofNullable(defined.get(key.poll()))
                .filter(PollSummary::isHidden)
                .isPresent();
        polls.merge(key.poll(), PollSummary.of(key, at, snapshot).hiding(hides), PollSummary::newer);
        lastPublished = lastPublished.filter(at::isBefore).or(() -> Optional.of(at));
    }

    /** Notes that the catalogue has been given every record that the topic held at the start. */
    public void caughtUp() {
        current = true;
    }

    public boolean isCurrent() {
        return current;
    }

    public Optional<Instant> lastPublished() {
        return lastPublished;
    }

    public int size() {
        return polls.size();
    }

    /** The polls, in the order of their names. */
    public Stream<PollSummary> polls() {
        return polls.values().stream();
    }

    public Optional<PollSummary> summary(String poll) {
        return Optional.ofNullable(polls.get(poll));
    }

    public boolean isHidden(String poll) {
        return summary(poll).filter(PollSummary::isHidden).isPresent();
    }

    /** The keys of a poll's snapshots, oldest first. */
    public List<SnapshotKey> windows(String poll) {
        return table.keys(key(View.TREND, poll, Long.MIN_VALUE), key(View.TREND, poll, Long.MAX_VALUE)).stream()
                .map(key -> ByteBuffer.wrap(key).getLong(key.length - Long.BYTES) ^ Long.MIN_VALUE)
                .map(end -> new SnapshotKey(poll, Instant.ofEpochMilli(end)))
                .toList();
    }

    public Optional<StoredJson> get(View view, SnapshotKey key) {
        IncompleteWindows span = incomplete.get(key.poll());
        Optional<StoredJson> stored = table.get(key(view, key)).map(StoredJson::new);
        return view == View.SNAPSHOT && span != null && span.includes(key) ? stored.map(Catalogue::labelled) : stored;
    }

    @Override
    public void close() {
        table.close();
    }

    private void remove(SnapshotKey key) {
        table.delete(key(View.TREND, key));
        if (summary(key.poll()).flatMap(PollSummary::newest).filter(key::equals).isPresent()) {
            List<SnapshotKey> rest = windows(key.poll());
            if (rest.isEmpty()) {
                polls.compute(key.poll(), (poll, old) -> defined.get(poll));
                incomplete.remove(key.poll());
            } else {
                polls.put(key.poll(), summarise(rest.get(rest.size() - 1)).hiding(isHidden(key.poll())));
            }
        }
        table.delete(key(View.SNAPSHOT, key));
    }

    private PollSummary summarise(SnapshotKey key) {
        StoredJson stored = get(View.SNAPSHOT, key).orElseThrow();
        return PollSummary.of(key, stored.publishedAt(), stored.snapshot());
    }

    private static StoredJson labelled(StoredJson stored) {
        return new StoredJson(StoredJson.encode(
                stored.publishedAt(), SnapshotJson.write(IncompleteWindows.label(stored.snapshot()))));
    }

    private static String trendPoint(SnapshotKey key, ModelSnapshot snapshot) {
        return Json.text(json -> {
            json.writeStartObject();
            json.writeStringField("windowEnd", key.windowEnd().toString());
            json.writeNumberField("ballots", snapshot.getBallots());
            json.writeArrayFieldStart("leaders");
            for (String item : snapshot.getCentre().stream().limit(LEADERS).toList()) {
                json.writeString(item);
            }
            json.writeEndArray();
            json.writeStringField(
                    "driftSince",
                    snapshot.getDrift() == null ? null : snapshot.getDrift().getSince());
            json.writeNumberField(
                    "driftSize",
                    snapshot.getDrift() == null ? 0 : snapshot.getDrift().getSize());
            json.writeEndObject();
        });
    }

    private static byte[] key(View view, SnapshotKey key) {
        return key(view, key.poll(), key.windowEnd().toEpochMilli());
    }

    private static byte[] key(View view, String poll, long windowEnd) {
        byte[] name = poll.getBytes(UTF_8);
        return ByteBuffer.allocate(1 + Integer.BYTES + name.length + Long.BYTES)
                .put(view.tag)
                .putInt(name.length)
                .put(name)
                .putLong(windowEnd ^ Long.MIN_VALUE)
                .array();
    }
}
