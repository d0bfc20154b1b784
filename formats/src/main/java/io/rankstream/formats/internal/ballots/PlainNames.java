package io.rankstream.formats.internal.ballots;

/**
 * The names that are known to be counted just as they are written. Among tens of thousands of names, a map's look-up
 * misses the processor's cache four times, and is most of the cost of reading. This holds only a 64-bit fingerprint of
 * each, in one array, and so misses once.
 */
final class PlainNames {
    private final long[] slots;

    /** It must never be given more than {@code most} names. */
    PlainNames(int most) {
        slots = new long[2 * Integer.highestOneBit(most)];
    }

    boolean contains(String name) {
        return slots[slotOf(fingerprint(name))] != 0;
    }

    void add(String name) {
        long print = fingerprint(name);
        slots[slotOf(print)] = print;
    }

    private int slotOf(long print) {
        int slot = (int) (print >>> 40) & (slots.length - 1);
        while (slots[slot] != 0 && slots[slot] != print) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    /** Never 0, which marks an empty slot. */
    private static long fingerprint(String name) {
        long print = name.length();
        for (int i = 0; i < name.length(); i++) {
            print = Long.rotateLeft((print ^ name.charAt(i)) * 0x9E3779B97F4A7C15L, 29);
        }
        return (print * 0xBF58476D1CE4E5B9L) | 1;
    }
}
