package io.rankstream.streams.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.streams.internal.bytes.ByteReader;
import io.rankstream.streams.internal.bytes.ByteWriter;
import io.rankstream.streams.internal.bytes.StoredFormat;
import io.rankstream.streams.internal.settings.Counting;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The {@code poll-rules} store: each poll's definition, link key and closing. Every instance follows its changelog, so this is
 * also how the topology tells them of a poll's rules, and answers their requests.
 *
 * <pre>
 * key:          kind, 1 byte | poll, UTF-8
 * 'd' defined:  version, 1 byte | the command's id | identity | kind of counts | time | the first definition's offsets | JSON
 * 'k' link key: version | the offsets of the command that gave it | key
 * 'c' closing:  version | id | the closing command's offsets
 * 'f' final:    version | the final snapshot's JSON
 * 'a' answer:   version | the request's id | outcome | message
 * offsets:      number of partitions | the offset in each
 * </pre>
 */
public final class RuleRecords {
    public static final byte DEFINED = 'd';
    public static final byte LINK_KEY = 'k';
    public static final byte CLOSING = 'c';
    public static final byte ANSWER = 'a';
    public static final byte FINAL = 'f';
    private static final StoredFormat FORMAT = new StoredFormat("rule of a poll", 1);

    private final KeyValueStore<Bytes, byte[]> store;

    /**
     * A poll's definition.
     *
     * @param counting what the poll counts by, which its definition may have left to the settings
     * @param since where the poll's first definition lies, in each of the input's partitions
     */
    public record Defined(long id, Counting counting, long time, List<Long> since, String json) {
        public static Defined of(byte[] bytes) {
            ByteReader in = FORMAT.reader(bytes);
            return new Defined(in.readLong(), Life.readCounting(in), in.readLong(), readOffsets(in), in.readString());
        }
    }

    /** The secret that signs a poll's vote links, and where its command lies in each of the input's partitions. */
    public record LinkKey(List<Long> since, String secret) {
        public static LinkKey of(byte[] bytes) {
            ByteReader in = FORMAT.reader(bytes);
            return new LinkKey(readOffsets(in), in.readString());
        }
    }

    /**
     * A poll's closing.
     *
     * @param cut by input partition, the first offset that does not count; empty while the closing is only announced
     */
    public record Closing(long id, List<Long> cut) {
        public static Closing of(byte[] bytes) {
            ByteReader in = FORMAT.reader(bytes);
            return new Closing(in.readLong(), readOffsets(in));
        }
    }

    /** What came of a request. The message is for the user, or for a link key it is the service's public URL. */
    public record Answer(long id, Outcome outcome, String message) {
        public static Answer of(byte[] bytes) {
            ByteReader in = FORMAT.reader(bytes);
            return new Answer(in.readLong(), in.readConstant(Outcome.class), in.readString());
        }
    }

    /** Whether a request was done, or why not. */
    public enum Outcome {
        DONE,
        INVALID,
        CONFLICT
    }

    public RuleRecords(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
    }

    /** The poll in a key of the changelog. */
    public static String pollOf(byte[] key) {
        return new String(key, 1, key.length - 1, UTF_8);
    }

    /** The poll must have a definition. */
    public Defined defined(String poll) {
        return Defined.of(store.get(key(DEFINED, poll)));
    }

    public void put(String poll, Defined defined) {
        ByteWriter out = Life.write(defined.counting(), FORMAT.writer().writeLong(defined.id()))
                .writeLong(defined.time());
        store.put(
                key(DEFINED, poll),
                write(defined.since(), out).writeString(defined.json()).toBytes());
    }

    public boolean hasLinkKey(String poll) {
        return store.get(key(LINK_KEY, poll)) != null;
    }

    public void put(String poll, LinkKey linkKey) {
        store.put(
                key(LINK_KEY, poll),
                write(linkKey.since(), FORMAT.writer())
                        .writeString(linkKey.secret())
                        .toBytes());
    }

    public void removeLinkKey(String poll) {
        remove(LINK_KEY, poll);
    }

    public Optional<Closing> closing(String poll) {
        return Optional.ofNullable(store.get(key(CLOSING, poll))).map(Closing::of);
    }

    public void put(String poll, Closing closing) {
        store.put(
                key(CLOSING, poll),
                write(closing.cut(), FORMAT.writer().writeLong(closing.id())).toBytes());
    }

    public void removeClosing(String poll) {
        remove(CLOSING, poll);
    }

    /** The poll must have a final snapshot. */
    public String finalSnapshot(String poll) {
        return finalSnapshotOf(store.get(key(FINAL, poll)));
    }

    public static String finalSnapshotOf(byte[] bytes) {
        return FORMAT.reader(bytes).readString();
    }

    public void putFinalSnapshot(String poll, String json) {
        store.put(key(FINAL, poll), FORMAT.writer().writeString(json).toBytes());
    }

    /**
     * Writes an answer and deletes it at once. The asker is reading the changelog, which keeps both records for a
     * while.
     */
    public void answer(String poll, Answer answer) {
        store.put(
                key(ANSWER, poll),
                FORMAT.writer()
                        .writeLong(answer.id())
                        .writeString(answer.outcome().name())
                        .writeString(answer.message())
                        .toBytes());
        store.put(key(ANSWER, poll), null);
    }

    public void removeAll(String poll) {
        remove(DEFINED, poll);
        remove(LINK_KEY, poll);
        remove(CLOSING, poll);
        remove(FINAL, poll);
    }

    /** Looks before it deletes, so that a poll with no rules leaves no tombstones for every instance to read. */
    private void remove(byte kind, String poll) {
        if (store.get(key(kind, poll)) != null) {
            store.put(key(kind, poll), null);
        }
    }

    private static ByteWriter write(List<Long> offsets, ByteWriter out) {
        out.writeLong(offsets.size());
        offsets.forEach(out::writeLong);
        return out;
    }

    private static List<Long> readOffsets(ByteReader in) {
        return LongStream.generate(in::readLong).limit(in.readLength()).boxed().toList();
    }

    private static Bytes key(byte kind, String poll) {
        byte[] name = poll.getBytes(UTF_8);
        return Bytes.wrap(
                ByteBuffer.allocate(1 + name.length).put(kind).put(name).array());
    }
}
