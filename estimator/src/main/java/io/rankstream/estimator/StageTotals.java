package io.rankstream.estimator;

import io.rankstream.estimator.internal.counts.StageGroups;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * For each stage j, from 1, the weight N_j of the ballots that reach it and their inversions S_j against one centre.
 * They say nothing about any other centre. A group of tied items counts once, at the stage where it starts. Immutable.
 *
 * @see Counts#against
 */
public final class StageTotals {
    private final long[] inversions;
    private final long[] ballots;
    private final StageGroups groups;

    StageTotals(long[] inversions, StageGroups groups) {
        this.inversions = inversions;
        this.groups = groups;
        ballots = new long[inversions.length];
        Arrays.setAll(ballots, groups::ballots);
    }

    /**
     * {@return totals of ballots with no ties, as given, such as those read back from storage}
     *
     * @param inversions S_j, stage 1 first
     * @param ballots N_j, stage 1 first
     * @throws IllegalArgumentException if the lengths differ, a total is negative, or a stage has inversions and no
     *     ballots
     */
    public static StageTotals of(long[] inversions, long[] ballots) {
        if (inversions.length != ballots.length) {
            throw new IllegalArgumentException(
                    "there are inversions for " + inversions.length + " stages and ballots for " + ballots.length);
        }
        for (int j = 0; j < ballots.length; j++) {
            if (inversions[j] < 0 || ballots[j] < (inversions[j] > 0 ? 1 : 0)) {
                throw new IllegalArgumentException("stage " + (j + 1) + " cannot have " + inversions[j]
                        + " inversions in " + ballots[j] + " ballots");
            }
        }
        return new StageTotals(inversions.clone(), StageGroups.untied(ballots));
    }

    /** {@return the number of stages, which is the length of the longest ballot} */
    public int stages() {
        return ballots.length;
    }

    /**
     * {@return S_j, the inversions at a stage} It is 0 past the last.
     *
     * @param stage j, from 1
     */
    public long inversions(int stage) {
        return at(inversions, stage);
    }

    /**
     * {@return N_j, the weight of the ballots that reach a stage} It is 0 past the last.
     *
     * @param stage j, from 1
     */
    public long ballots(int stage) {
        return at(ballots, stage);
    }

    /**
     * {@return whether the ballots had ties} Such totals also hold the sizes of the ties, which {@link Estimate#pooledTheta} needs and
     * {@link #of} cannot be given. So they cannot be stored as their S_j and N_j, and must be taken from the counts again.
     */
    public boolean hasTies() {
        return !groups.ties().isEmpty();
    }

    StageGroups groups() {
        return groups;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StageTotals that
                && Arrays.equals(inversions, that.inversions)
                && Arrays.equals(ballots, that.ballots)
                && groups.ties().asMap().equals(that.groups.ties().asMap());
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(inversions) + Arrays.hashCode(ballots);
    }

    @Override
    public String toString() {
        return "StageTotals[inversions=" + Arrays.toString(inversions) + ", ballots=" + Arrays.toString(ballots) + "]";
    }

    private static long at(long[] totals, int stage) {
        if (stage < 1) {
            throw new IllegalArgumentException("stages are numbered from 1, not " + stage);
        }
        return stage <= totals.length ? totals[stage - 1] : 0;
    }
}
