package io.rankstream.estimator.internal.blocs;

import io.rankstream.estimator.internal.centre.Steps;
import io.rankstream.estimator.internal.counts.Entries;
import java.util.Arrays;

/**
 * One Plackett-Luce model, as the rival that blocs must beat: each stage picks an item in proportion to its worth. It is
 * fitted by Hunter's MM steps. A tie of g counts as g! orders, in each of which its members leave at an even rate (Efron).
 */
final class PlackettLuce {
    private static final int MOST_ROUNDS = 300;

    private PlackettLuce() {}

    static double logLikelihood(Electorate voters) {
        double[] worths = new double[voters.items()];
        Arrays.fill(worths, 1);
        double value = Double.NEGATIVE_INFINITY;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Steps.checkInterrupt();
            double before = value;
            value = improve(voters, worths);
            if (value - before < 1e-8 * voters.total()) {
                break;
            }
        }
        return value;
    }

    /** Takes one step in place, and gives the log-likelihood before it. */
    private static double improve(Electorate voters, double[] worths) {
        double all = Arrays.stream(worths).sum();
        double[] picks = new double[worths.length];
        // An item's exposure is that of an item that is never listed, less what it misses by being listed.
        double[] missed = new double[worths.length];
        double exposure = 0;
        double value = 0;
        for (int ballot = 0; ballot < voters.size(); ballot++) {
            int[] list = voters.entries(ballot);
            double weight = voters.weights()[ballot];
            double left = all;
            double soFar = 0;
            for (int stage = 0, end; stage < list.length; stage = end) {
                end = Entries.groupEnd(list, stage, list.length);
                double group = 0;
                for (int member = stage; member < end; member++) {
                    group += worths[Entries.item(list[member])];
                }
                double own = soFar;
                for (int gone = 0; gone < end - stage; gone++) {
                    double part = (double) gone / (end - stage);
                    double rest = Math.max(left, group) - part * group;
                    value += weight * Logarithm.of((gone + 1) * worths[Entries.item(list[stage + gone])] / rest);
                    soFar += weight / rest;
                    own += weight * (1 - part) / rest;
                }
                for (int member = stage; member < end; member++) {
                    picks[Entries.item(list[member])] += weight;
                    missed[Entries.item(list[member])] -= own;
                }
                left -= group;
            }
            exposure += soFar;
            for (int entry : list) {
                missed[Entries.item(entry)] += soFar;
            }
        }
        for (int item = 0; item < worths.length; item++) {
            double exposed = exposure - missed[item];
            // The floor keeps the worth that is left from being lost in the rounding of the worth that has gone.
            worths[item] = Math.max(1e-9 * all, exposed > 0 ? picks[item] / exposed : all);
        }
        return value;
    }
}
