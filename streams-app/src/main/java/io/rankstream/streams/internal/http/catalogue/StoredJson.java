package io.rankstream.streams.internal.http.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;

/** One line of JSON and when it was published. On disk: eight bytes of epoch milliseconds, then UTF-8. */
public final class StoredJson {
    private final byte[] bytes;

    StoredJson(byte[] bytes) {
        this.bytes = bytes;
    }

    static byte[] encode(Instant publishedAt, String json) {
        byte[] utf8 = json.getBytes(UTF_8);
        return ByteBuffer.allocate(Long.BYTES + utf8.length)
                .putLong(publishedAt.toEpochMilli())
                .put(utf8)
                .array();
    }

    public Instant publishedAt() {
        return Instant.ofEpochMilli(ByteBuffer.wrap(bytes).getLong());
    }

    /** Parses the text, which must be a snapshot and not a point of a trend. */
    public ModelSnapshot snapshot() {
        return SnapshotJson.read(Arrays.copyOfRange(bytes, Long.BYTES, bytes.length));
    }

    /** A view of the text's bytes. */
    public ByteBuffer utf8() {
        return ByteBuffer.wrap(bytes, Long.BYTES, bytes.length - Long.BYTES);
    }
}
