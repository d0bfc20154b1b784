package io.rankstream.estimator.internal.counts;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Sums over many short lists, which spare a fit from reading the lists for what it asks most often: q_j of every item, and
 * Q_j among the head, which is the items that were listed most when it was made. The sums are exact, so no result depends on
 * which items those are. Stages are from 0.
 */
final class HeadCounts {
    /** Fewer ids than this stay in the processor's cache, where reading them item by item is as fast. */
    private static final int FEWEST_IDS = 1 << 17;
    /** The table of Q_j is then 48 MB at most. */
    private static final int MOST_CELLS = 6_000_000;
    /** A pass over the lists costs the square of their length, so longer ones are better read item by item. */
    private static final int DEEPEST = 100;

    private static final int OUTSIDE = -1;

    private final int depth;
    private final int[] head;
    /** By item, its number in the head, or {@link #OUTSIDE}. Items that came later are past its end. */
    private final int[] numbers;
    /** Q_j[i][l] at (i · depth + j) · head + l, for the numbers of i and l in the head. */
    private final long[] earlier;
    /** Scratch for one ballot: the numbers of its items so far that are in the head. */
    private final int[] seen;
    /** q_j[i] at i · depth + j. */
    private long[] listed;

    HeadCounts(BallotLists lists, int items, int depth, int headSize) {
        this.depth = depth;
        int[] ranks = Folding.ranksByFrequency(lists, items);
        head = new int[Math.min(items, headSize)];
        numbers = new int[items];
        for (int item = 0; item < items; item++) {
            numbers[item] = ranks[item] <= head.length ? ranks[item] - 1 : OUTSIDE;
            if (has(item)) {
                head[numbers[item]] = item;
            }
        }
        earlier = new long[head.length * depth * head.length];
        listed = new long[items * depth];
        seen = new int[depth];
        for (int ballot = 0; ballot < lists.size(); ballot++) {
            add(lists.pool(), lists.start(ballot), lists.length(ballot), lists.weight(ballot));
        }
    }

    /** Null unless the lists are so many and so short that the sums take no more memory than a few times theirs. */
    static @Nullable HeadCounts ifWorthIt(BallotLists lists, int items, int depth) {
        if (lists.volume() < FEWEST_IDS || depth > DEEPEST || (long) items * depth > 2L * lists.volume()) {
            return null;
        }
        return new HeadCounts(lists, items, depth, (int)
                Math.sqrt((double) Math.min(MOST_CELLS, lists.volume()) / depth));
    }

    /** No ballot that it takes may be longer. */
    int depth() {
        return depth;
    }

    boolean has(int item) {
        return item < numbers.length && numbers[item] != OUTSIDE;
    }

    /** The first stage at which a list has the item, or {@link Integer#MAX_VALUE}. */
    int firstStage(int item) {
        for (int stage = 0; stage < depth && item * depth < listed.length; stage++) {
            if (listed[item * depth + stage] != 0) {
                return stage;
            }
        }
        return Integer.MAX_VALUE;
    }

    /** Σ_j w_j q_j[item]. */
    long listed(int item, long[] weights) {
        long sum = 0;
        for (int stage = 0; stage < Math.min(depth, weights.length) && item * depth < listed.length; stage++) {
            sum += weights[stage] * listed[item * depth + stage];
        }
        return sum;
    }

    /** Visits the cells of Σ_j w_j Q_j[item] that are in the head and are not zero. */
    void forEachEarlier(int item, long[] weights, Precedence.Earlier visitor) {
        if (!has(item)) {
            return;
        }
        long[] sums = new long[head.length];
        for (int stage = 0; stage < Math.min(depth, weights.length); stage++) {
            int row = (numbers[item] * depth + stage) * head.length;
            for (int other = 0; other < sums.length; other++) {
                sums[other] += weights[stage] * earlier[row + other];
            }
        }
        for (int other = 0; other < sums.length; other++) {
            if (sums[other] != 0 && other != numbers[item]) {
                visitor.accept(head[other], sums[other]);
            }
        }
    }

    void add(int[] entries, int from, int length, long weight) {
        int size = 0;
        for (int stage = 0; stage < length; ) {
            int end = Entries.groupEnd(entries, from + stage, from + length) - from;
            int before = size;
            for (int place = stage; place < end; place++) {
                int item = Entries.item(entries[from + place]);
                if (item * depth >= listed.length) {
                    listed = Arrays.copyOf(listed, (item + 1 + item / 4) * depth);
                }
                listed[item * depth + stage] += weight;
                if (has(item)) {
                    seen[size++] = numbers[item];
                }
            }
            for (int member = before; member < size; member++) {
                int row = (seen[member] * depth + stage) * head.length;
                for (int other = 0; other < size; other++) {
                    earlier[row + seen[other]] += weight;
                }
            }
            stage = end;
        }
    }
}
