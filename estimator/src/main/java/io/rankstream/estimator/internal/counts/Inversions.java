package io.rankstream.estimator.internal.counts;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The stage totals S_j of a store. Stages are from 0. */
public final class Inversions {
    /** Up to this length, comparing each pair of a ballot beats a Fenwick tree. */
    private static final int SHORT = 48;

    /** Up to this many items, the places that a ballot has passed are kept as bits. */
    private static final int FEW = 256;

    private Inversions() {}

    /** S_j for the first stages, against the centre that has item i at {@code place[i]}, which is below {@code n}. */
    public static long[] byStage(CountStore store, int[] place, int n, int stages) {
        long[] totals = new long[stages];
        addLists(store.lists(), place, n, totals);
        for (int item = 0; item < store.tables().itemBound(); item++) {
            @Nullable StageRow[] rows = store.tables().rows(item);
            for (int stage = 0; stage < Math.min(stages, rows.length); stage++) {
                StageRow row = rows[stage];
                if (row != null) {
                    int own = place[item];
                    int j = stage;
                    totals[j] += own * row.weight();
                    row.forEach((earlier, weight) -> totals[j] -= place[earlier] < own ? weight : 0);
                }
            }
        }
        return totals;
    }

    private static void addLists(BallotLists lists, int[] place, int n, long[] totals) {
        int[] pool = lists.pool();
        int[] places = new int[totals.length];
        int[] tree = new int[totals.length > SHORT ? n + 1 : 0];
        InversionBlock block = new InversionBlock(pool, place, totals, n <= FEW ? 0 : lists.size());
        long[] passed = new long[FEW / Long.SIZE];

        for (int ballot = 0; ballot < lists.size(); ballot++) {
            int start = lists.start(ballot);
            int length = Math.min(totals.length, lists.length(ballot));
            if (lists.hasTies() && Entries.hasTies(pool, start, lists.start(ballot + 1))) {
                addTied(lists.ids(ballot), place, lists.weight(ballot), totals);
            } else if (n <= Long.SIZE) {
                addWithinWord(pool, start, length, lists.weight(ballot), place, totals);
            } else if (n <= FEW) {
                addAmongFew(pool, start, length, lists.weight(ballot), place, totals, passed);
            } else if (length > SHORT) {
                for (int stage = 0; stage < length; stage++) {
                    places[stage] = place[pool[start + stage]];
                }
                addLong(places, length, lists.weight(ballot), totals, tree);
            } else {
                block.add(start, length, lists.weight(ballot));
            }
        }
        block.flush();
    }

    private static void addWithinWord(int[] pool, int start, int length, long weight, int[] place, long[] totals) {
        long left = -1;
        for (int stage = 0; stage < length; stage++) {
            long bit = 1L << place[pool[start + stage]];
            totals[stage] += weight * Long.bitCount(left & (bit - 1));
            left ^= bit;
        }
    }

    /** Byte w of {@code before} counts the bits that are set in the words before word w. */
    private static void addAmongFew(
            int[] pool, int start, int length, long weight, int[] place, long[] totals, long[] passed) {
        Arrays.fill(passed, 0);
        int before = 0;
        for (int stage = 0; stage < length; stage++) {
            int own = place[pool[start + stage]];
            int word = own >> 6;
            long bit = 1L << own;
            int above = (before >>> (Byte.SIZE * word) & 0xFF) + Long.bitCount(passed[word] & (bit - 1));
            totals[stage] += weight * (own - above);
            passed[word] |= bit;
            before += 0x01010100 << (Byte.SIZE * word);
        }
    }

    /** A group counts whole if it starts at one of the stages. */
    private static void addTied(int[] entries, int[] place, long weight, long[] totals) {
        int stages = Math.min(totals.length, entries.length);
        int[] counted = Arrays.copyOf(entries, stages == 0 ? 0 : Entries.groupEnd(entries, stages - 1, entries.length));
        int[] skips = Entries.skips(Entries.renumber(counted, item -> place[item]));
        for (int stage = 0; stage < stages; stage++) {
            totals[stage] += weight * skips[stage];
        }
    }

    /** Leaves the tree empty, as it finds it. */
    private static void addLong(int[] places, int length, long weight, long[] totals, int[] tree) {
        for (int stage = 0; stage < length; stage++) {
            int skipped = places[stage];
            for (int node = places[stage]; node > 0; node &= node - 1) {
                skipped -= tree[node];
            }
            totals[stage] += weight * skipped;
            for (int node = places[stage] + 1; node < tree.length; node += node & -node) {
                tree[node]++;
            }
        }
        for (int stage = 0; stage < length; stage++) {
            for (int node = places[stage] + 1; node < tree.length && tree[node] != 0; node += node & -node) {
                tree[node] = 0;
            }
        }
    }
}
