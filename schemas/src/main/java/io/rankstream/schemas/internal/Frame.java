package io.rankstream.schemas.internal;

import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Confluent's wire format. The schema's id is in the header {@code __value_schema_id} or, failing that, in front of the
 * Avro or JSON. In either place it is one of:
 *
 * <pre>
 * 0x00 | id, 4 bytes, big-endian
 * 0x01 | GUID, 16 bytes
 * </pre>
 *
 * @param start where the Avro or JSON begins in the value
 */
public record Frame(SchemaId schema, int start) {
    public static final String HEADER = "__value_schema_id";

    private static final byte NUMBERED = 0;
    private static final byte GUID = 1;

    /** Finds a record's schema id, or returns null for a record in some other format. Throws {@link SerializationException} for a broken id. */
    public static @Nullable Frame of(Headers headers, byte[] value) {
        Header header = headers.lastHeader(HEADER);
        if (header != null && header.value() != null) {
            return new Frame(readId(ByteBuffer.wrap(header.value()), "the header " + HEADER), 0);
        }
        return inFrontOf(value);
    }

    /** As {@link #of}, for a reader that is told to pass over the header. */
    public static @Nullable Frame inFrontOf(byte[] value) {
        if (value.length == 0 || (value[0] != NUMBERED && value[0] != GUID)) {
            return null;
        }
        ByteBuffer bytes = ByteBuffer.wrap(value);
        return new Frame(readId(bytes, "the value"), bytes.position());
    }

    /** What goes in front of the Avro bytes. */
    public static byte[] prefix(int id) {
        return ByteBuffer.allocate(5).put(NUMBERED).putInt(id).array();
    }

    /** Puts the GUID in the header, in place of any that came with a record that is being passed on. */
    public static void putHeader(Headers headers, UUID guid) {
        ByteBuffer bytes = ByteBuffer.allocate(17).put(GUID);
        bytes.putLong(guid.getMostSignificantBits()).putLong(guid.getLeastSignificantBits());
        headers.remove(HEADER).add(HEADER, bytes.array());
    }

    private static SchemaId readId(ByteBuffer bytes, String place) {
        int magic = bytes.hasRemaining() ? bytes.get() : -1;
        if (magic == NUMBERED && bytes.remaining() >= Integer.BYTES) {
            return new SchemaId.Numbered(bytes.getInt());
        }
        if (magic == GUID && bytes.remaining() >= 2 * Long.BYTES) {
            return new SchemaId.Guid(new UUID(bytes.getLong(), bytes.getLong()));
        }
        throw new SerializationException(place + " does not hold a whole schema id");
    }
}
