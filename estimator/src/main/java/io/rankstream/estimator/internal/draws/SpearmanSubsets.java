package io.rankstream.estimator.internal.draws;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Spearman's model on a few items, exactly. A ranking is filled from the top, and the weight of the ways to do so depends
 * only on the set of items placed, which takes n·2ⁿ steps. Items are their places in the centre, from 0.
 */
public final class SpearmanSubsets {
    /** The most items for which this is used. */
    public static final int MOST_ITEMS = 16;

    private final int items;

    /** e^(−θd²), by the distance d between an item and its place. */
    private final double[] kernel;

    /** By set of items: the weight of all the ways to fill the first places with them. */
    private final double[] heads;

    public SpearmanSubsets(int items, double theta) {
        this.items = items;
        kernel = kernel(items, theta);
        heads = new double[1 << items];
        heads[0] = 1;
        for (int set = 1; set < heads.length; set++) {
            for (int rest = set; rest != 0; rest &= rest - 1) {
                heads[set] += endingWith(set, Integer.numberOfTrailingZeros(rest));
            }
        }
    }

    /** e^(−θd²) for each d below {@code items}. */
    public static double[] kernel(int items, double theta) {
        double[] kernel = new double[items];
        Arrays.setAll(kernel, distance -> distance == 0 ? 1 : StrictMath.exp(-theta * distance * distance));
        return kernel;
    }

    public double logNormaliser() {
        return StrictMath.log(heads[heads.length - 1]);
    }

    /** At [place][item], the chance that the item takes the place. */
    public double[][] marginals() {
        double[][] chances = new double[items][items];
        int all = heads.length - 1;
        for (int set = 1; set <= all; set++) {
            // Reversing the centre leaves the model as it is, so the last places can be filled in as many ways
            // as the first.
            double tails = heads[Integer.reverse(all ^ set) >>> (Integer.SIZE - items)] / heads[all];
            double[] row = chances[Integer.bitCount(set) - 1];
            for (int rest = set; rest != 0; rest &= rest - 1) {
                int item = Integer.numberOfTrailingZeros(rest);
                row[item] += endingWith(set, item) * tails;
            }
        }
        return chances;
    }

    /** A ranking, drawn from its last place to its first. */
    int[] draw(UniformRandomProvider random) {
        int[] ranking = new int[items];
        for (int set = heads.length - 1; set != 0; ) {
            double left = random.nextDouble() * heads[set];
            int chosen = Integer.numberOfTrailingZeros(set);
            for (int rest = set; rest != 0 && left >= 0; rest &= rest - 1) {
                double weight = endingWith(set, Integer.numberOfTrailingZeros(rest));
                chosen = weight > 0 ? Integer.numberOfTrailingZeros(rest) : chosen;
                left -= weight;
            }
            ranking[Integer.bitCount(set) - 1] = chosen;
            set ^= 1 << chosen;
        }
        return ranking;
    }

    private double endingWith(int set, int item) {
        return heads[set ^ (1 << item)] * kernel[Math.abs(item - (Integer.bitCount(set) - 1))];
    }
}
