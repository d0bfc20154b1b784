package io.rankstream.estimator.internal.centre;

import io.rankstream.estimator.internal.counts.Band;
import io.rankstream.estimator.internal.counts.IndexedCounts;
import io.rankstream.estimator.internal.counts.Precedence;
import io.rankstream.estimator.internal.counts.SparseRow;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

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

    /** Null if there are too many items for its matrix. */
    private final @Nullable RunningOrder order;

    private int stages;

    /** Thorough trials each get a quick search, and other trials only a sketch. */
    public TrialCentres(IndexedCounts indexed, boolean thorough) {
        this.indexed = indexed;
        this.thorough = thorough;
        budget = thorough ? Budget.QUICK : Budget.SKETCH;
        int listed = indexed.items() - indexed.unlisted().length;
        order = listed <= WeightedStages.WHOLE
                ? new RunningOrder(indexed.store().items().size())
                : null;
    }

    public long inversions(int t) {
        if (order == null || t != stages + 1) {
            return afresh(t);
        }
        addStage(order);
        if (thorough) {
            order.solve(budget);
        } else if (order.size() > FEW) {
            order.descend();
        } else {
            order.sketch();
        }
        return order.inversions();
    }

    private void addStage(RunningOrder running) {
        long[] weights = new long[++stages];
        weights[stages - 1] = 1;
        for (int item : indexed.firstListedAt(stages - 1, stages)) {
            running.append(item);
        }
        int[] items = running.items();
        Precedence.Rows rows = indexed.precedence().rows(weights, () -> Band.whole(items));
        for (int item : items) {
            SparseRow counts = rows.row(item);
            if (counts.listed() > 0) {
                running.add(item, counts);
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
