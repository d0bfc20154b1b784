package io.rankstream.streams.internal.shuffle;

import io.rankstream.streams.internal.bytes.ByteReader;
import io.rankstream.streams.internal.bytes.ByteWriter;
import io.rankstream.streams.internal.bytes.Pieces;
import io.rankstream.streams.internal.bytes.StoredFormat;
import io.rankstream.streams.internal.events.Command;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Carries a {@link Delivery} over the repartition topic, keyed by its poll. One ballot can hold 4 MB of names, so a batch
 * may go in pieces. The pieces from one input partition stay in order, and wait in the {@code batch-pieces} store.
 *
 * <pre>
 * version, 1 byte | kind, 1 byte | input partition | the piece's number | the piece
 * </pre>
 *
 * Version 1 has no kind, and carries only batches.
 */
public final class Shuffle {
    static final int VERSION = 2;
    private static final StoredFormat FORMAT = new StoredFormat("batch of ballots", VERSION);

    private final KeyValueStore<Bytes, byte[]> waiting;

    public Shuffle(KeyValueStore<Bytes, byte[]> waiting) {
        this.waiting = waiting;
    }

    /** The records for one batch. */
    public static List<byte[]> send(int partition, byte[] batch) {
        return send(Delivery.Kind.BALLOTS, partition, batch);
    }

    /** The records for a command that lies at this place of the input topic. */
    public static List<byte[]> send(int partition, long offset, Command command) {
        return send(
                Delivery.Kind.COMMAND,
                partition,
                new ByteWriter().writeLong(offset).writeBytes(command.toBytes()).toBytes());
    }

    /** The record that asks for a command, which must fit a single record. */
    public static byte[] request(Command command) {
        return send(
                        Delivery.Kind.REQUEST,
                        0,
                        new ByteWriter()
                                .writeLong(0)
                                .writeBytes(command.toBytes())
                                .toBytes())
                .get(0);
    }

    private static List<byte[]> send(Delivery.Kind kind, int partition, byte[] bytes) {
        List<byte[]> records = new ArrayList<>();
        for (byte[] piece : Pieces.split(bytes)) {
            records.add(FORMAT.writer()
                    .writeByte(kind.code)
                    .writeLong(partition)
                    .writeLong(records.size())
                    .writeBytes(piece)
                    .toBytes());
        }
        return records;
    }

    /** The message that this record completes, or null if more is to come. */
    public @Nullable Delivery receive(String poll, byte[] record) {
        ByteReader in = FORMAT.reader(record);
        int version = FORMAT.versionOf(record);
        Delivery.Kind kind = version == 1 ? Delivery.Kind.BALLOTS : Delivery.Kind.read(in);
        int partition = in.readIndex(Integer.MAX_VALUE);
        int number = in.readIndex(Integer.MAX_VALUE);
        byte[] piece = in.readBytes();
        if (!Pieces.isLast(piece)) {
            waiting.put(key(partition, number), piece);
            return null;
        }
        List<byte[]> pieces = new ArrayList<>();
        for (int earlier = 0; earlier < number; earlier++) {
            byte[] held = waiting.delete(key(partition, earlier));
            if (held == null) {
                throw in.broken("this is piece " + number + " of a message whose piece " + earlier + " never came");
            }
            pieces.add(held);
        }
        pieces.add(piece);
        return new Delivery(poll, version, kind, partition, Pieces.join(pieces));
    }

    private static Bytes key(int partition, int number) {
        return Bytes.wrap(
                ByteBuffer.allocate(8).putInt(partition).putInt(number).array());
    }
}
