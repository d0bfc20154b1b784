package io.rankstream.estimator.internal.centre;

import java.util.Arrays;

/**
 * A linear ordering problem over items 0..n−1: [a][b] is what an order saves by putting a above b and not below, so the
 * matrix is antisymmetric. An order's regret is the sum of the margins that it goes against.
 */
public final class Margins {
    private static final int TILE = 32;

    private Margins() {}

    /** Turns preferences into margins, in place. It goes by tiles, since it reads columns as well as rows. */
    static long[][] of(long[][] preferences) {
        int n = preferences.length;
        for (int top = 0; top < n; top += TILE) {
            for (int b = top + 1; b < n; b++) {
                long[] row = preferences[b];
                for (int a = top; a < Math.min(b, top + TILE); a++) {
                    row[a] -= preferences[a][b];
                    preferences[a][b] = -row[a];
                }
            }
        }
        return preferences;
    }

    /** Row by row, since Java makes a whole matrix by a slow call into its runtime. */
    static long[][] zeros(int n) {
        long[][] matrix = new long[n][];
        for (int row = 0; row < n; row++) {
            matrix[row] = new long[n];
        }
        return matrix;
    }

    /** The matrix over some of the items, renumbered in the order given. */
    static long[][] among(long[][] matrix, int[] items) {
        long[][] part = zeros(items.length);
        for (int a = 0; a < items.length; a++) {
            long[] row = matrix[items[a]];
            for (int b = 0; b < items.length; b++) {
                part[a][b] = row[items[b]];
            }
        }
        return part;
    }

    static long regret(long[][] margins, int[] order) {
        long regret = 0;
        for (int above = 0; above < order.length; above++) {
            long[] row = margins[order[above]];
            for (int below = above + 1; below < order.length; below++) {
                long margin = row[order[below]];
                regret -= margin & (margin >> 63);
            }
        }
        return regret;
    }

    static int[] identity(int n) {
        int[] order = new int[n];
        Arrays.setAll(order, item -> item);
        return order;
    }

    /** The items at the given indexes, in that order. */
    static int[] select(int[] items, int[] indexes) {
        int[] selected = new int[indexes.length];
        for (int i = 0; i < indexes.length; i++) {
            selected[i] = items[indexes[i]];
        }
        return selected;
    }

    /** Moves one item, and shifts those between. */
    public static void move(int[] order, int from, int to) {
        int item = order[from];
        if (from < to) {
            System.arraycopy(order, from + 1, order, from, to - from);
        } else {
            System.arraycopy(order, to, order, to + 1, from - to);
        }
        order[to] = item;
    }
}
