package io.rankstream.streams.internal.events;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Turns UTF-8 into strings, giving the same instance for a name seen lately. A hot poll repeats a few names for ever,
 * and this spares an allocation and a hash for each. Not thread-safe.
 */
final class NameCache {
    private static final int SLOTS = 4_096;
    private static final int LONGEST_KEPT = 64;

    private final byte[][] keys = new byte[SLOTS][];
    private final String[] names = new String[SLOTS];

    String get(byte[] bytes, int start, int length) {
        if (length > LONGEST_KEPT) {
            return decode(bytes, start, length);
        }
        int hash = length;
        for (int i = start; i < start + length; i++) {
            hash = 31 * hash + bytes[i];
        }
        int slot = (hash * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(SLOTS - 1);
        byte[] key = keys[slot];
        if (key == null || !Arrays.equals(key, 0, key.length, bytes, start, start + length)) {
            names[slot] = decode(bytes, start, length);
            keys[slot] = Arrays.copyOfRange(bytes, start, start + length);
        }
        return names[slot];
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
