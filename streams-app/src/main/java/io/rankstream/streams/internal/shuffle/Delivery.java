package io.rankstream.streams.internal.shuffle;

import io.rankstream.streams.internal.bytes.ByteReader;
import io.rankstream.streams.internal.bytes.StoredFormat;
import io.rankstream.streams.internal.events.Command;
import java.util.stream.Stream;

/**
 * One whole message of the shuffle, not yet decoded.
 *
 * @param version the shuffle's format version when the message was sent
 * @param partition the input partition that the message came from, or 0 for a request
 */
@SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
public record Delivery(String poll, int version, Kind kind, int partition, byte[] bytes) {
    private static final StoredFormat FORMAT = new StoredFormat("message that waits for a command", 1);

    /** What the bytes are. */
    public enum Kind {
        /** A {@link Batch}. */
        BALLOTS('b'),
        /** An offset on the input topic, then the {@link Command} that lies there. */
        COMMAND('c'),
        /** A {@link Command} that the service or the command line asks the topology to write. */
        REQUEST('r');

        final char code;

        Kind(char code) {
            this.code = code;
        }

        static Kind read(ByteReader in) {
            int code = in.readByte();
            return Stream.of(values())
                    .filter(kind -> kind.code == code)
                    .findFirst()
                    .orElseThrow(() -> in.broken("there is no such kind of message"));
        }
    }

    public Batch batch() {
        return new Batch(poll, partition, bytes, version);
    }

    public Command command() {
        ByteReader in = new ByteReader(bytes, 0);
        in.readLong();
        return Command.fromBytes(in.readBytes());
    }

    /** Where a command lies on the input topic. */
    public long offset() {
        return new ByteReader(bytes, 0).readLong();
    }

    /**
     * The message as it is stored while it waits.
     *
     * <pre>
     * version, 1 byte | poll | the shuffle's version | kind, 1 byte | partition | bytes
     * </pre>
     */
    public byte[] toBytes() {
        return FORMAT.writer()
                .writeString(poll)
                .writeLong(version)
                .writeByte(kind.code)
                .writeLong(partition)
                .writeBytes(bytes)
                .toBytes();
    }

    public static Delivery fromBytes(byte[] stored) {
        ByteReader in = FORMAT.reader(stored);
        return new Delivery(
                in.readString(),
                in.readIndex(Shuffle.VERSION + 1),
                Kind.read(in),
                in.readIndex(Integer.MAX_VALUE),
                in.readBytes());
    }
}
