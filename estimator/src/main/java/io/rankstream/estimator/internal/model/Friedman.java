package io.rankstream.estimator.internal.model;

import io.rankstream.estimator.internal.counts.IndexedCounts;
import io.rankstream.estimator.internal.counts.NetWins;
import io.rankstream.estimator.internal.counts.StageGroups;
import java.util.Arrays;

/**
 * Friedman's test of whether ballots could be uniformly random, for ballots of any length. It needs no centre. That
 * matters, since the best centre of pure noise always looks better than chance, and an open model's θ is never 0.
 */
public final class Friedman {
    /** The normal deviate for each of two one-sided tests at 0.5%. */
    private static final double DEVIATE = 2.576;

    private Friedman() {}

    /**
     * Whether the items' points differ no more than chance would have them, in 99 polls of 100. Points fall with the
     * stage in two ways: evenly, and as its reciprocal, which sees long lists that agree only at the top.
     */
    public static boolean looksLikeNoise(IndexedCounts indexed) {
        if (indexed.store().hasTies()) {
            return tiedLookLikeNoise(indexed);
        }
        long[] even = new long[indexed.stages()];
        long[] reciprocal = new long[indexed.stages()];
        Arrays.setAll(even, stage -> indexed.stages() - stage);
        Arrays.setAll(reciprocal, stage -> indexed.items() / (stage + 1));
        return looksLikeNoise(indexed, even) && looksLikeNoise(indexed, reciprocal);
    }

    /**
     * The even points of tied items are their mean ranks. The counts do not tell each ballot's sum of the reciprocal points,
     * so the mean sum stands in for it, which can only overstate what chance would give.
     */
    private static boolean tiedLookLikeNoise(IndexedCounts indexed) {
        int n = indexed.items();
        StageGroups groups = StageGroups.of(indexed.store());
        long[] points = new long[groups.stages()];
        Arrays.setAll(points, stage -> n / (stage + 1));
        double[] placed = new double[points.length];
        Arrays.setAll(placed, stage -> (double) groups.singles(stage));
        groups.ties().forEach((stage, size, weight) -> placed[stage] += (double) size * weight);
        double total = 0;
        double squares = 0;
        for (int stage = 0; stage < points.length; stage++) {
            total += placed[stage] * points[stage];
            squares += placed[stage] * points[stage] * points[stage];
        }
        NetWins net = new NetWins(indexed.store(), n);
        double even = 0;
        double reciprocal = 0;
        for (int item : indexed.firstListedAt(0, indexed.stages() + 1)) {
            double deviation = indexed.precedence().listed(item, points) - total / n;
            reciprocal += deviation * deviation;
            even += (double) net.overAll(item) * (double) net.overAll(item);
        }
        return isChance(even, groups.squaredNetWins(n), n)
                && isChance(reciprocal, squares - total * total / n / (double) groups.ballots(0), n);
    }

    private static boolean looksLikeNoise(IndexedCounts indexed, long[] points) {
        int n = indexed.items();
        int stages = indexed.stages();
        // Each ballot adds its points' squared deviations, over all n items, to the spread that chance would give.
        double spread = 0;
        double total = 0;
        double sum = 0;
        double squares = 0;
        for (int stage = 0; stage < stages; stage++) {
            sum += points[stage];
            squares += (double) points[stage] * points[stage];
            long endHere = indexed.ballots(stage) - (stage + 1 < stages ? indexed.ballots(stage + 1) : 0);
            spread += endHere * (squares - sum * sum / n);
            total += endHere * sum;
        }
        double observed = 0;
        for (int item : indexed.firstListedAt(0, stages + 1)) {
            double deviation = indexed.precedence().listed(item, points) - total / n;
            observed += deviation * deviation;
        }
        return isChance(observed, spread, n);
    }

    /** observed / spread is χ² over its n − 1 degrees of freedom, whose cube root is near normal (Wilson, Hilferty). */
    private static boolean isChance(double observed, double spread, int n) {
        double variance = 2.0 / (9 * (n - 1));
        return observed == 0 || StrictMath.cbrt(observed / spread) < 1 - variance + DEVIATE * Math.sqrt(variance);
    }
}
