package io.rankstream.estimator.internal.centre;

import io.rankstream.estimator.internal.counts.IndexedCounts;
import io.rankstream.estimator.internal.model.InversionLaw;
import io.rankstream.estimator.internal.model.Likelihood;
import java.util.ArrayList;
import java.util.List;

/**
 * Narrows down where the best centre can lie when there are several θ.
 *
 * <p>Each group's inversions have a floor, pair by pair. A centre as likely as a known one cannot be far above the
 * floors, so its θ lies in a box. A pair that goes the same way for every θ in the box is decided, which splits the items
 * into blocks, which raises the floors and shrinks the box; and so on until nothing changes.
 */
final class JointBound {
    private static final int MAX_ROUNDS = 12;

    /** Widens the box by far more than the rounding in it. */
    private static final double SAFETY = 1e-9;

    private final Likelihood likelihood;
    private final int groups;
    private final long[][][] margins;
    private final long[] floor;
    private final long[] most;
    private List<int[]> blocks;

    /** A bound over these items, which are numbered by their index here, and which include all that the used stages list. */
    JointBound(IndexedCounts indexed, Likelihood likelihood, int[] items) {
        this.likelihood = likelihood;
        groups = likelihood.groups();
        margins = new long[groups][][];
        floor = new long[groups];
        most = new long[groups];
        for (int group = 0; group < groups; group++) {
            long[][] preferences =
                    WeightedStages.range(indexed, group, likelihood.end(group)).preferences(items);
            for (int a = 0; a < items.length; a++) {
                for (int b = 0; b < a; b++) {
                    floor[group] += Math.min(preferences[a][b], preferences[b][a]);
                    most[group] += Math.max(preferences[a][b], preferences[b][a]);
                }
            }
            margins[group] = Margins.of(preferences);
        }
        blocks = List.of(Margins.identity(items.length));
    }

    /** No centre has a log-likelihood above both this and that of the known centre. */
    double ceiling() {
        return likelihood.profile(floor);
    }

    /** Narrows the bounds, given a centre with this log-likelihood. */
    void narrow(double known) {
        for (int round = 0; round < MAX_ROUNDS && JointSearch.exceeds(ceiling(), known); round++) {
            Steps.checkInterrupt();
            double spare = ceiling() - known + SAFETY * Math.abs(known);
            double[] low = new double[groups];
            double[] high = new double[groups];
            boolean shrank = false;
            for (int group = 0; group < groups; group++) {
                shrank |= lowerMost(group, spare);
                low[group] = likelihood.law(group).theta(most[group]) * (1 - SAFETY);
                high[group] = likelihood.law(group).theta(floor[group]) * (1 + SAFETY);
            }
            List<int[]> finer = new ArrayList<>();
            for (int[] block : blocks) {
                split(block, low, high, finer);
            }
            if (finer.size() == blocks.size() && !shrank) {
                return;
            }
            blocks = finer;
        }
    }

    /** The steps that {@link #search} would take to build its tables. */
    double tableSteps() {
        double steps = 0;
        for (int[] block : blocks) {
            steps += Math.scalb((double) groups * block.length, block.length);
        }
        return steps;
    }

    JointSearch search(long[] known) {
        return new JointSearch(likelihood, margins, blocks, floor, known);
    }

    /** The likelihood is convex in S, so lies under its chord; where even the chord loses too much, S cannot be. */
    private boolean lowerMost(int group, double spare) {
        InversionLaw law = likelihood.law(group);
        most[group] = Math.max(most[group], floor[group]);
        long range = most[group] - floor[group];
        double fall = law.profile(floor[group]) - law.profile(most[group]);
        if (fall > spare) {
            most[group] = floor[group] + Math.min(range, (long) Math.ceil(range * (spare / fall)));
        }
        return most[group] - floor[group] < 0.9 * range;
    }

    private void split(int[] block, double[] low, double[] high, List<int[]> into) {
        long[][] mayBeat = new long[block.length][block.length];
        for (int a = 0; a < block.length; a++) {
            double[] bestCase = new double[block.length];
            for (int group = 0; group < groups; group++) {
                long[] row = margins[group][block[a]];
                for (int b = 0; b < block.length; b++) {
                    long margin = row[block[b]];
                    if (margin != 0) {
                        bestCase[b] += margin * (margin > 0 ? high[group] : low[group]);
                    }
                }
            }
            for (int b = 0; b < block.length; b++) {
                // Not a number: an infinite θ on each side, which decides nothing.
                mayBeat[a][b] = bestCase[b] <= 0 ? 0 : 1;
            }
        }
        int first = into.size();
        for (int[] component : Components.of(mayBeat)) {
            int[] below = Margins.select(block, component);
            for (int[] above : into.subList(first, into.size())) {
                decide(above, below);
            }
            into.add(below);
        }
    }

    /** Raises the floors by what it costs each group to have the items of one block above those of another. */
    private void decide(int[] above, int[] below) {
        for (int group = 0; group < groups; group++) {
            for (int b : below) {
                for (int a : above) {
                    floor[group] += Math.max(0, margins[group][b][a]);
                }
            }
        }
    }
}
