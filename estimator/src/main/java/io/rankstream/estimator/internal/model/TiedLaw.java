package io.rankstream.estimator.internal.model;

/**
 * Stages at which some ballots choose a group of tied items. A group's chance is the sum over the ways to break its tie.
 * The inversions within a group of g are those of a closed set of g items, and are independent of the rest, so this law
 * is that of the broken ballots less that of the breaking.
 *
 * @param broken the law if every tie were broken, over the places that the groups cover
 * @param breaking the law of the inversions within the groups
 * @param places the total weight of those places
 */
record TiedLaw(InversionLaw broken, InversionLaw breaking, long places) implements InversionLaw {
    @Override
    public double theta(long inversions) {
        if (inversions == 0) {
            return Double.POSITIVE_INFINITY;
        }
        double high = new Geometric(places).theta(inversions);
        return inversions >= mean(0) ? 0 : solve(inversions, high, high);
    }

    @Override
    public double logNormaliser(double theta) {
        return broken.logNormaliser(theta) - breaking.logNormaliser(theta);
    }

    @Override
    public double mean(double theta) {
        return broken.mean(theta) - breaking.mean(theta);
    }

    @Override
    public double variance(double theta) {
        return broken.variance(theta) - breaking.variance(theta);
    }

    @Override
    public double thirdCumulant(double theta) {
        return broken.thirdCumulant(theta) - breaking.thirdCumulant(theta);
    }
}
