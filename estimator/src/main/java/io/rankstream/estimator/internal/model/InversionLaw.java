package io.rankstream.estimator.internal.model;

/**
 * The law of S, the inversions summed over stages that share one θ. Each s_j is geometric, P(s) ∝ e^−θs, either on
 * 0, 1, … or cut to the items that are left. StrictMath keeps the results the same on every machine.
 */
public sealed interface InversionLaw permits Geometric, CutGeometric, TiedLaw {
    /** The most likely θ ≥ 0, which is infinite where S = 0. */
    double theta(long inversions);

    /** The log of the normalising constant, summed over the ballots' stages, for a finite θ. */
    double logNormaliser(double theta);

    /** E S. */
    double mean(double theta);

    /** Var S, which is also the Fisher information about θ. */
    double variance(double theta);

    /** The third cumulant of S. */
    double thirdCumulant(double theta);

    /** Solves E[S] = S by Newton's method, from {@code start}. E[S] falls, and the root is from 0 to {@code above}. */
    default double solve(long inversions, double start, double above) {
        double low = 0;
        double high = above;
        double theta = start;
        for (int left = 200; left > 0; left--) {
            double excess = mean(theta) - inversions;
            double next = theta + excess / variance(theta);
            if (Math.abs(excess) <= 1e-13 * inversions) {
                return Math.max(0, next);
            }
            if (excess > 0) {
                low = theta;
            } else {
                high = theta;
            }
            theta = next > low && next < high ? next : (low + high) / 2;
        }
        return theta;
    }

    /** The log-likelihood at θ. An infinite θ makes S = 0 certain. */
    default double logLikelihood(double theta, long inversions) {
        if (Double.isInfinite(theta)) {
            return inversions == 0 ? 0 : Double.NEGATIVE_INFINITY;
        }
        return 0.0 - theta * inversions - logNormaliser(theta);
    }

    /** The log-likelihood at the most likely θ. As a maximum of falling lines, it is convex and never rises with S. */
    default double profile(long inversions) {
        return logLikelihood(theta(inversions), inversions);
    }

    /** One over the root of the Fisher information, with the centre taken as known. */
    default double standardError(double theta) {
        return Double.isInfinite(theta) ? theta : 1 / Math.sqrt(variance(theta));
    }

    /** θ less its first-order bias, κ₃ / 2κ₂² by the delta method, with the centre taken as known; never below 0. */
    default double corrected(double theta) {
        if (Double.isInfinite(theta)) {
            return theta;
        }
        double variance = variance(theta);
        return Math.max(0, theta - thirdCumulant(theta) / variance / (2 * variance));
    }
}
