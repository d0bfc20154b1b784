package io.rankstream.estimator.internal.counts;

import java.util.List;

/**
 * The stream's way from ballots with no ties, whose items it has already numbered, to the bytes of their {@code Counts}, with no name
 * looked up again. The caller vouches for what {@code Ballot} and {@code Counts} would check.
 */
public final class NumberedBallots {
    private final CountStore store = new CountStore();
    private final int items;
    /**
     * Where whole tables are smaller than the lists, Q_j[i][l] is counted here at (j · items + i) · items + l, with q_j[i]
     * in the cell that l = i leaves free. Otherwise it is empty.
     */
    private final long[] cube;

    /**
     * @param names distinct, and each on some ballot; an item's number is its place among them
     * @param longest the length of the longest ballot to come
     * @param volume the sum of their lengths
     */
    public NumberedBallots(List<String> names, int longest, long volume) {
        store.items().expect(names.size());
        names.forEach(store.items()::add);
        items = names.size();
        long cells = (long) longest * items * items;
        cube = new long[cells <= volume ? (int) cells : 0];
    }

    /** Counts the ballot in the first {@code length} places of {@code listed}. */
    public void add(int[] listed, int length, long weight) {
        if (cube.length == 0) {
            store.add(listed, length, weight);
            return;
        }
        for (int stage = 0; stage < length; stage++) {
            int row = (stage * items + listed[stage]) * items;
            for (int earlier = 0; earlier <= stage; earlier++) {
                cube[row + listed[earlier]] += weight;
            }
        }
    }

    /** Call this once, after the last ballot. */
    public byte[] toBytes() {
        for (int row = 0; row < cube.length / items; row++) {
            int item = row % items;
            if (cube[row * items + item] > 0) {
                StageRow target = store.tables().row(item, row / items);
                target.addWeight(cube[row * items + item]);
                for (int earlier = items - 1; earlier >= 0; earlier--) {
                    if (earlier != item && cube[row * items + earlier] > 0) {
                        target.addEarlier(earlier, cube[row * items + earlier]);
                    }
                }
            }
        }
        return CountsLayout.writePlain(store);
    }
}
