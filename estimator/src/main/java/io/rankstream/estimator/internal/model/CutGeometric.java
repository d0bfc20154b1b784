package io.rankstream.estimator.internal.model;

/**
 * Consecutive stages over a closed set of items (Fligner and Verducci, 1986). With k items left, s is on 0..k−1, and
 * each cumulant is c(θ) − kʳ c(kθ), where c is the geometric law's r-th. Near θ = 0 both terms have a pole, which
 * cancels, so there it is taken out of each.
 */
public final class CutGeometric implements InversionLaw {
    private static final double SERIES_BELOW = 0.05;

    private final long[] ballots;
    private final int choices;
    private final long total;

    /** The most inversions possible, which is twice their mean at θ = 0. */
    private final long most;

    /** Stages with these N_j, the first of which has {@code choices} items left. */
    public CutGeometric(long[] ballots, int choices) {
        this.ballots = ballots.clone();
        this.choices = choices;
        long sum = 0;
        long inversions = 0;
        for (int stage = 0; stage < ballots.length; stage++) {
            sum += ballots[stage];
            inversions += ballots[stage] * (choices - stage - 1);
        }
        total = sum;
        most = inversions;
    }

    /** The uncut law's θ is above the root. */
    @Override
    public double theta(long inversions) {
        if (inversions == 0) {
            return Double.POSITIVE_INFINITY;
        }
        if (inversions >= most - inversions) {
            return 0;
        }
        double high = new Geometric(total).theta(inversions);
        return solve(inversions, inversions < most / 4 ? high : 0, high);
    }

    @Override
    public double logNormaliser(double theta) {
        double uncut = Geometric.logOneLessExp(theta);
        double sum = 0;
        for (int stage = 0; stage < ballots.length; stage++) {
            int k = choices - stage;
            sum += ballots[stage] * (theta == 0 ? StrictMath.log(k) : Geometric.logOneLessExp(k * theta) - uncut);
        }
        return sum;
    }

    @Override
    public double mean(double theta) {
        return cumulant(1, theta);
    }

    @Override
    public double variance(double theta) {
        return cumulant(2, theta);
    }

    @Override
    public double thirdCumulant(double theta) {
        return cumulant(3, theta);
    }

    private double cumulant(int order, double theta) {
        boolean nearZero = theta < SERIES_BELOW;
        double uncut = nearZero ? withoutPole(order, theta) : geometric(order, theta);
        double sum = 0;
        for (int stage = 0; stage < ballots.length; stage++) {
            double k = choices - stage;
            double cut = nearZero ? withoutPole(order, k * theta) : geometric(order, k * theta);
            sum += ballots[stage] * (uncut - power(k, order) * cut);
        }
        return sum;
    }

    private static double geometric(int order, double x) {
        double mean = Geometric.meanOfOne(x);
        return order == 1 ? mean : mean * (1 + mean) * (order == 2 ? 1 : 1 + 2 * mean);
    }

    /** The geometric cumulant less (r−1)! / xʳ; for small x, by the Bernoulli series of 1 / (eˣ − 1). */
    private static double withoutPole(int order, double x) {
        if (x >= SERIES_BELOW) {
            return geometric(order, x) - (order == 3 ? 2 : 1) / power(x, order);
        }
        double y = x * x;
        return switch (order) {
            case 1 -> -0.5 + x * (1.0 / 12 - y * (1.0 / 720 - y / 30240));
            case 2 -> -1.0 / 12 + y * (1.0 / 240 - y / 6048);
            default -> x * (-1.0 / 120 + y * (1.0 / 1512 - y / 28800));
        };
    }

    private static double power(double x, int order) {
        return order == 1 ? x : x * x * (order == 2 ? 1 : x);
    }
}
