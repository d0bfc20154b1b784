package io.rankstream.estimator.internal.centre;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The strongly connected components of the graph with an edge wherever a matrix is positive (Tarjan, 1972). Some best
 * order keeps each component together, and the components in the order of their edges.
 */
final class Components {
    private static final int DONE = Integer.MAX_VALUE;

    private Components() {}

    /** The components, sources first, each ascending. If every edge leads to a higher number, the order is kept. */
    static List<int[]> of(long[][] edges) {
        int n = edges.length;
        List<int[]> components = new ArrayList<>();
        // An item's height on the stack, from 1; 0 before it is reached.
        int[] height = new int[n];
        int[] low = new int[n];
        int[] unscanned = new int[n];
        int[] stack = new int[n];
        int[] path = new int[n];
        int size = 0;
        for (int root = n - 1; root >= 0; root--) {
            int depth = height[root] == 0 ? 0 : -1;
            path[0] = root;
            while (depth >= 0) {
                int item = path[depth];
                if (height[item] == 0) {
                    stack[size++] = item;
                    height[item] = size;
                    low[item] = size;
                    unscanned[item] = n;
                }
                int next = scan(edges[item], item, unscanned, height, low);
                if (next >= 0) {
                    path[++depth] = next;
                } else if (low[item] < height[item]) {
                    depth--;
                    low[path[depth]] = Math.min(low[path[depth]], low[item]);
                } else {
                    depth--;
                    int[] component = Arrays.copyOfRange(stack, height[item] - 1, size);
                    size -= component.length;
                    for (int member : component) {
                        height[member] = DONE;
                    }
                    Arrays.sort(component);
                    components.add(component);
                }
            }
        }
        Collections.reverse(components);
        return components;
    }

    /** Goes on along an item's edges to the next that leads somewhere new, or to −1. */
    private static int scan(long[] row, int item, int[] unscanned, int[] height, int[] low) {
        int lowest = low[item];
        int other = unscanned[item] - 1;
        for (; other >= 0; other--) {
            if (height[other] < lowest && row[other] > 0) {
                if (height[other] == 0) {
                    break;
                }
                lowest = height[other];
            }
        }
        low[item] = lowest;
        unscanned[item] = other;
        return other;
    }
}
