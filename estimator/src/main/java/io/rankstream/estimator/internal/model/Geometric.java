package io.rankstream.estimator.internal.model;

/**
 * Stages over an open set of items (Meilă and Bao, 2010).
 *
 * @param ballots N, the sum of N_j over the stages
 */
public record Geometric(long ballots) implements InversionLaw {
    @Override
    public double theta(long inversions) {
        return inversions == 0 ? Double.POSITIVE_INFINITY : StrictMath.log1p((double) ballots / inversions);
    }

    @Override
    public double logNormaliser(double theta) {
        return ballots == 0 ? 0 : -ballots * logOneLessExp(theta);
    }

    @Override
    public double mean(double theta) {
        return ballots * meanOfOne(theta);
    }

    @Override
    public double variance(double theta) {
        double mean = meanOfOne(theta);
        return ballots * mean * (1 + mean);
    }

    @Override
    public double thirdCumulant(double theta) {
        return variance(theta) * (1 + 2 * meanOfOne(theta));
    }

    /** The mean of one s_j. */
    static double meanOfOne(double theta) {
        return 1 / StrictMath.expm1(theta);
    }

    /** ln(1 − e^−x), accurate at both ends. */
    static double logOneLessExp(double x) {
        return x < 0.7 ? StrictMath.log(-StrictMath.expm1(-x)) : StrictMath.log1p(-StrictMath.exp(-x));
    }
}
