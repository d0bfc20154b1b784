package io.rankstream.estimator.internal.centre;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The strongly connected components of the graph with an edge wherever a matrix is positive (Tarjan, 1972). Some best
 * order keeps each component together, and the components in the order of their edges. Sets of items are bits in longs.
 */
final class Components {
    private final int words;

    /** By item: its edges, and then also those of the items that the search went on to from it. */
    private final long[] edges;

    private final long[] unreached;

    /** The items that have been reached and are in no component yet: now, and at each step down the search's path. */
    private final long[] open;

    private final long[] openBefore;

    private final int[] path;
    private final List<int[]> components = new ArrayList<>();

    private Components(long[][] matrix) {
        int n = matrix.length;
        words = (n + Long.SIZE - 1) / Long.SIZE;
        edges = new long[n * words];
        unreached = new long[words];
        open = new long[words];
        openBefore = new long[n * words];
        path = new int[n];
        for (int item = 0; item < n; item++) {
            unreached[item >> 6] |= 1L << item;
            for (int word = 0; word < words; word++) {
                edges[item * words + word] =
                        positives(matrix[item], word * Long.SIZE, Math.min(n, (word + 1) * Long.SIZE));
            }
        }
    }

    /** The components, sources first, each ascending. If every edge leads to a higher number, the order is kept. */
    static List<int[]> of(long[][] matrix) {
        Components search = new Components(matrix);
        for (int root = matrix.length - 1; root >= 0; root--) {
            if ((search.unreached[root >> 6] & 1L << root) != 0) {
                search.searchFrom(root);
            }
        }
        Collections.reverse(search.components);
        return search.components;
    }

    private static long positives(long[] row, int from, int to) {
        long bits = 0;
        for (int other = to - 1; other >= from; other--) {
            bits = bits << 1 | -row[other] >>> 63;
        }
        return bits;
    }

    private void searchFrom(int root) {
        enter(root, 0);
        for (int depth = 0; depth >= 0; ) {
            int next = highestUnreached(path[depth]);
            if (next >= 0) {
                enter(next, ++depth);
            } else {
                leave(depth--);
            }
        }
    }

    private void enter(int item, int depth) {
        path[depth] = item;
        System.arraycopy(open, 0, openBefore, depth * words, words);
        open[item >> 6] |= 1L << item;
        unreached[item >> 6] &= ~(1L << item);
    }

    /** The items that were opened from this step on are a component, unless one of them has an edge to an earlier open item. */
    private void leave(int depth) {
        int row = path[depth] * words;
        long back = 0;
        int size = 0;
        for (int word = 0; word < words; word++) {
            back |= edges[row + word] & openBefore[depth * words + word];
            size += Long.bitCount(open[word] ^ openBefore[depth * words + word]);
        }
        if (back != 0) {
            for (int word = 0; word < words; word++) {
                edges[path[depth - 1] * words + word] |= edges[row + word];
            }
            return;
        }
        int[] component = new int[size];
        for (int word = 0, member = 0; word < words; word++) {
            for (long rest = open[word] ^ openBefore[depth * words + word]; rest != 0; rest &= rest - 1) {
                component[member++] = word * Long.SIZE + Long.numberOfTrailingZeros(rest);
            }
            open[word] = openBefore[depth * words + word];
        }
        components.add(component);
    }

    /** The highest unreached item that an item has an edge to, or −1. */
    private int highestUnreached(int item) {
        for (int word = words - 1; word >= 0; word--) {
            long found = edges[item * words + word] & unreached[word];
            if (found != 0) {
                return (word + 1) * Long.SIZE - 1 - Long.numberOfLeadingZeros(found);
            }
        }
        return -1;
    }
}
