package io.rankstream.formats.internal.ballots;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * One row of a file that has a row per choice.
 *
 * @param ballot what tells this ballot from the poll's others
 * @param item empty where the row ranks nothing
 * @param value the rank or the score
 */
public record Choice(
        String poll,
        String ballot,
        String item,
        double value,
        long weight,
        @Nullable Instant time,
        long line) {
    static final Comparator<Choice> BY_BALLOT =
            Comparator.comparing(Choice::poll).thenComparing(Choice::ballot);

    static Choice read(DataInput in) throws IOException {
        return new Choice(
                readText(in),
                readText(in),
                readText(in),
                in.readDouble(),
                in.readLong(),
                in.readBoolean() ? Instant.ofEpochSecond(in.readLong(), in.readInt()) : null,
                in.readLong());
    }

    void write(DataOutput out) throws IOException {
        writeText(poll, out);
        writeText(ballot, out);
        writeText(item, out);
        out.writeDouble(value);
        out.writeLong(weight);
        out.writeBoolean(time != null);
        if (time != null) {
            out.writeLong(time.getEpochSecond());
            out.writeInt(time.getNano());
        }
        out.writeLong(line);
    }

    /** About how much of the heap it takes. */
    int bytes() {
        return 200 + poll.length() + ballot.length() + item.length();
    }

    private static String readText(DataInput in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return new String(bytes, StandardCharsets.UTF_8);
    }

    private static void writeText(String text, DataOutput out) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }
}
