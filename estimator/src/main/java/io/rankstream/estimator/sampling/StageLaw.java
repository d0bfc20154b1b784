package io.rankstream.estimator.sampling;

import io.rankstream.estimator.internal.draws.GeometricSkips;
import io.rankstream.estimator.internal.draws.StageDraws;
import java.util.Arrays;
import java.util.List;

/**
 * The law of one stage's <em>skip</em>: how many of the items not yet listed the centre puts above the one chosen.
 * This is the paper's {@code s_j}, and a row of its matrix P counted from 0. Immutable.
 */
public abstract sealed class StageLaw {
    /** Stands for the number of items left in an open set. */
    static final int UNBOUNDED = StageDraws.UNBOUNDED;

    private StageLaw() {}

    /**
     * {@return the Mallows law, in which a skip of k has probability {@code (1 − e^−θ) e^−kθ}} An infinite θ never
     * skips. A θ of 0 is uniform, and so needs a closed set of items.
     *
     * @param theta the dispersion
     * @throws IllegalArgumentException if θ is negative or NaN
     */
    public static StageLaw geometric(double theta) {
        return new Geometric(checkTheta(theta));
    }

    /**
     * {@return one {@link #geometric} law for each θ}
     *
     * @param theta the dispersion at each stage
     */
    public static List<StageLaw> geometrics(double... theta) {
        return Arrays.stream(theta).mapToObj(StageLaw::geometric).toList();
    }

    /**
     * {@return the law in which a skip of k has a probability proportional to {@code weights[k]}}
     *
     * @param weights those of a skip of 0, 1, …; longer skips have none
     * @throws IllegalArgumentException unless the weights are finite, none negative and not all zero
     */
    public static StageLaw of(double... weights) {
        double[] cumulative = new double[weights.length];
        double total = 0;
        for (int k = 0; k < weights.length; k++) {
            total += weights[k];
            if (weights[k] < 0 || !Double.isFinite(total)) {
                throw new IllegalArgumentException(
                        "the weight of a skip of " + k + " must be finite and 0 or more, not " + weights[k]);
            }
            cumulative[k] = total;
        }
        if (total == 0) {
            throw new IllegalArgumentException("a stage needs at least one skip with a weight above 0");
        }
        for (int k = 0; k < cumulative.length; k++) {
            cumulative[k] /= total;
        }
        return new Table(cumulative);
    }

    /** The probability of a skip of {@code skip} or less, on an open set of items. */
    abstract double cumulative(int skip);

    /** The skip that a uniform number in [0, 1) stands for, given that it is less than {@code left}. */
    abstract int draw(double uniform, int left);

    /** Refuses a stage at which {@link #draw} has nothing to give. */
    abstract void check(int stage, int left);

    /** The logarithm of the product of {@link #cumulative} over every skip. */
    abstract double logCumulativeProduct();

    static double checkTheta(double theta) {
        if (Double.isNaN(theta) || theta < 0) {
            throw new IllegalArgumentException("theta must be 0 or more, not " + theta);
        }
        return Math.abs(theta); // -0.0 would flip the sign of a quotient.
    }

    /** Uses {@link StrictMath}, whose results are the same on every JDK and processor. */
    private static final class Geometric extends StageLaw {
        /** A draw is at most 37/θ, so from here on every place fits an int. */
        private static final double LEAST_OPEN_THETA = 1e-6;

        private final double theta;

        Geometric(double theta) {
            this.theta = theta;
        }

        @Override
        double cumulative(int skip) {
            return skip < 0 ? 0 : -StrictMath.expm1(-theta * (skip + 1.0));
        }

        @Override
        int draw(double uniform, int left) {
            return GeometricSkips.draw(theta, uniform, left);
        }

        @Override
        void check(int stage, int left) {
            if (left == UNBOUNDED && theta < LEAST_OPEN_THETA) {
                throw new IllegalArgumentException("on an open set of items theta must be at least 0.000001, but stage "
                        + stage + " has " + theta);
            }
        }

        @Override
        double logCumulativeProduct() {
            return GeometricSkips.logCumulativeProduct(theta);
        }
    }

    private static final class Table extends StageLaw {
        private final double[] cumulative;

        Table(double[] cumulative) {
            this.cumulative = cumulative;
        }

        @Override
        double cumulative(int skip) {
            return skip < 0 ? 0 : cumulative[Math.min(skip, cumulative.length - 1)];
        }

        @Override
        int draw(double uniform, int left) {
            int low = 0;
            int high = Math.min(left, cumulative.length) - 1;
            double target = uniform * cumulative[high];
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (cumulative[middle] > target) {
                    high = middle;
                } else {
                    low = middle + 1;
                }
            }
            return low;
        }

        @Override
        void check(int stage, int left) {
            if (cumulative(left - 1) == 0) {
                throw new IllegalArgumentException("stage " + stage + " has " + left
                        + " items left, and its law gives no weight to a skip of less than " + left);
            }
        }

        @Override
        double logCumulativeProduct() {
            return Arrays.stream(cumulative).map(StrictMath::log).sum();
        }
    }
}
