package io.rankstream.streams.internal.wire;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A growing buffer in Avro's binary encoding: zigzag varints, and a length before each string or run of bytes. */
public final class ByteWriter {
    private byte[] bytes = new byte[64];
    private int size;

    public ByteWriter writeByte(int value) {
        reserve(1);
        bytes[size++] = (byte) value;
        return this;
    }

    public ByteWriter writeLong(long value) {
        reserve(10);
        long rest = (value << 1) ^ (value >> 63);
        while ((rest & ~0x7FL) != 0) {
            bytes[size++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        bytes[size++] = (byte) rest;
        return this;
    }

    public ByteWriter writeString(String text) {
        return writeBytes(text.getBytes(StandardCharsets.UTF_8));
    }

    public ByteWriter writeBytes(byte[] value) {
        return writeLong(value.length).append(value, value.length);
    }

    /** With no length before it. */
    public ByteWriter append(ByteWriter other) {
        return append(other.bytes, other.size);
    }

    /** The first {@code length} bytes of {@code source}, with no length before them. */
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

    public int size() {
        return size;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    private void reserve(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
        }
    }
}
