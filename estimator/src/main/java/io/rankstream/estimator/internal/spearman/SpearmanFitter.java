package io.rankstream.estimator.internal.spearman;

import io.rankstream.estimator.internal.counts.Entries;
import io.rankstream.estimator.internal.counts.IndexedCounts;
import io.rankstream.estimator.internal.counts.NetWins;
import io.rankstream.estimator.internal.counts.StageGroups;
import io.rankstream.estimator.internal.evidence.Evidence;
import io.rankstream.estimator.internal.evidence.EvidenceKind;
import io.rankstream.estimator.internal.fit.FitOptions;
import io.rankstream.estimator.internal.fit.Fitted;
import io.rankstream.estimator.internal.fit.Fitter;
import io.rankstream.estimator.internal.fit.StageFit;
import io.rankstream.estimator.internal.fit.WarningCode;
import io.rankstream.estimator.internal.fit.Warnings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Fits Spearman's model from the stage counts. The centre is the order of mean ranks, in which tied items share their ranks,
 * and omitted items share those that are left. θ is the most likely one on complete ballots, and otherwise matches a moment.
 */
public final class SpearmanFitter implements Fitter {
    private static final int MOST_ITEMS = 2_000;

    @Override
    public EvidenceKind needs() {
        return EvidenceKind.STAGES;
    }

    @Override
    public Fitted fit(Evidence evidence, FitOptions options, Warnings warnings) {
        StageFit fit = new StageFit(evidence, options, warnings);
        IndexedCounts indexed = fit.indexed();
        int n = indexed.items();
        NetWins net = new NetWins(indexed.store(), n);
        if (options.t() != FitOptions.AUTOMATIC) {
            warnings.ignored("spearman", "t");
        }
        int[] fixed = fit.fixedCentre();
        int[] centre = fixed == null ? byMeanRank(indexed, net, warnings) : fixed;
        long inversions =
                Arrays.stream(indexed.inversions(centre, indexed.stages())).sum();
        fit.examineAgreement(inversions == 0);
        fit.examineRivals(centre);
        Fitted.Shape shape = new Fitted.Shape(
                evidence.ballots(), indexed.groups().longest(), indexed.stages(), Math.max(1, n - 1), false, List.of());
        List<String> names = fit.names(centre);
        if (n > MOST_ITEMS) {
            warnings.add(
                    WarningCode.TOO_LARGE, "Spearman's theta is computed for up to 2,000 items, so there is none.");
            warnings.add(
                    WarningCode.NO_LIKELIHOOD, "With no theta there is no log-likelihood, so 0 stands in its place.");
            return new Fitted(
                    shape, Fitted.Consensus.unproven(names, 0, inversions), Fitted.Dispersion.NONE, places -> {
                        throw new IllegalArgumentException(
                                "Spearman's model gives no probabilities for over 2,000 items");
                    });
        }
        SpearmanLaw law = new SpearmanLaw(n);
        double ballots = (double) evidence.ballots();
        double[] ranks = meanRanksByPlace(indexed.groups(), n, evidence.ballots());
        double shortfall = 0;
        for (int place = 0; place < n; place++) {
            shortfall += place * (ranks[place] + (double) net.overAll(centre[place]) / (2 * ballots));
        }
        // One inversion gives at least this much, which rounding may hide among very many ballots.
        shortfall = Math.max(shortfall, 0.5 / ballots);
        double theta = inversions == 0 ? Double.POSITIVE_INFINITY : law.theta(ranks, shortfall);
        if (theta == 0) {
            warnings.add(WarningCode.ZERO_THETA, "Theta is 0: the ballots follow the centre no better than chance.");
        }
        if ((n > 1 && indexed.groups().singles(n - 2) < evidence.ballots())
                || !indexed.groups().ties().isEmpty()) {
            warnings.add(
                    WarningCode.NO_LIKELIHOOD,
                    "Some ballots are partial or have ties. For those, spearman has no log-likelihood, so 0 stands in its"
                            + " place, and theta has no standard error.");
            return new Fitted(
                    shape,
                    Fitted.Consensus.unproven(names, 0, inversions),
                    new Fitted.Dispersion(List.of(theta), List.of(theta), List.of(Double.POSITIVE_INFINITY)),
                    ballotLaw(law, theta));
        }
        double logLikelihood = ballots * logProbability(law, theta, inversions == 0 ? 0 : 2 * shortfall);
        return new Fitted(
                shape,
                fixed == null
                        ? new Fitted.Consensus(names, logLikelihood, inversions, true, OptionalDouble.of(0), false)
                        : Fitted.Consensus.unproven(names, logLikelihood, inversions),
                dispersion(law, theta, ballots),
                ballotLaw(law, theta));
    }

    /** An item's mean rank is (n + 1)/2 less half its net wins for each ballot, so this sorts by exact integers. */
    private static int[] byMeanRank(IndexedCounts indexed, NetWins net, Warnings warnings) {
        int[] centre = IntStream.range(0, indexed.items())
                .boxed()
                .sorted(Comparator.<Integer>comparingLong(item -> -net.overAll(item))
                        .thenComparingInt(indexed::nameRank))
                .mapToInt(item -> item)
                .toArray();
        IntStream.range(1, centre.length)
                .filter(place ->
                        net.overAll(centre[place]) == net.overAll(centre[place - 1]) && net.listed(centre[place]) > 0)
                .findFirst()
                .ifPresent(place -> warnings.tiedByName(place - 1, indexed.name(centre[place - 1])));
        return centre;
    }

    /** The mean rank, less (n + 1)/2, that ballots of these shapes give to whichever item is at each place. */
    private static double[] meanRanksByPlace(StageGroups groups, int n, long ballots) {
        double[] ranks = new double[n];
        double omitted = 0;
        for (int place = 0; place < n; place++) {
            long ending = (place == 0 ? ballots : groups.reaching(place - 1)) - groups.reaching(place);
            omitted += (double) ending * place / 2;
            ranks[place] = omitted + (double) groups.singles(place) * (place - (n - 1) / 2.0);
        }
        groups.ties().forEach((stage, size, weight) -> {
            for (int place = stage; place < stage + size; place++) {
                ranks[place] += (double) weight * (stage + (size - n) / 2.0);
            }
        });
        Arrays.setAll(ranks, place -> ranks[place] / (double) ballots);
        return ranks;
    }

    private static Fitted.Dispersion dispersion(SpearmanLaw law, double theta, double ballots) {
        if (Double.isInfinite(theta)) {
            return new Fitted.Dispersion(List.of(theta), List.of(theta), List.of(theta));
        }
        double variance = law.variance(theta);
        double bias = theta == 0 ? 0 : law.thirdCumulant(theta) / variance / (2 * ballots * variance);
        return new Fitted.Dispersion(
                List.of(theta),
                List.of(Math.min(theta, Math.max(0, theta - bias))),
                List.of(variance > 0 ? 1 / Math.sqrt(ballots * variance) : Double.POSITIVE_INFINITY));
    }

    private static double logProbability(SpearmanLaw law, double theta, double distance) {
        if (Double.isInfinite(theta)) {
            return distance == 0 ? 0 : Double.NEGATIVE_INFINITY;
        }
        return -theta * distance - law.logNormaliser(theta);
    }

    private static Fitted.BallotLaw ballotLaw(SpearmanLaw law, double theta) {
        return places -> {
            int n = law.items();
            if (places.length < n - 1 || Entries.hasTies(places, 0, places.length)) {
                throw new IllegalArgumentException(
                        "spearman gives the probability only of a complete ballot with no ties");
            }
            int last = n * (n - 1) / 2 - Arrays.stream(places, 0, n - 1).sum();
            double distance = 0;
            for (int place = 0; place < n; place++) {
                double away = place - (place < n - 1 ? places[place] : last);
                distance += away * away;
            }
            return logProbability(law, theta, distance);
        };
    }
}
