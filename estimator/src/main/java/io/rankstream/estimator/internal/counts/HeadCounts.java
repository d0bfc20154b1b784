package io.rankstream.estimator.internal.counts;

import org.jspecify.annotations.Nullable;

/**
 * Sums over many short lists, which spare a fit from reading the lists for what it asks most often: q_j of every item, and
 * Q_j among the head, which is the items that were listed most when it was made. The sums are exact, so no result depends on
 * which items are in the head. They are kept up as ballots come, for the next fit. Stages are from 0.
 */
final class HeadCounts {
    /** Fewer ids than this stay in the processor's cache, where reading them item by item is as fast. */
    private static final int FEWEST_IDS = 1 << 17;
    /** The table of Q_j is then 48 MB at most. */
    private static final int MOST_CELLS = 6_000_000;
    /** A pass over the lists costs the square of their length, so longer lists are better read item by item. */
    private static final int DEEPEST = 100;

    private final int depth;
    private final int[] head;
    /**
     * The number that all the items outside the head share. It has a row and a column that nothing reads, so that counting a ballot
     * takes no branch on its items, and the processor can wait for many cells at once.
     */
    private final int outside;

    /** By item, its number in the head, or {@link #outside}. Items that came later are past its end. */
    private final int[] numbers;
    /** Q_j[i][l] at the {@link #row} of i and j, plus l, for the numbers of i and l. */
    private final long[] earlier;

    private final ListedCounts listed;

    HeadCounts(BallotLists lists, int items, int depth, int headSize) {
        this.depth = depth;
        int[] ranks = Folding.ranksByFrequency(lists, items);
        head = new int[Math.min(items, headSize)];
        outside = head.length;
        numbers = new int[items];
        for (int item = 0; item < items; item++) {
            numbers[item] = Math.min(ranks[item] - 1, outside);
            if (has(item)) {
                head[numbers[item]] = item;
            }
        }
        earlier = new long[row(0, depth)];
        listed = new ListedCounts(items, depth);
        // A stage at a time, since one stage's cells stay in the processor's cache where those of all would not.
        for (int stage = 0; stage < depth; stage++) {
            addStage(lists, stage);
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

    /** The length of the longest ballot that may be added. */
    int depth() {
        return depth;
    }

    boolean has(int item) {
        return number(item) != outside;
    }

    ListedCounts listed() {
        return listed;
    }

    /** Visits the cells of Σ_j w_j Q_j[item] that are in the head and are not zero. */
    void forEachEarlier(int item, long[] weights, Precedence.Earlier visitor) {
        if (!has(item)) {
            return;
        }
        long[] sums = new long[head.length];
        for (int stage = 0; stage < Math.min(depth, weights.length); stage++) {
            int row = row(numbers[item], stage);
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
        for (int stage = 0; stage < length; stage++) {
            addGroup(entries, from, from + length, stage, weight);
        }
    }

    private void addStage(BallotLists lists, int stage) {
        for (int ballot = 0; ballot < lists.size(); ballot++) {
            addGroup(lists.pool(), lists.start(ballot), lists.start(ballot + 1), stage, lists.weight(ballot));
        }
    }

    /** Counts the group that starts at a stage of the ballot from {@code from} up to {@code to}, if one does. */
    private void addGroup(int[] entries, int from, int to, int stage, long weight) {
        int first = from + stage;
        if (first >= to || Entries.isTied(entries[first])) {
            return;
        }
        int end = Entries.groupEnd(entries, first, to);
        // An item alone is not earlier than itself, but the members of a tie are each earlier than the others.
        int earlierEnd = end == first + 1 ? first : end;
        for (int member = first; member < end; member++) {
            int item = Entries.item(entries[member]);
            listed.add(item, stage, weight);
            int row = row(number(item), stage);
            for (int other = from; other < earlierEnd; other++) {
                earlier[row + number(Entries.item(entries[other]))] += weight;
            }
        }
    }

    private int number(int item) {
        return item < numbers.length ? numbers[item] : outside;
    }

    private int row(int number, int stage) {
        return (stage * (outside + 1) + number) * (outside + 1);
    }
}
