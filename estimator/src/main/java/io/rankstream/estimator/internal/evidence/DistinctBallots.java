package io.rankstream.estimator.internal.evidence;

import io.rankstream.estimator.internal.counts.BallotLists;
import io.rankstream.estimator.internal.counts.Entries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Whole ballots as a fit reads them: distinct, not blank, and sorted, so that no sum depends on the order in which they came.
 *
 * @param entries each ballot's {@link Entries}
 * @param weights what each stands for, which in a sample is not a whole number
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DistinctBallots(int[][] entries, double[] weights) {
    public int size() {
        return weights.length;
    }

    /** Gathers ballots in any order. */
    public static final class Builder {
        private final IntUnaryOperator numbers;
        private final List<Weighted> ballots = new ArrayList<>();

        private record Weighted(int[] entries, double weight) {}

        /** Each id goes by its number, and an item whose number is negative is left out. */
        public Builder(IntUnaryOperator numbers) {
            this.numbers = numbers;
        }

        public void add(int[] entries, double weight) {
            ballots.add(new Weighted(Entries.renumber(entries, numbers), weight));
        }

        void addAll(BallotLists lists) {
            for (int ballot = 0; ballot < lists.size(); ballot++) {
                add(lists.ids(ballot), (double) lists.weight(ballot));
            }
        }

        public DistinctBallots exact() {
            sort();
            return merge(1);
        }

        /** The total is known, so the weights are scaled to add up to it. */
        DistinctBallots sampleOf(long total) {
            sort();
            double sum = 0;
            for (Weighted ballot : ballots) {
                sum += ballot.weight();
            }
            return merge(total / sum);
        }

        private void sort() {
            ballots.sort(
                    Comparator.comparing(Weighted::entries, Arrays::compare).thenComparingDouble(Weighted::weight));
        }

        private DistinctBallots merge(double scale) {
            int[][] entries = new int[ballots.size()][];
            double[] weights = new double[ballots.size()];
            int size = 0;
            for (Weighted ballot : ballots) {
                if (ballot.entries().length > 0) {
                    if (size == 0 || !Arrays.equals(entries[size - 1], ballot.entries())) {
                        entries[size++] = ballot.entries();
                    }
                    weights[size - 1] += scale * ballot.weight();
                }
            }
            return new DistinctBallots(Arrays.copyOf(entries, size), Arrays.copyOf(weights, size));
        }
    }
}
