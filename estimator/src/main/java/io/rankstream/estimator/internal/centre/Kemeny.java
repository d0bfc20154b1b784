package io.rankstream.estimator.internal.centre;

import io.rankstream.estimator.internal.counts.Tally;
import java.util.Arrays;

/** Orders that keep the plain sum of inversions low, with no claim to a proof. */
public final class Kemeny {
    private Kemeny() {}

    /** The fewest inversions found over the first stages: what a model with one θ needs of its centre. */
    public static long inversions(Tally tally, int stages, Budget budget) {
        WeightedStages problem = WeightedStages.range(tally, 0, stages);
        int[] start = problem.byScore(tally.firstListedAt(0, stages));
        // At one stage, the score is the count of first choices, and no order does better.
        int[] order = stages == 1 ? start : problem.improve(start, budget).items();
        return Arrays.stream(tally.inversions(order, stages)).sum();
    }

    /** Orders items, which come in order of name, by the stages from {@code first} on. */
    public static int[] order(Tally tally, int[] items, int first) {
        WeightedStages problem = WeightedStages.range(tally, first, tally.stages());
        int[] order = problem.improve(problem.byScore(items), Budget.SKETCH).items();
        problem.breakTies(order, WeightedStages.range(tally, 0, 0));
        return order;
    }
}
