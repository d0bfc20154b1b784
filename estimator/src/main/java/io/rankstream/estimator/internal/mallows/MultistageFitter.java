package io.rankstream.estimator.internal.mallows;

import io.rankstream.estimator.internal.counts.CountStore;
import io.rankstream.estimator.internal.counts.Entries;
import io.rankstream.estimator.internal.counts.Inversions;
import io.rankstream.estimator.internal.counts.Precedence;
import io.rankstream.estimator.internal.evidence.DistinctBallots;
import io.rankstream.estimator.internal.evidence.Evidence;
import io.rankstream.estimator.internal.evidence.EvidenceKind;
import io.rankstream.estimator.internal.fit.FitOptions;
import io.rankstream.estimator.internal.fit.Fitted;
import io.rankstream.estimator.internal.fit.Fitter;
import io.rankstream.estimator.internal.fit.WarningCode;
import io.rankstream.estimator.internal.fit.Warnings;
import java.util.Arrays;
import java.util.List;

/**
 * Gives each stage a free law of its skips (Fligner and Verducci, 1988). With free laws the reverse of any centre fits as
 * well as it does, so the centre is held at that of {@code mallows}, and no law may rise with the skip. A ballot counts up
 * to its first tie, where it has no single skip.
 */
public final class MultistageFitter implements Fitter {
    /** The most chances that the laws may hold together. */
    private static final int MOST_CELLS = 1_000_000;

    @Override
    public EvidenceKind needs() {
        return EvidenceKind.WHOLE;
    }

    @Override
    public Fitted fit(Evidence evidence, FitOptions options, Warnings warnings) {
        Fitted mallows = MallowsFitter.MALLOWS.fit(evidence, options, warnings);
        List<String> centre = mallows.consensus().centre();
        int[] places = evidence.items().placesIn(centre);
        int t = Math.min(mallows.shape().t(), MOST_CELLS / centre.size());
        if (t < mallows.shape().t()) {
            warnings.add(WarningCode.TOO_LARGE, "With so many items, only the first " + t + " stages have laws.");
        }
        DistinctBallots ballots;
        if (evidence.kind() == EvidenceKind.STAGES && !evidence.stages().hasTies()) {
            ballots = firstTwoPlaces(evidence.stages(), places);
            if (t > 2) {
                t = 2;
                warnings.add(
                        WarningCode.COUNTS_LACKING,
                        "These counts keep no whole ballots, so only two stages have laws.");
            }
        } else {
            ballots = evidence.whole().distinct(item -> places[item], evidence.ballots());
        }
        double[][] histograms = histograms(ballots, t, centre.size());
        double[][] laws =
                Arrays.stream(histograms).map(MultistageFitter::neverRising).toArray(double[][]::new);
        double logLikelihood = 0;
        for (int stage = 0; stage < t; stage++) {
            for (int skip = 0; skip < laws[stage].length; skip++) {
                double weight = histograms[stage][skip];
                logLikelihood += weight == 0 ? 0 : weight * StrictMath.log(laws[stage][skip]);
            }
        }
        long inversions = Arrays.stream(Inversions.byStage(evidence.stages(), places, centre.size(), t))
                .sum();
        return new Fitted(
                new Fitted.Shape(evidence.ballots(), mallows.shape().tMax(), t, t, false, List.of()),
                Fitted.Consensus.unproven(centre, logLikelihood, inversions),
                mallows.dispersion(),
                List.of(),
                Arrays.stream(laws)
                        .map(law -> Arrays.stream(law).boxed().toList())
                        .toList(),
                ballot -> logProbability(laws, ballot));
    }

    private static double logProbability(double[][] laws, int[] places) {
        int[] skips = skipsBeforeAnyTie(places, laws.length);
        double sum = 0;
        for (int stage = 0; stage < skips.length; stage++) {
            sum += StrictMath.log(laws[stage][skips[stage]]);
        }
        return sum;
    }

    private static double[][] histograms(DistinctBallots ballots, int stages, int items) {
        double[][] histograms = new double[stages][];
        Arrays.setAll(histograms, stage -> new double[items - stage]);
        for (int ballot = 0; ballot < ballots.size(); ballot++) {
            int[] skips = skipsBeforeAnyTie(ballots.entries()[ballot], stages);
            for (int stage = 0; stage < skips.length; stage++) {
                histograms[stage][skips[stage]] += ballots.weights()[ballot];
            }
        }
        return histograms;
    }

    private static int[] skipsBeforeAnyTie(int[] places, int stages) {
        int length = 0;
        while (length < Math.min(stages, places.length)
                && Entries.groupEnd(places, length, places.length) == length + 1) {
            length++;
        }
        return Entries.skips(Arrays.copyOf(places, length));
    }

    /** The most likely law that never rises, by pooling adjacent violators. A stage with no ballots is uniform. */
    private static double[] neverRising(double[] histogram) {
        double[] sums = new double[histogram.length];
        int[] starts = new int[histogram.length + 1];
        int pools = 0;
        double total = 0;
        for (int skip = 0; skip < histogram.length; skip++) {
            total += histogram[skip];
            double sum = histogram[skip];
            while (pools > 0
                    && sum * (starts[pools] - starts[pools - 1]) > sums[pools - 1] * (skip + 1 - starts[pools])) {
                sum += sums[--pools];
            }
            sums[pools++] = sum;
            starts[pools] = skip + 1;
        }
        double[] law = new double[histogram.length];
        for (int pool = 0; pool < pools; pool++) {
            double chance = total == 0 ? 1.0 / law.length : sums[pool] / total / (starts[pool + 1] - starts[pool]);
            Arrays.fill(law, starts[pool], starts[pool + 1], chance);
        }
        return law;
    }

    /** The stage counts tell each ballot's first two items, and no more. */
    private static DistinctBallots firstTwoPlaces(CountStore store, int[] places) {
        DistinctBallots.Builder ballots = new DistinctBallots.Builder(item -> places[item]);
        Precedence.Rows seconds = new Precedence(store, places.length).rows(new long[] {0, 1});
        long[] alone = new long[places.length];
        Arrays.setAll(alone, store::firstChoices);
        for (int item = 0; item < places.length; item++) {
            int second = item;
            seconds.forEachEarlier(second, (first, weight) -> {
                ballots.add(new int[] {first, second}, (double) weight);
                alone[first] -= weight;
            });
        }
        for (int item = 0; item < places.length; item++) {
            ballots.add(new int[] {item}, (double) alone[item]);
        }
        return ballots.exact();
    }
}
