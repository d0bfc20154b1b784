package io.rankstream.estimator.internal.counts;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The shapes of some ballots, with no regard to their items: how many choose one item at each stage, and how many a group
 * of each size. That is all that a model's normaliser depends on. Stages and places are from 0. Immutable.
 */
public final class StageGroups {
    private final long[] singles;
    private final TieCounts ties;
    private final long[] starting;
    private final long[] reaching;

    private StageGroups(long[] singles, TieCounts ties) {
        this.singles = singles;
        this.ties = ties;
        long[] starts = singles.clone();
        long[] places = singles.clone();
        ties.forEach((stage, size, weight) -> {
            starts[stage] += weight;
            for (int place = stage; place < stage + size; place++) {
                places[place] += weight;
            }
        });
        starting = trim(starts);
        reaching = trim(places);
    }

    /** The shapes of ballots with no ties, which have these N_j. */
    public static StageGroups untied(long... ballots) {
        return new StageGroups(ballots.clone(), new TieCounts());
    }

    /** The shape of one ballot of weight 1. */
    public static StageGroups of(int[] entries) {
        long[] singles = new long[entries.length];
        TieCounts ties = new TieCounts();
        addBallot(entries, 0, entries.length, 1, singles, ties);
        return new StageGroups(singles, ties);
    }

    public static StageGroups of(CountStore store) {
        long[] singles = new long[store.longest()];
        TieCounts ties = new TieCounts();
        BallotLists lists = store.lists();
        if (lists.hasTies()) {
            for (int ballot = 0; ballot < lists.size(); ballot++) {
                addBallot(lists.pool(), lists.start(ballot), lists.length(ballot), lists.weight(ballot), singles, ties);
            }
        } else {
            addUntied(lists, singles);
        }
        for (int item = 0; item < store.tables().itemBound(); item++) {
            @Nullable StageRow[] rows = store.tables().rows(item);
            for (int stage = 0; stage < rows.length; stage++) {
                StageRow row = rows[stage];
                singles[stage] += row == null ? 0 : row.weight();
            }
        }
        store.tables().ties().forEach((stage, size, weight) -> {
            singles[stage] -= size * weight;
            ties.add(stage, size, weight);
        });
        return new StageGroups(singles, ties);
    }

    /** These shapes in a poll of so many items, where a last tie of every item that is left is no choice, and is dropped. */
    public StageGroups among(int items) {
        if (ties.isEmpty()) {
            return this;
        }
        TieCounts kept = new TieCounts();
        ties.forEach((stage, size, weight) -> {
            if (stage + size != items) {
                kept.add(stage, size, weight);
            }
        });
        return new StageGroups(singles, kept);
    }

    /** The number of stages up to the last at which a group starts. */
    public int stages() {
        return starting.length;
    }

    /** The length of the longest ballot. */
    public int longest() {
        return reaching.length;
    }

    /** N_j: the weight of the groups, single items included, that start at a stage. */
    public long ballots(int stage) {
        return stage < starting.length ? starting[stage] : 0;
    }

    /** The weight of the ballots that choose a single item at a stage. */
    public long singles(int stage) {
        return stage < singles.length ? singles[stage] : 0;
    }

    /** The weight of the ballots that are long enough to have this place. */
    public long reaching(int place) {
        return place < reaching.length ? reaching[place] : 0;
    }

    /** The groups of two or more items. The caller must not change the table. */
    public TieCounts ties() {
        return ties;
    }

    /**
     * The sum, over the ballots, of the squares of their items' net wins among so many items. Choosing g from a tie of m
     * adds m g (m − g).
     */
    public double squaredNetWins(int items) {
        double[] sum = {0};
        for (int stage = 0; stage < singles.length; stage++) {
            double left = items - stage;
            sum[0] += (double) singles[stage] * left * (left - 1);
        }
        ties.forEach(
                (stage, size, weight) -> sum[0] += (double) weight * (items - stage) * size * (items - stage - size));
        return sum[0];
    }

    private static void addBallot(int[] entries, int from, int length, long weight, long[] singles, TieCounts ties) {
        for (int stage = 0; stage < length; ) {
            int size = Entries.groupEnd(entries, from + stage, from + length) - from - stage;
            if (size == 1) {
                singles[stage] += weight;
            } else {
                ties.add(stage, size, weight);
            }
            stage += size;
        }
    }

    /** Adds lists with no ties, by their lengths alone. The array must hold only zeros. */
    private static void addUntied(BallotLists lists, long[] singles) {
        for (int ballot = 0; ballot < lists.size(); ballot++) {
            singles[lists.length(ballot) - 1] += lists.weight(ballot);
        }
        for (int stage = singles.length - 2; stage >= 0; stage--) {
            singles[stage] += singles[stage + 1];
        }
    }

    /** Leaves one stage even if it is empty, so that every fit has a θ. */
    private static long[] trim(long[] weights) {
        int length = weights.length;
        while (length > 1 && weights[length - 1] == 0) {
            length--;
        }
        return Arrays.copyOf(weights, length);
    }
}
