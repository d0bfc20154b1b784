package io.rankstream.streams.internal.snapshots;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.DateTimeException;
import java.time.Instant;
import org.apache.kafka.common.utils.Utils;

/** A snapshot's key on the topic: {@code <poll>@<windowEnd>}. A poll's name may itself hold an {@code @}. */
public record SnapshotKey(String poll, Instant windowEnd) {
    /** Throws {@link IllegalArgumentException} for a key that Rankstream did not write. */
    public static SnapshotKey parse(String key) {
        try {
            String poll = pollOf(key);
            return new SnapshotKey(poll, Instant.parse(key.substring(poll.length() + 1)));
        } catch (DateTimeException | IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("the key is not <poll>@<windowEnd>", e);
        }
    }

    /** The poll of a key that is known to be sound, which spares parsing its time. */
    public static String pollOf(String key) {
        return key.substring(0, key.lastIndexOf('@'));
    }

    /** Where Kafka's producer would put the poll's name as a key, in a topic of this many partitions. */
    public static int partitionOf(String poll, int partitions) {
        return Utils.toPositive(Utils.murmur2(poll.getBytes(UTF_8))) % partitions;
    }

    @Override
    public String toString() {
        return poll + "@" + windowEnd;
    }
}
