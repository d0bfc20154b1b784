package io.rankstream.streams.internal.bytes;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A growing buffer in Avro's binary encoding: zigzag varints, and a length before each string or run of bytes. */
public final class ByteWriter {
    private static final int LONGEST_NUMBER = 10;

    private byte[] bytes;
    private int size;

    public ByteWriter() {
        this(64);
    }

    /** A writer with room for this many bytes before it must grow. */
    public ByteWriter(int capacity) {
        bytes = new byte[capacity];
    }

    public ByteWriter writeByte(int value) {
        reserve(1);
        bytes[size++] = (byte) value;
        return this;
    }

    public ByteWriter writeLong(long value) {
        reserve(LONGEST_NUMBER);
        size = put(value, bytes, size);
        return this;
    }

    /** Writes {@code length}, and then that many of the numbers. */
    public void writeList(int[] numbers, int length) {
        reserve(LONGEST_NUMBER * (length + 1));
        int end = put(length, bytes, size);
        for (int i = 0; i < length; i++) {
            end = put(numbers[i], bytes, end);
        }
        size = end;
    }

    public ByteWriter writeString(String text) {
        return writeBytes(text.getBytes(StandardCharsets.UTF_8));
    }

    public ByteWriter writeBytes(byte[] value) {
        return writeLong(value.length).append(value, value.length);
    }

    /** Copies another writer's bytes, with no length before them. */
    public ByteWriter append(ByteWriter other) {
        return append(other.bytes, other.size);
    }

    /** Copies the first {@code length} bytes of {@code source}, with no length before them. */
    public ByteWriter append(byte[] source, int length) {
        reserve(length);
        System.arraycopy(source, 0, bytes, size, length);
        size += length;
        return this;
    }

    /** Takes back all that was written from {@code start} on, if the same bytes stand at {@code earlier}. */
    public boolean dropIfRepeat(int start, int earlier) {
        boolean repeat = Arrays.equals(bytes, start, size, bytes, earlier, earlier + size - start);
        size = repeat ? start : size;
        return repeat;
    }

    /** Empties the writer, which keeps its room. */
    public void clear() {
        size = 0;
    }

    public int size() {
        return size;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    /** Gives the position after the number. */
    private static int put(long value, byte[] bytes, int start) {
        int end = start;
        long rest = (value << 1) ^ (value >> 63);
        while ((rest & ~0x7FL) != 0) {
            bytes[end++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        bytes[end] = (byte) rest;
        return end + 1;
    }

    private void reserve(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
        }
    }
}
