package io.rankstream.streams.internal.events;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Turns UTF-8 into strings, giving the same instance for a name seen lately. A hot poll repeats a few names for ever,
 * and this spares an allocation and a hash for each. Not thread-safe.
 */
final class NameCache {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int SLOT_BITS = 12;
    private static final int LONGEST_KEPT = 64;
    private static final long MIX = 0x9E3779B97F4A7C15L;

    private final Entry[] entries = new Entry[1 << SLOT_BITS];

    /** A name of up to 16 bytes is told by its length and its first and last eight, which spares a loop. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared as a whole.
    private record Entry(int length, long head, long tail, byte[] bytes, String name) {}

    String get(byte[] bytes, int start, int length) {
        if (length > LONGEST_KEPT) {
            return decode(bytes, start, length);
        }
        long head = word(bytes, start, Math.min(length, Long.BYTES));
        long tail = length > Long.BYTES ? word(bytes, start + length - Long.BYTES, Long.BYTES) : 0;
        long middle = length > 2 * Long.BYTES ? word(bytes, start + (length - Long.BYTES) / 2, Long.BYTES) : 0;
        long hash = ((head * MIX + tail) * MIX + middle) * MIX;
        int slot = (int) (((hash ^ (hash >>> 32)) * MIX) >>> (Long.SIZE - SLOT_BITS));
        Entry entry = entries[slot];
        if (entry == null
                || entry.length() != length
                || entry.head() != head
                || entry.tail() != tail
                || (length > 2 * Long.BYTES
                        && !Arrays.equals(entry.bytes(), 0, length, bytes, start, start + length))) {
            byte[] copy = Arrays.copyOfRange(bytes, start, start + length);
            entry = new Entry(length, head, tail, copy, decode(bytes, start, length));
            entries[slot] = entry;
        }
        return entry.name();
    }

    /** Up to eight bytes as one number. */
    private static long word(byte[] bytes, int start, int length) {
        if (length > 0 && start + Long.BYTES <= bytes.length) {
            return (long) WORDS.get(bytes, start) & (-1L >>> (Long.SIZE - Byte.SIZE * length));
        }
        long word = 0;
        for (int i = 0; i < length; i++) {
            word |= (bytes[start + i] & 0xFFL) << (Byte.SIZE * i);
        }
        return word;
    }

    private static String decode(byte[] bytes, int start, int length) {
        String name = new String(bytes, start, length, StandardCharsets.UTF_8);
        // Only a replacement character can hide bad bytes, which would make two different names one.
        if (name.indexOf(0xFFFD) < 0) {
            return name;
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes, start, length))
                    .toString();
        } catch (CharacterCodingException e) {
            throw new BadEventException(Reason.MALFORMED, "bad Avro: the string at byte " + start + " is not UTF-8");
        }
    }
}
