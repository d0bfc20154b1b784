package io.rankstream.estimator.internal.centre;

import io.rankstream.estimator.internal.model.Likelihood;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Branch and bound for the centre and θ together, over blocks of a few items that stay in their order. It fills the
 * centre from the top. The bound lets each group of stages order the remaining items in its own best way.
 */
final class JointSearch {
    /** Log-likelihoods that differ by less than this part of their size are equal to within rounding. */
    private static final double ROUNDING = 1e-13;

    /** About what one value of a group's likelihood costs. */
    private static final int STEPS_PER_VALUE = 200;

    private final Likelihood likelihood;
    private final int groups;
    private final List<int[]> blocks;

    /** By block, then group. */
    private final SubsetRegrets[][] regrets;

    /** By place, then group: the least inversions, and the most log-likelihood, given the items above the place. */
    private final long[][] floors;

    private final double[][] ceilings;
    private final int[] order;

    private int @Nullable [] best;
    private long[] bestInversions;
    private double bestValue;

    /** While breaking ties: the deeper stages' regrets, the best order's, and the first tied places. */
    private @Nullable SubsetRegrets deeper;

    private long bestDeeper;
    private int firstTie = TiedPlaces.NOWHERE;
    private int firstByName = TiedPlaces.NOWHERE;

    /**
     * A search for an order that is more likely than one with the {@code known} inversions.
     *
     * @param margins by group
     * @param floor by group, the inversions if every pair inside a block could go its better way
     */
    JointSearch(Likelihood likelihood, long[][][] margins, List<int[]> blocks, long[] floor, long[] known) {
        this.likelihood = likelihood;
        this.blocks = blocks;
        groups = likelihood.groups();
        order = new int[margins[0].length];
        floors = new long[order.length + 1][groups];
        ceilings = new double[order.length + 1][groups];
        regrets = new SubsetRegrets[blocks.size()][groups];
        for (int group = 0; group < groups; group++) {
            floors[0][group] = floor[group];
            for (int block = 0; block < regrets.length; block++) {
                regrets[block][group] = new SubsetRegrets(Margins.among(margins[group], blocks.get(block)));
                floors[0][group] += regrets[block][group].least();
            }
            ceilings[0][group] = likelihood.law(group).profile(floors[0][group]);
        }
        bestInversions = known;
        bestValue = likelihood.profile(known);
    }

    /** Whether the first log-likelihood is above the second by more than rounding. */
    static boolean exceeds(double value, double other) {
        return value - other > ROUNDING * Math.abs(other);
    }

    /** No order has a higher log-likelihood. */
    double ceiling() {
        return likelihood.profile(floors[0]);
    }

    /** The best order found, if it is more likely than the known one or ties have been broken. */
    int @Nullable [] best() {
        return best;
    }

    TiedPlaces ties() {
        return new TiedPlaces(firstTie, firstByName);
    }

    /** Returns whether the search was complete. */
    boolean search(Steps steps) {
        extend(0, 0, everyItem(0), 0, steps);
        return steps.remain();
    }

    /**
     * After a complete search of a single block, visits every most likely order, and keeps the one with the least regret
     * in the deeper stages; of several, the one that takes the lowest numbers first.
     */
    void breakTies(long[][] deeperMargins) {
        deeper = new SubsetRegrets(deeperMargins);
        best = null;
        search(Steps.unlimited());
    }

    private int everyItem(int block) {
        return block < blocks.size() ? (1 << blocks.get(block).length) - 1 : 0;
    }

    private void extend(int place, int block, int left, long deeperRegret, Steps steps) {
        if (place == order.length) {
            keep(deeperRegret);
            return;
        }
        for (int rest = left; rest != 0 && steps.remain(); rest &= rest - 1) {
            int item = Integer.numberOfTrailingZeros(rest);
            if (compareAfter(place, regrets[block], item, left, steps) > (deeper == null ? 0 : -1)) {
                order[place] = blocks.get(block)[item];
                long regret = deeper == null ? 0 : deeperRegret + deeper.penalty(item, left);
                if (left == 1 << item) {
                    extend(place + 1, block + 1, everyItem(block + 1), regret, steps);
                } else {
                    extend(place + 1, block, left ^ (1 << item), regret, steps);
                }
            }
        }
    }

    /** Sets the bounds for the item at this place, and compares them with the best: above 0 if they are better. */
    private int compareAfter(int place, SubsetRegrets[] byGroup, int item, int left, Steps steps) {
        long[] floor = floors[place + 1];
        if (groups == 1) {
            // With one θ the likelihood follows the inversions, which are exact.
            floor[0] = floors[place][0] + byGroup[0].penalty(item, left);
            return Long.compare(bestInversions[0], floor[0]);
        }
        double ceiling = 0;
        int changed = 0;
        for (int group = 0; group < groups; group++) {
            long penalty = byGroup[group].penalty(item, left);
            floor[group] = floors[place][group] + penalty;
            ceilings[place + 1][group] = penalty == 0
                    ? ceilings[place][group]
                    : likelihood.law(group).profile(floor[group]);
            ceiling += ceilings[place + 1][group];
            changed += penalty == 0 ? 0 : 1;
        }
        steps.spend(groups + (long) STEPS_PER_VALUE * changed);
        return exceeds(ceiling, bestValue) ? 1 : exceeds(bestValue, ceiling) ? -1 : 0;
    }

    private void keep(long deeperRegret) {
        if (deeper == null) {
            bestInversions = floors[order.length].clone();
            bestValue = likelihood.profile(bestInversions);
        } else if (best != null) {
            firstTie = Math.min(firstTie, Arrays.mismatch(best, order));
            if (deeperRegret == bestDeeper) {
                firstByName = Math.min(firstByName, Arrays.mismatch(best, order));
            }
            if (deeperRegret >= bestDeeper) {
                return;
            }
            firstByName = TiedPlaces.NOWHERE;
        }
        best = order.clone();
        bestDeeper = deeperRegret;
    }
}
