package io.rankstream.estimator.internal.model;

import io.rankstream.estimator.internal.counts.StageGroups;
import java.util.Arrays;

/**
 * A model at one size, as groups of stages that share a θ. Stages are from 0: each of the first groups is one stage,
 * and the last takes all the used stages that remain. That one shape covers all five Mallows models. Immutable.
 */
public final class Likelihood {
    /** In place of the number of items, for a model over an open set. */
    public static final int OPEN = 0;

    private final int stages;
    private final int items;
    private final InversionLaw[] laws;

    /** The first {@code stages} stages, of ballots with these shapes, over so many items or {@link #OPEN}. */
    public Likelihood(int groups, int stages, int items, StageGroups ballots) {
        this.stages = stages;
        this.items = items;
        laws = new InversionLaw[groups];
        for (int group = 0; group < groups; group++) {
            laws[group] = law(items, group, end(group), ballots);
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

    /** The law of the stages from {@code first} up to {@code end} under one θ, over so many items or {@link #OPEN}. */
    public static InversionLaw law(int items, int first, int end, StageGroups ballots) {
        if (ballots.ties().isEmpty()) {
            return untied(items, first, singles(ballots, first, end, end - first));
        }
        long[] places = singles(ballots, first, end, Math.max(end, ballots.longest()) - first);
        // The last member of every group has one item left to choose from, so the groups are aligned at their ends.
        long[] within = new long[places.length];
        ballots.ties().forEach((stage, size, weight) -> {
            for (int member = 0; stage >= first && stage < end && member < size; member++) {
                places[stage - first + member] += weight;
                within[within.length - size + member] += weight;
            }
        });
        InversionLaw broken = untied(items, first, places);
        long[] breaking = Arrays.stream(within).dropWhile(weight -> weight == 0).toArray();
        return breaking.length == 0
                ? broken
                : new TiedLaw(broken, new CutGeometric(breaking, breaking.length), sum(places));
    }

    /** The weights that choose one item at the stages from {@code first} up to {@code end}, and then zeros up to the length. */
    private static long[] singles(StageGroups ballots, int first, int end, int length) {
        long[] places = new long[length];
        for (int stage = first; stage < end; stage++) {
            places[stage - first] = ballots.singles(stage);
        }
        return places;
    }

    private static InversionLaw untied(int items, int first, long[] places) {
        return items == OPEN ? new Geometric(sum(places)) : new CutGeometric(trim(places), items - first);
    }

    private static long sum(long[] places) {
        long sum = 0;
        for (long weight : places) {
            sum += weight;
        }
        return sum;
    }

    private static long[] trim(long[] places) {
        int length = places.length;
        while (length > 0 && places[length - 1] == 0) {
            length--;
        }
        return Arrays.copyOf(places, length);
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
