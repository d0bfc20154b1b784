package io.rankstream.estimator.internal.centre;

import io.rankstream.estimator.internal.counts.Band;
import io.rankstream.estimator.internal.counts.IndexedCounts;
import io.rankstream.estimator.internal.counts.Precedence;
import java.util.Arrays;

/**
 * The fewest inversions found over the first t stages, for one t after another: all that choosing t needs of a centre.
 * While t goes up by one, the order is carried over, and only the new stage is read.
 */
public final class TrialCentres {
    /** Past this many items a trial is only a local optimum, since the rest hardly moves θ. */
    private static final int FEW = 64;

    private final IndexedCounts indexed;
    private final boolean thorough;
    private final Budget budget;

    /** The listed items by their first stage, so that those in play are always the first. Empty if there are too many. */
    private final int[] items;

    /** By id, each item's index in {@link #items}. */
    private final int[] numbers;

    private final RunningOrder order;
    private int stages;

    /** Thorough trials each get a quick search, and others only a sketch. */
    public TrialCentres(IndexedCounts indexed, boolean thorough) {
        this.indexed = indexed;
        this.thorough = thorough;
        budget = thorough ? Budget.QUICK : Budget.SKETCH;
        int listed = indexed.items() - indexed.unlisted().length;
        items = new int[listed <= WeightedStages.WHOLE ? listed : 0];
        order = new RunningOrder(items.length);
        for (int stage = 0, size = 0; size < items.length; stage++) {
            int[] entering = indexed.firstListedAt(stage, stage + 1);
            System.arraycopy(entering, 0, items, size, entering.length);
            size += entering.length;
        }
        numbers = indexed.places(items);
    }

    public long inversions(int t) {
        if (items.length == 0 || t != stages + 1) {
            return afresh(t);
        }
        addStage();
        if (order.inPlay() > FEW && !thorough) {
            order.descend();
        } else {
            order.solve(budget);
        }
        return order.inversions();
    }

    private void addStage() {
        long[] weights = new long[++stages];
        weights[stages - 1] = 1;
        int inPlay = order.inPlay() + indexed.firstListedAt(stages - 1, stages).length;
        Precedence.Rows rows = indexed.precedence().rows(weights, () -> Band.whole(Arrays.copyOf(items, inPlay)));
        for (int a = 0; a < inPlay; a++) {
            int number = a;
            long listed = indexed.precedence().listed(items[a], weights);
            if (listed > 0) {
                order.addListed(a, listed);
                rows.forEachEarlier(items[a], (earlier, weight) -> order.addEarlier(number, numbers[earlier], weight));
            }
        }
    }

    private long afresh(int t) {
        WeightedStages problem = WeightedStages.range(indexed, 0, t);
        int[] centre = problem.byScore(indexed.firstListedAt(0, t));
        int top = WeightedStages.top(centre);
        System.arraycopy(problem.improve(Arrays.copyOf(centre, top), budget).items(), 0, centre, 0, top);
        return Arrays.stream(indexed.inversions(centre, t)).sum();
    }
}
