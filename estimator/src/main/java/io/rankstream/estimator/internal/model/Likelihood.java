package io.rankstream.estimator.internal.model;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * A model at one size, as groups of stages that share a θ. Stages are from 0: each of the first groups is one stage,
 * and the last takes all the used stages that remain. That one shape covers all five models. Immutable.
 */
public final class Likelihood {
    /** In place of the number of items, for a model over an open set. */
    public static final int OPEN = 0;

    private final int stages;
    private final int items;
    private final InversionLaw[] laws;

    /** The first {@code stages} stages, whose N_j are given, over so many items or {@link #OPEN}. */
    public Likelihood(int groups, int stages, int items, IntToLongFunction ballots) {
        this.stages = stages;
        this.items = items;
        laws = new InversionLaw[groups];
        for (int group = 0; group < groups; group++) {
            laws[group] = law(group, end(group), ballots);
        }
    }

    public int groups() {
        return laws.length;
    }

    /** The number of items, or {@link #OPEN}. */
    public int items() {
        return items;
    }

    /** How many stages are used. */
    public int stages() {
        return stages;
    }

    /** The stage after the group's last. Its first stage has the group's own number. */
    public int end(int group) {
        return group == laws.length - 1 ? stages : group + 1;
    }

    public int groupOf(int stage) {
        return Math.min(stage, laws.length - 1);
    }

    public InversionLaw law(int group) {
        return laws[group];
    }

    /** This model's law for the stages from {@code first} up to {@code end}, were their N_j as given. */
    public InversionLaw law(int first, int end, IntToLongFunction ballots) {
        long[] reached = new long[end - first];
        long total = 0;
        for (int stage = first; stage < end; stage++) {
            reached[stage - first] = ballots.applyAsLong(stage);
            total += reached[stage - first];
        }
        return items == OPEN ? new Geometric(total) : new CutGeometric(reached, items - first);
    }

    /** Sums S_j within each group. */
    public long[] pool(long[] byStage) {
        long[] byGroup = new long[laws.length];
        for (int stage = 0; stage < stages; stage++) {
            byGroup[groupOf(stage)] += byStage[stage];
        }
        return byGroup;
    }

    public double[] theta(long[] byGroup) {
        double[] theta = new double[laws.length];
        Arrays.setAll(theta, group -> laws[group].theta(byGroup[group]));
        return theta;
    }

    /** The log-likelihood at the most likely θ. */
    public double profile(long[] byGroup) {
        double sum = 0;
        for (int group = 0; group < laws.length; group++) {
            sum += laws[group].profile(byGroup[group]);
        }
        return sum;
    }
}
