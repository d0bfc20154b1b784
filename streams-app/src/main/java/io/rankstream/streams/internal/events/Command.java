package io.rankstream.streams.internal.events;

import io.rankstream.estimator.internal.names.Names;
import io.rankstream.streams.internal.bytes.ByteReader;
import io.rankstream.streams.internal.bytes.StoredFormat;
import io.rankstream.streams.internal.faults.FailureException;
import java.util.Comparator;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * A step in a poll's life. Commands are written to the input topic, among the ballots, so that counting the topic again
 * takes the same steps at the same places. One is in the header {@value #HEADER} of a blank event, which is all that
 * other readers of the topic see.
 *
 * <pre>
 * version, 1 byte | kind, 1 byte | poll | id | time | partitions | moment | text
 * </pre>
 *
 * @param id random, never 0, and the same in each copy, in the request behind it and in the later steps of a closing
 * @param time when the topology wrote it
 * @param partitions how many of the input's partitions have a copy, or 0 for a command that needs only one
 * @param moment a time in epoch milliseconds, for the kinds that say so
 * @param text for the kinds that say so
 */
public record Command(Kind kind, String poll, long id, long time, int partitions, long moment, String text) {
    public static final String HEADER = "rankstream.command";

    /** The moment of a command that has none. */
    public static final long NEVER = Long.MAX_VALUE;

    private static final StoredFormat FORMAT = new StoredFormat("command", 1);

    /** What is to be done. */
    public enum Kind {
        /** The text is the poll's definition from here on. */
        DEFINE('d'),
        /** Every instance has been told that the poll is closing. The moment is its closesAt, if that is the cause. */
        ANNOUNCE('a'),
        /** No ballot counts from here on. */
        CLOSE('c'),
        /** The text is the closed poll's final snapshot. */
        FINISH('f'),
        DELETE('x'),
        /** Deletes the poll, unless a ballot was sent after the moment, or its definition's id is no longer the text. */
        EXPIRE('e'),
        /** The text is the key that signs the defined poll's vote links, unless it has one. */
        LINK('k'),
        /** The poll's vote links stop working. */
        UNLINK('u'),
        /** Does nothing, but shows that each partition has passed any earlier command. */
        PASS('p');

        private final char code;

        Kind(char code) {
            this.code = code;
        }
    }

    /** A new command as it is asked for, before it has a time or partitions. */
    public static Command of(Kind kind, String poll, long moment, String text) {
        return new Command(kind, poll, ThreadLocalRandom.current().nextLong() | 1, 0, 0, moment, text);
    }

    /** Throws {@link BadEventException} for bytes that are no command. */
    public static Command fromBytes(byte[] bytes) {
        try {
            ByteReader in = FORMAT.reader(bytes);
            int code = in.readByte();
            Kind kind = Stream.of(Kind.values())
                    .filter(each -> each.code == code)
                    .findFirst()
                    .orElseThrow(() -> in.broken("there is no such kind"));
            Command command = new Command(
                    kind,
                    Names.poll(in.readString()),
                    in.readLong(),
                    in.readLong(),
                    in.readIndex(Integer.MAX_VALUE),
                    in.readLong(),
                    in.readString());
            if (kind == Kind.LINK && command.text.isEmpty()) {
                throw in.broken("the key for vote links is empty");
            }
            return command;
        } catch (IllegalArgumentException | FailureException e) {
            throw new BadEventException(Reason.MALFORMED, "its header " + HEADER + " is no command: " + e.getMessage());
        }
    }

    /** The header's value, or null for a record that is an event. */
    public static byte @Nullable [] in(Headers headers) {
        Header header = headers.lastHeader(HEADER);
        return header == null ? null : header.value();
    }

    /** Whether this {@link Kind#EXPIRE} still holds for a poll, which may have changed while it was on its way. */
    public boolean expires(long lastSent, long definition) {
        return lastSent <= moment && text.equals(Long.toString(definition));
    }

    /** The next step of the same closing. */
    public Command then(Kind next, String nextText) {
        return new Command(next, poll, id, 0, 0, NEVER, nextText);
    }

    /** This command as it is written to an input topic of this many partitions. */
    public Command sent(long now, int inputPartitions) {
        return new Command(kind, poll, id, now, kind == Kind.FINISH ? 0 : inputPartitions, moment, text);
    }

    public byte[] toBytes() {
        return FORMAT.writer()
                .writeByte(kind.code)
                .writeString(poll)
                .writeLong(id)
                .writeLong(time)
                .writeLong(partitions)
                .writeLong(moment)
                .writeString(text)
                .toBytes();
    }

    /** Identifies this command's copies, and decides which of two commands is first when partitions have them in different orders. */
    public Mark mark() {
        return new Mark(time, id, kind.code);
    }

    /** See {@link #mark}. */
    public record Mark(long time, long id, int kind) implements Comparable<Mark> {
        @Override
        public int compareTo(Mark other) {
            return Comparator.comparingLong(Mark::time)
                    .thenComparingLong(Mark::id)
                    .thenComparingInt(Mark::kind)
                    .compare(this, other);
        }
    }
}
