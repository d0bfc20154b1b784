package io.rankstream.streams.internal.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.bytes.ByteReader;
import io.rankstream.streams.internal.bytes.ByteWriter;
import io.rankstream.streams.internal.bytes.StoredFormat;
import io.rankstream.streams.internal.state.PieceStore;
import io.rankstream.streams.internal.state.PollState;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The {@code ledger} store: the ballot that counts for each id or voter. A poll goes by its generation here, so a
 * deleted poll's entries are out of use at once, and are removed a few at a time.
 *
 * <pre>
 * entry's key:     'e' | generation, 8 | label's length, 2 | label, UTF-8 | the piece's number, 4
 * entry:           version, 1 byte | time | offset | partition | weight | number of groups | each: size, its items
 * discarded's key: 'x' | generation, 8; its value is the version alone
 * </pre>
 */
public final class Ledger {
    private static final StoredFormat FORMAT = new StoredFormat("entry of a ledger", 1);
    private static final byte ENTRY = 'e';
    private static final byte DISCARDED = 'x';
    private static final int PREFIX_BYTES = 1 + Long.BYTES;

    private final KeyValueStore<Bytes, byte[]> store;
    private final PieceStore entries;
    private final KeyFilter filter;

    /** For each discarded generation, a key at or before the first that is left. */
    private final Map<Long, Bytes> discarded = new LinkedHashMap<>();

    public Ledger(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
        this.entries = new PieceStore(store);
        this.filter = new KeyFilter(store, Bytes.wrap(new byte[] {ENTRY}), Bytes.wrap(new byte[] {ENTRY + 1}));
        try (KeyValueIterator<Bytes, byte[]> marks = store.range(prefix(DISCARDED, 0), prefix(DISCARDED, -1))) {
            marks.forEachRemaining(mark -> {
                long generation = ByteBuffer.wrap(mark.key.get()).getLong(1);
                discarded.put(generation, prefix(ENTRY, generation));
            });
        }
    }

    /** The ballot that counts for a label. Returns null if there is none, or if no window can hold it any longer. */
    public @Nullable Cast get(PollState poll, String label) {
        Bytes key = key(poll, label);
        byte[] bytes = filter.mayHave(key.get()) ? entries.find(key) : null;
        if (bytes == null || hasExpired(poll, bytes)) {
            return null;
        }
        ByteReader in = FORMAT.reader(bytes);
        long time = in.readLong();
        long offset = in.readLong();
        int partition = in.readIndex(Integer.MAX_VALUE);
        long weight = in.readLong();
        return new Cast(
                in.check(() -> Ballot.ofGroups(
                        Stream.generate(() -> Stream.generate(in::readString)
                                        .limit(in.readLength())
                                        .toList())
                                .limit(in.readLength())
                                .toList(),
                        weight)),
                time,
                offset,
                partition);
    }

    public void put(PollState poll, String label, Cast cast) {
        ByteWriter out =
                FORMAT.writer().writeLong(cast.time()).writeLong(cast.offset()).writeLong(cast.partition());
        List<List<String>> groups = cast.ballot().groups();
        out.writeLong(cast.ballot().weight()).writeLong(groups.size());
        for (List<String> group : groups) {
            out.writeLong(group.size());
            group.forEach(out::writeString);
        }
        // If the label had a longer entry, its last pieces stay behind. They are never read, and are removed with the
        // entry.
        Bytes key = key(poll, label);
        filter.add(key.get());
        entries.add(key, out.toBytes());
    }

    /** Looks at the next few of a poll's entries, starting again after the last, and removes the expired entries. */
    public void sweep(PollState poll, int most) {
        if (poll.windows().isGrowing() || poll.firstKeptPane() == Long.MIN_VALUE) {
            return;
        }
        List<KeyValue<Bytes, byte[]>> next =
                scan(key(poll, poll.life().sweptTo()), poll.life().generation(), most);
        boolean expired = false;
        for (KeyValue<Bytes, byte[]> entry : next) {
            byte[] key = entry.key.get();
            if (ByteBuffer.wrap(key).getInt(key.length - Integer.BYTES) == 0) {
                expired = hasExpired(poll, entry.value);
            }
            if (expired) {
                store.put(entry.key, null);
            }
        }
        poll.life().sweepTo(next.size() < most ? "" : labelIn(next.get(most - 1).key));
    }

    public void discard(long generation) {
        store.put(prefix(DISCARDED, generation), FORMAT.writer().toBytes());
        discarded.put(generation, prefix(ENTRY, generation));
    }

    public boolean hasDiscarded() {
        return !discarded.isEmpty();
    }

    /** Removes about this many entries of discarded polls. */
    public void removeDiscarded(int most) {
        for (int left = most; left > 0 && !discarded.isEmpty(); left--) {
            Map.Entry<Long, Bytes> first = discarded.entrySet().iterator().next();
            List<KeyValue<Bytes, byte[]>> next = scan(first.getValue(), first.getKey(), left);
            next.forEach(entry -> store.put(entry.key, null));
            if (next.size() < left) {
                store.put(prefix(DISCARDED, first.getKey()), null);
                discarded.remove(first.getKey());
            } else {
                first.setValue(next.get(left - 1).key);
            }
            left -= next.size();
        }
    }

    private List<KeyValue<Bytes, byte[]>> scan(Bytes from, long generation, int most) {
        // No label is as long as 0xFF00 bytes.
        Bytes end = Bytes.wrap(ByteBuffer.allocate(PREFIX_BYTES + 1)
                .put(ENTRY)
                .putLong(generation)
                .put((byte) -1)
                .array());
        List<KeyValue<Bytes, byte[]>> found = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> range = store.range(from, end)) {
            while (found.size() < most && range.hasNext()) {
                found.add(range.next());
            }
        }
        return found;
    }

    private static boolean hasExpired(PollState poll, byte[] entry) {
        return !poll.windows().isGrowing()
                && poll.windows().paneAt(FORMAT.reader(entry).readLong()) < poll.firstKeptPane();
    }

    private static String labelIn(Bytes key) {
        int start = PREFIX_BYTES + Short.BYTES;
        return new String(key.get(), start, key.get().length - start - Integer.BYTES, UTF_8);
    }

    private static Bytes key(PollState poll, String label) {
        byte[] text = label.getBytes(UTF_8);
        return Bytes.wrap(ByteBuffer.allocate(PREFIX_BYTES + Short.BYTES + text.length)
                .put(ENTRY)
                .putLong(poll.life().generation())
                .putShort((short) text.length)
                .put(text)
                .array());
    }

    private static Bytes prefix(byte kind, long generation) {
        return Bytes.wrap(
                ByteBuffer.allocate(PREFIX_BYTES).put(kind).putLong(generation).array());
    }
}
