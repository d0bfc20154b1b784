package io.rankstream.estimator.internal.counts;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * How a ballot lies in an array: the ids of its items, best first, with a mark on each that is tied with the one before.
 * Tied items are in order of name, so that equal ballots have equal entries. A group's stage is its first place.
 */
public final class Entries {
    /** The mark of a tie. Every id is far below this bit. */
    public static final int TIED = 1 << 30;

    private Entries() {}

    public static int item(int entry) {
        return entry & ~TIED;
    }

    public static boolean isTied(int entry) {
        return entry >= TIED;
    }

    /** The index after the group that holds {@code entries[index]}, in a ballot that ends at {@code end}. */
    public static int groupEnd(int[] entries, int index, int end) {
        int next = index + 1;
        while (next < end && isTied(entries[next])) {
            next++;
        }
        return next;
    }

    public static boolean hasTies(int[] entries, int from, int to) {
        int marks = 0;
        for (int i = from; i < to; i++) {
            marks |= entries[i];
        }
        return isTied(marks);
    }

    /** The same ballot over other ids. An item whose new id is negative is left out. */
    public static int[] renumber(int[] entries, IntUnaryOperator ids) {
        int[] renumbered = new int[entries.length];
        int length = 0;
        int mark = 0;
        for (int entry : entries) {
            mark &= entry;
            int id = ids.applyAsInt(item(entry));
            if (id >= 0) {
                renumbered[length++] = id | mark;
                mark = TIED;
            }
        }
        return length == entries.length ? renumbered : Arrays.copyOf(renumbered, length);
    }

    /**
     * For a ballot whose ids are places in a centre: at each group's stage, how many items the centre ranks above a member
     * of the group and the ballot ranks below it. The other stages have 0.
     */
    public static int[] skips(int[] places) {
        int[] skips = new int[places.length];
        for (int stage = 0; stage < places.length; ) {
            int end = groupEnd(places, stage, places.length);
            for (int member = stage; member < end; member++) {
                int own = item(places[member]);
                skips[stage] += own;
                for (int other = 0; other < end; other++) {
                    skips[stage] -= (item(places[other]) - own) >>> 31;
                }
            }
            stage = end;
        }
        return skips;
    }
}
