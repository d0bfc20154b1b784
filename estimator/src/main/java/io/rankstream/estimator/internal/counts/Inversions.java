package io.rankstream.estimator.internal.counts;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The stage totals S_j of a store. Stages are from 0. */
public final class Inversions {
    /** Up to this length, comparing each pair of a ballot beats a Fenwick tree. */
    private static final int SHORT = 48;

    /** Up to this many items, the places that a ballot has passed are kept as bits. */
    private static final int FEW = 256;

    /** How many short ballots are counted together. */
    private static final int BLOCK = 512;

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
        int[][] block = new int[n <= FEW ? 0 : Math.min(SHORT, totals.length)][];
        Arrays.setAll(block, stage -> new int[Math.min(BLOCK, lists.size())]);
        long[] weights = new long[Math.min(BLOCK, lists.size())];
        long[] passed = new long[FEW / Long.SIZE];
        int size = 0;
        for (int ballot = 0; ballot < lists.size(); ballot++) {
            int start = lists.start(ballot);
            int length = Math.min(totals.length, lists.length(ballot));
            if (lists.hasTies() && Entries.hasTies(pool, start, lists.start(ballot + 1))) {
                addTied(lists.ids(ballot), place, lists.weight(ballot), totals);
            } else if (n <= FEW) {
                addAmongFew(pool, start, length, lists.weight(ballot), place, totals, passed);
            } else if (length > SHORT) {
                for (int stage = 0; stage < length; stage++) {
                    places[stage] = place[pool[start + stage]];
                }
                addLong(places, length, lists.weight(ballot), totals, tree);
            } else {
                // The first place skips nothing, so it stands for the stages past a ballot's end.
                for (int stage = 0; stage < block.length; stage++) {
                    block[stage][size] = stage < length ? place[pool[start + stage]] : 0;
                }
                weights[size++] = lists.weight(ballot);
                if (size == weights.length) {
                    addBlock(block, weights, size, totals);
                    size = 0;
                }
            }
        }
        addBlock(block, weights, size, totals);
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

    /** The ballots' places lie stage by stage, so that the compiler can compare several ballots in one instruction. */
    private static void addBlock(int[][] block, long[] weights, int size, long[] totals) {
        for (int stage = block.length - 1; stage >= 0; stage--) {
            int[] own = block[stage];
            int[] skipped = own.clone();
            for (int above = 0; above < stage; above++) {
                int[] earlier = block[above];
                for (int ballot = 0; ballot < size; ballot++) {
                    skipped[ballot] -= (earlier[ballot] - own[ballot]) >>> 31;
                }
            }
            long sum = 0;
            for (int ballot = 0; ballot < size; ballot++) {
                sum += weights[ballot] * skipped[ballot];
            }
            totals[stage] += sum;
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
