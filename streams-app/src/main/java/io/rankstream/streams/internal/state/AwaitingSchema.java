package io.rankstream.streams.internal.state;

import io.rankstream.schemas.internal.SchemaId;
import io.rankstream.streams.internal.bytes.ByteReader;
import io.rankstream.streams.internal.bytes.ByteWriter;
import io.rankstream.streams.internal.bytes.StoredFormat;
import io.rankstream.streams.internal.events.SourceRecord;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The {@code awaiting-schema} store: input records set aside until the registry answers for their schema. Counts do not
 * depend on order, so other records can go on meanwhile. There is a queue for each schema. A further queue, whose id is
 * sixteen bytes of 0xFF, holds the records that must stay behind all the other queues.
 *
 * <pre>
 * key:   the schema's id or GUID, 16 bytes | offset, 8 | the piece's number, 4
 * value: version, 1 byte | partition | offset | timestamp | key | number of headers | each: name, value | value
 * </pre>
 */
public final class AwaitingSchema {
    private static final StoredFormat FORMAT = new StoredFormat("record awaiting its schema", 1);
    private static final int QUEUE_BYTES = 16;
    private static final int KEY_BYTES = QUEUE_BYTES + Long.BYTES;
    private static final int KEYS_PER_SCAN = 100;
    private static final Bytes IN_ORDER =
            Bytes.wrap(ByteBuffer.allocate(QUEUE_BYTES).putLong(-1).putLong(-1).array());

    private final KeyValueStore<Bytes, byte[]> store;
    private final PieceStore records;
    /** For each queue, an offset at or before its first, so that a scan need not wade through deleted keys. */
    private final Map<Bytes, Long> queues = new LinkedHashMap<>();

    public AwaitingSchema(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
        this.records = new PieceStore(store);
        for (Bytes first = firstKey(null); first != null; ) {
            Bytes queue = Bytes.wrap(Arrays.copyOf(first.get(), QUEUE_BYTES));
            queues.put(queue, 0L);
            first = firstKey(key(queue, Long.MAX_VALUE));
        }
    }

    /** How many schemas are awaited. */
    public int schemas() {
        return queues.size();
    }

    public void add(SchemaId schema, SourceRecord record) {
        ByteBuffer id = ByteBuffer.allocate(QUEUE_BYTES);
        if (schema instanceof SchemaId.Guid guid) {
            id.putLong(guid.guid().getMostSignificantBits()).putLong(guid.guid().getLeastSignificantBits());
        } else if (schema instanceof SchemaId.Numbered numbered) {
            id.putInt(numbered.id());
        }
        add(Bytes.wrap(id.array()), record);
    }

    /** Adds a record that is offered only once no schema's queue is left. */
    public void addInOrder(SourceRecord record) {
        add(IN_ORDER, record);
    }

    public boolean hasRecordsInOrder() {
        return queues.containsKey(IN_ORDER);
    }

    private void add(Bytes queue, SourceRecord record) {
        queues.merge(queue, record.offset(), Math::min);
        records.add(key(queue, record.offset()), encode(record));
    }

    /**
     * Offers the queues' records, oldest first, and removes each record that is taken. A queue stops at the first
     * record that is not taken, and keeps its place for when the registry answers. At most about {@code budget} bytes
     * are offered.
     */
    public void offer(Predicate<SourceRecord> taker, int mostQueues, long budget) {
        long left = budget;
        for (Bytes queue : queues.keySet().stream().limit(mostQueues).toList()) {
            if (left <= 0) {
                return;
            }
            if (!queue.equals(IN_ORDER) || queues.size() == 1) {
                left = offer(queue, taker, left);
            }
        }
    }

    /** Sends the first queues to the back, so that a schema that never gets an answer holds up no other. */
    public void rotate(int count) {
        for (Bytes queue : queues.keySet().stream().limit(count).toList()) {
            queues.put(queue, queues.remove(queue));
        }
    }

    private long offer(Bytes queue, Predicate<SourceRecord> taker, long budget) {
        long left = budget;
        long offset = queues.getOrDefault(queue, 0L);
        for (List<Long> next = offsets(queue, offset); !next.isEmpty(); next = offsets(queue, offset)) {
            for (long each : next) {
                offset = each;
                byte[] bytes = records.get(key(queue, offset));
                if (left <= 0 || !taker.test(decode(bytes))) {
                    queues.put(queue, offset);
                    return left;
                }
                records.remove(key(queue, offset));
                left -= bytes.length;
            }
        }
        queues.remove(queue);
        return left;
    }

    private List<Long> offsets(Bytes queue, long from) {
        List<Long> offsets = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> keys = store.range(key(queue, from), key(queue, Long.MAX_VALUE))) {
            while (offsets.size() < KEYS_PER_SCAN && keys.hasNext()) {
                ByteBuffer key = ByteBuffer.wrap(keys.next().key.get());
                if (key.getInt(KEY_BYTES) == 0) {
                    offsets.add(key.getLong(QUEUE_BYTES));
                }
            }
        }
        return offsets;
    }

    private @Nullable Bytes firstKey(@Nullable Bytes from) {
        try (KeyValueIterator<Bytes, byte[]> keys = store.range(from, null)) {
            return keys.hasNext() ? keys.next().key : null;
        }
    }

    private static Bytes key(Bytes queue, long offset) {
        return Bytes.wrap(
                ByteBuffer.allocate(KEY_BYTES).put(queue.get()).putLong(offset).array());
    }

    private static byte[] encode(SourceRecord record) {
        ByteWriter out = FORMAT.writer()
                .writeLong(record.partition())
                .writeLong(record.offset())
                .writeLong(record.timestamp());
        writeOptional(out, record.key());
        Header[] headers = record.headers().toArray();
        out.writeLong(headers.length);
        for (Header header : headers) {
            writeOptional(out.writeString(header.key()), header.value());
        }
        writeOptional(out, record.value());
        return out.toBytes();
    }

    private static SourceRecord decode(byte[] bytes) {
        ByteReader in = FORMAT.reader(bytes);
        int partition = in.readIndex(Integer.MAX_VALUE);
        long offset = in.readLong();
        long timestamp = in.readLong();
        byte[] key = readOptional(in);
        Headers headers = new RecordHeaders();
        for (int count = in.readLength(); count > 0; count--) {
            headers.add(in.readString(), readOptional(in));
        }
        return new SourceRecord(partition, offset, timestamp, key, headers, readOptional(in));
    }

    private static void writeOptional(ByteWriter out, byte @Nullable [] bytes) {
        out.writeByte(bytes == null ? 0 : 1);
        if (bytes != null) {
            out.writeBytes(bytes);
        }
    }

    private static byte @Nullable [] readOptional(ByteReader in) {
        return in.readByte() == 0 ? null : in.readBytes();
    }
}
