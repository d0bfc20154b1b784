package io.rankstream.estimator.internal.counts;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The sums of lists that each rank most of a few items: q_j, and Q summed over every stage. A fit with one θ reads these
 * several times, and needs nothing else of the lists but their inversions. Unlike {@link HeadCounts}, they cover every pair,
 * do not keep the stages of Q apart, and serve one fit. Stages are from 0.
 *
 * <p>Q is counted in bytes, eight to a long, so that one addition counts eight pairs. The bytes are emptied into the sums
 * before any can overflow.
 */
final class DenseCounts {
    private static final int MOST_ITEMS = 512;
    private static final int FULL_BYTE = 0xFF;

    private final int items;
    private final int depth;
    private final ListedCounts listed;
    /** Σ_j Q_j[i][l] at i · items + l. */
    private final long[] earlier;
    /** What is yet to be added to {@link #earlier}, a row for each item. */
    private final long[] packed;
    /** Scratch for one ballot: a row with its weight in the byte of each item so far. */
    private final long[] seen;

    private DenseCounts(BallotLists lists, int items, int depth) {
        this.items = items;
        this.depth = depth;
        listed = new ListedCounts(items, depth);
        earlier = new long[items * items];
        seen = new long[(items + Long.BYTES - 1) / Long.BYTES];
        packed = new long[items * seen.length];
        long pending = 0;
        for (int ballot = 0; ballot < lists.size(); ballot++) {
            long weight = lists.weight(ballot);
            if (weight > FULL_BYTE / 2) {
                addHeavy(lists.pool(), lists.start(ballot), lists.length(ballot), weight);
                continue;
            }
            if (pending + weight > FULL_BYTE) {
                unpack();
                pending = 0;
            }
            addPacked(lists.pool(), lists.start(ballot), lists.length(ballot), weight);
            pending += weight;
        }
        unpack();
    }

    /** Null unless the lists have no ties, and are so long and so many that they have more pairs than the items do. */
    static @Nullable DenseCounts ifWorthIt(BallotLists lists, int items, int depth) {
        boolean dense = lists.size() >= 8 && 2L * lists.volume() >= (long) items * lists.size();
        return dense && items <= MOST_ITEMS && !lists.hasTies() ? new DenseCounts(lists, items, depth) : null;
    }

    ListedCounts listed() {
        return listed;
    }

    /** The weight that every stage has, or −1 if they differ. The last of all the items beats none, so its stage is free. */
    long commonWeight(long[] weights) {
        long common = weights.length == 0 ? 0 : weights[0];
        for (int stage = 1; stage < Math.min(depth, items - 1); stage++) {
            if ((stage < weights.length ? weights[stage] : 0) != common) {
                return -1;
            }
        }
        return common;
    }

    /** At each b, the factor times the weight of the lists that prefer {@code item} to {@code others[b]}. */
    void preferences(int item, int[] others, long factor, long[] into) {
        // The diagonal counts the lists that have the item.
        long own = earlier[item * items + item];
        for (int b = 0; b < others.length; b++) {
            into[b] = factor * (own - earlier[item * items + others[b]]);
        }
    }

    private void addPacked(int[] ids, int from, int length, long weight) {
        Arrays.fill(seen, 0);
        for (int stage = 0; stage < length; stage++) {
            int item = ids[from + stage];
            listed.add(item, stage, weight);
            seen[item >> 3] |= weight << (Byte.SIZE * (item & 7));
            for (int word = 0; word < seen.length; word++) {
                packed[item * seen.length + word] += seen[word];
            }
        }
    }

    private void addHeavy(int[] ids, int from, int length, long weight) {
        for (int stage = 0; stage < length; stage++) {
            int item = ids[from + stage];
            listed.add(item, stage, weight);
            for (int i = from; i <= from + stage; i++) {
                earlier[item * items + ids[i]] += weight;
            }
        }
    }

    private void unpack() {
        for (int item = 0; item < items; item++) {
            for (int other = 0; other < items; other++) {
                long word = packed[item * seen.length + (other >> 3)];
                earlier[item * items + other] += word >>> (Byte.SIZE * (other & 7)) & FULL_BYTE;
            }
        }
        Arrays.fill(packed, 0);
    }
}
