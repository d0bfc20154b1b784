package io.rankstream.estimator.internal.blocs;

import io.rankstream.estimator.internal.centre.Steps;
import java.util.Arrays;

/**
 * What the log-likelihood of a mixture gains if one item is moved in one bloc's centre, with the weights and θ held. A move that
 * adds Δ to a ballot's distance multiplies its chance by 1 − r + r e^−θΔ, where r is the bloc's share of the ballot.
 */
final class MoveGains {
    /** The farthest that an item is moved at once. EM makes the long moves. */
    static final int REACH = 6;

    private static final int CHANGES = 2 * REACH + 1;

    /** The logarithms of so many ballots stay in the processor's cache while every move reads them. */
    private static final int BLOCK = 256;

    private final Electorate voters;
    private final int[] centre;

    /** By place, and then by {@link #REACH} plus the number of places moved down. */
    private final double[][] gains;

    /** For a block of ballots: each ballot's gain at each Δ, and the index among these of its Δ for the move in hand. */
    private final double[] terms;

    private final int[] indexes;

    MoveGains(Mixture mixture, int bloc) {
        voters = mixture.voters();
        centre = mixture.centre(bloc);
        gains = new double[centre.length][CHANGES];
        indexes = new int[Math.min(BLOCK, voters.size())];
        terms = new double[indexes.length * CHANGES];
        double[] factors = new double[CHANGES];
        Arrays.setAll(factors, change -> StrictMath.exp(-mixture.theta(bloc) * (change - REACH)));
        for (int first = 0; first < voters.size(); first += BLOCK) {
            Steps.checkInterrupt();
            int size = Math.min(BLOCK, voters.size() - first);
            tabulate(mixture.shares(bloc), factors, first, size);
            for (int from = 0; from < centre.length; from++) {
                addMoves(from, -1, first, size);
                addMoves(from, 1, first, size);
            }
        }
    }

    /** Whether a move to this place stays within the centre and within reach. */
    boolean allows(int from, int to) {
        return to >= 0 && to < centre.length && Math.abs(to - from) <= REACH;
    }

    double of(int from, int to) {
        return gains[from][REACH + to - from];
    }

    private void tabulate(double[] shares, double[] factors, int first, int size) {
        int reach = Math.min(REACH, centre.length - 1);
        for (int ballot = 0; ballot < size; ballot++) {
            double share = shares[first + ballot];
            for (int change = REACH - reach; change <= REACH + reach; change++) {
                terms[ballot * CHANGES + change] =
                        voters.weights()[first + ballot] * Logarithm.of(1 - share + share * factors[change]);
            }
        }
    }

    /** Adds a block's part to the moves of one item, upward for a step of −1 and downward for a step of 1. */
    private void addMoves(int from, int step, int first, int size) {
        for (int ballot = 0; ballot < size; ballot++) {
            indexes[ballot] = ballot * CHANGES + REACH;
        }
        byte[] own = voters.stages(centre[from]);
        for (int to = from + step; allows(from, to); to += step) {
            byte[] other = voters.stages(centre[to]);
            double gain = of(from, to);
            for (int ballot = 0; ballot < size; ballot++) {
                indexes[ballot] += step * Integer.signum(other[first + ballot] - own[first + ballot]);
                gain += terms[indexes[ballot]];
            }
            gains[from][REACH + to - from] = gain;
        }
    }
}
