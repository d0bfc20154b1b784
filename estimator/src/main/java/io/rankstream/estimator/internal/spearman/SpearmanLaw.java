package io.rankstream.estimator.internal.spearman;

import io.rankstream.estimator.internal.draws.SpearmanSubsets;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.numbers.rootfinder.BrentSolver;

/**
 * The law of D, the sum of squared differences in rank from the centre, where a ranking's chance is e^−θD / Z. It is exact
 * up to 16 items. Beyond, ln Z comes from a {@link ScaledKernel} for a small θ, and is linear in the items for a large one.
 */
public record SpearmanLaw(int items) {
    /** Where the two approximations take over from each other. They do not quite meet. */
    private static final double LINEAR_FROM = 0.1;

    private static final int EXACT = SpearmanSubsets.MOST_ITEMS;

    /** A derivative is taken over this part of θ on each side. */
    private static final double STEP = 0.01;

    /** An inversion in 2⁶² ballots gives a θ of about 22. */
    private static final double LARGEST_THETA = 60;

    public double logNormaliser(double theta) {
        return logNormaliser(theta, theta >= LINEAR_FROM);
    }

    /** E D. */
    public double mean(double theta) {
        return mean(theta, theta >= LINEAR_FROM);
    }

    /** Var D, which is the Fisher information in one complete ballot. */
    double variance(double theta) {
        if (theta == 0) {
            double n = items;
            return n * n * (n + 1) * (n + 1) * (n - 1) / 36;
        }
        boolean linear = theta >= LINEAR_FROM;
        double step = STEP * Math.min(1, theta);
        return (mean(theta - step, linear) - mean(theta + step, linear)) / (2 * step);
    }

    /** The third cumulant of D, for a θ above 0. */
    double thirdCumulant(double theta) {
        boolean linear = theta >= LINEAR_FROM;
        double step = 5 * STEP * Math.min(1, theta);
        return (mean(theta - step, linear) - 2 * mean(theta, linear) + mean(theta + step, linear)) / (step * step);
    }

    /**
     * Solves Σ_j c_j d_j(θ) = shortfall, where d_j is the mean of j less the centre's place of the item at place j. On
     * complete ballots c_j is j and the shortfall is half the mean D, so this is the most likely θ.
     *
     * @param ranks c_j: the mean rank that the ballots give to whichever item is at place j
     */
    double theta(double[] ranks, double shortfall) {
        double theta = solve(at -> dot(ranks, displacements(at)), shortfall);
        // The kernel gives the right ratios of the d_j, but at the wrong θ, so its mean D is carried over to ln Z.
        return items <= EXACT || theta == 0 ? theta : solve(this::mean, new ScaledKernel(items, theta).meanDistance());
    }

    /** The θ at which a falling function has this value, or 0 if it is below that from the start. */
    private double solve(DoubleUnaryOperator falling, double value) {
        DoubleUnaryOperator excess = log -> StrictMath.log(falling.applyAsDouble(StrictMath.exp(log)) / value);
        double low = StrictMath.log((items <= EXACT ? 1e-9 : 1e-5) / items / items);
        double high = StrictMath.log(LARGEST_THETA);
        if (excess.applyAsDouble(low) <= 0) {
            return 0;
        }
        return excess.applyAsDouble(high) >= 0
                ? LARGEST_THETA
                : StrictMath.exp(new BrentSolver(1e-11, 1e-11, 1e-13).findRoot(excess, low, high));
    }

    private double logNormaliser(double theta, boolean linear) {
        if (items <= EXACT || linear) {
            return extend(few -> new SpearmanSubsets(few, theta).logNormaliser());
        }
        return new ScaledKernel(items, theta).logNormaliser();
    }

    private double mean(double theta, boolean linear) {
        if (items <= EXACT || linear) {
            return extend(few -> Arrays.stream(moments(few, theta, 2)).sum());
        }
        double step = STEP * theta / 10;
        return (logNormaliser(theta - step, false) - logNormaliser(theta + step, false)) / (2 * step);
    }

    private double[] displacements(double theta) {
        return items <= EXACT ? moments(items, theta, 1) : new ScaledKernel(items, theta).displacements();
    }

    /** A value for these items: exact, or continued in a line from those for 15 and 16. */
    private double extend(IntToDoubleFunction exact) {
        double value = exact.applyAsDouble(Math.min(items, EXACT));
        return items <= EXACT ? value : value + (items - EXACT) * (value - exact.applyAsDouble(EXACT - 1));
    }

    /** For each place, the first or second moment of the place less the centre's place of its item. */
    private static double[] moments(int items, double theta, int order) {
        double[][] chances = new SpearmanSubsets(items, theta).marginals();
        double[] moments = new double[items];
        for (int place = 0; place < items; place++) {
            for (int item = 0; item < items; item++) {
                moments[place] += chances[place][item] * (place - item) * (order == 1 ? 1 : place - item);
            }
        }
        return moments;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += (a[i] - a[0]) * b[i];
        }
        // The b sum to 0, so the shift by a[0] changes nothing but the rounding.
        return Math.max(Double.MIN_NORMAL, sum);
    }
}
