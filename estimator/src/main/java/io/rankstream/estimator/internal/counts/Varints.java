package io.rankstream.estimator.internal.counts;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Unsigned LEB128 numbers, and text as its length and UTF-8 bytes. */
public final class Varints {
    private Varints() {}

    /** Appends to a growing array. */
    public static final class Writer {
        private static final int LONGEST = 10;

        private byte[] bytes;
        private int size;

        public Writer(int expected) {
            bytes = new byte[expected];
        }

        public void number(long value) {
            reserve(LONGEST);
            long rest = value;
            while (rest >= 0x80) {
                bytes[size++] = (byte) (rest | 0x80);
                rest >>>= 7;
            }
            bytes[size++] = (byte) rest;
        }

        /** Takes a negative number too. */
        public void bits(long value) {
            number(value >>> Integer.SIZE);
            number(value & 0xFFFF_FFFFL);
        }

        public void text(String text) {
            byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
            number(utf8.length);
            reserve(utf8.length);
            System.arraycopy(utf8, 0, bytes, size, utf8.length);
            size += utf8.length;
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

    /** Reads, and refuses whatever is out of range. */
    public static final class Reader {
        private final byte[] bytes;
        private int position;

        public Reader(byte[] bytes) {
            this.bytes = bytes;
        }

        public long number(long min, long max) {
            long value = 0;
            for (int shift = 0; shift < Long.SIZE - 1; shift += 7) {
                require(position < bytes.length, "they end too soon");
                byte next = bytes[position++];
                value |= (next & 0x7FL) << shift;
                if (next >= 0) {
                    require(value >= min && value <= max, "a number is out of range");
                    return value;
                }
            }
            throw damaged("a number is too long");
        }

        /** How many things follow, each of which takes a byte or more. */
        public int count() {
            return upTo(bytes.length);
        }

        /** All 64 bits of a number, as {@link Writer#bits} wrote them. */
        public long bits() {
            return number(0, 0xFFFF_FFFFL) << Integer.SIZE | number(0, 0xFFFF_FFFFL);
        }

        public int upTo(long max) {
            return (int) number(0, max);
        }

        public String text() {
            int length = upTo(bytes.length);
            require(length <= bytes.length - position, "they end too soon");
            position += length;
            return new String(bytes, position - length, length, StandardCharsets.UTF_8);
        }

        public void end() {
            require(position == bytes.length, "more bytes follow their end");
        }

        public void require(boolean sound, String fault) {
            if (!sound) {
                throw damaged(fault);
            }
        }

        private IllegalArgumentException damaged(String fault) {
            return new IllegalArgumentException("the stored counts are damaged at byte " + position + ": " + fault);
        }
    }
}
