package io.rankstream.streams.internal.bytes;

import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Reads Avro's binary encoding, which {@link ByteWriter} writes. Every length is checked against the bytes that are
 * there before anything is allocated, and a fault is a {@link BrokenBytesException}.
 */
public final class ByteReader {
    private static final int ONE_BYTE_NUMBERS = 64;

    private final byte[] bytes;
    private int position;

    public ByteReader(byte[] bytes, int start) {
        this.bytes = bytes;
        this.position = start;
    }

    public int readByte() {
        if (position >= bytes.length) {
            throw broken("the bytes end too soon");
        }
        return bytes[position++] & 0xFF;
    }

    public long readLong() {
        if (position < bytes.length && bytes[position] >= 0) {
            long small = bytes[position++];
            return (small >>> 1) ^ -(small & 1);
        }
        return readLongOfSeveralBytes();
    }

    private long readLongOfSeveralBytes() {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            int next = readByte();
            value |= (long) (next & 0x7F) << shift;
            if (next < 0x80) {
                return (value >>> 1) ^ -(value & 1);
            }
        }
        throw broken("a number runs past 64 bits");
    }

    /** A whole number from 0 up to, but not including, {@code bound}. */
    public int readIndex(int bound) {
        long index = readLong();
        if (index < 0 || index >= bound) {
            throw broken("the index " + index + " is not among " + bound + " choices");
        }
        return (int) index;
    }

    /** Reads {@code count} numbers as {@link #readIndex} does, into the start of an array. */
    public void readIndexes(int[] indexes, int count, int bound) {
        // Below 64, a number takes one byte. A list of such numbers needs no branch, and only one check at its end.
        if (bound <= ONE_BYTE_NUMBERS && count <= remaining()) {
            int faults = 0;
            for (int i = 0; i < count; i++) {
                int zigzag = bytes[position + i];
                indexes[i] = zigzag >> 1;
                faults |= zigzag | -(zigzag & 1) | (bound - 1 - indexes[i]);
            }
            if (faults >= 0) {
                position += count;
                return;
            }
        }
        for (int i = 0; i < count; i++) {
            indexes[i] = readIndex(bound);
        }
    }

    /** The number of things that follow, each of which takes a byte or more. */
    public int readLength() {
        return checkLength(readLong());
    }

    public String readString() {
        int length = readLength();
        return new String(bytes, skip(length), length, StandardCharsets.UTF_8);
    }

    public byte[] readBytes() {
        int length = readLength();
        return Arrays.copyOfRange(bytes, skip(length), position);
    }

    /** Passes over {@code length} bytes, and gives the position of the first. */
    public int skip(int length) {
        int start = position;
        position += checkLength(length);
        return start;
    }

    /** Passes over a length and that many bytes, and gives the position of the first of the bytes. */
    public int skipBytes() {
        int start = position + 1;
        int zigzag = start <= bytes.length ? bytes[start - 1] : -1;
        // Most strings are short, and their length is one byte that is even and below 0x80.
        if ((zigzag & 0x81) != 0 || (zigzag >> 1) > bytes.length - start) {
            return skip(readLength());
        }
        position = start + (zigzag >> 1);
        return start;
    }

    public void skipNumbers(int count) {
        int at = position;
        for (int left = count; left > 0; at++) {
            if (at == bytes.length) {
                throw broken("the bytes end too soon");
            }
            left -= bytes[at] >= 0 ? 1 : 0;
        }
        position = at;
    }

    public int checkLength(long length) {
        if (length < 0 || length > remaining()) {
            throw broken("a length of " + length + " is claimed where " + remaining() + " bytes remain");
        }
        return (int) length;
    }

    /** Makes a value from what has been read. If the maker refuses it, as for an unknown name, the bytes are broken. */
    public <T> T check(Supplier<T> maker) {
        try {
            return maker.get();
        } catch (BrokenBytesException e) {
            throw e;
        } catch (IllegalArgumentException | DateTimeException e) {
            throw broken(String.valueOf(e.getMessage()));
        }
    }

    /** A constant that is stored by its name. */
    public <T extends Enum<T>> T readConstant(Class<T> type) {
        return check(() -> Enum.valueOf(type, readString()));
    }

    public int position() {
        return position;
    }

    public int remaining() {
        return bytes.length - position;
    }

    public BrokenBytesException broken(String cause) {
        return new BrokenBytesException("at byte " + position + ", " + cause);
    }
}
