package io.rankstream.benchmarks.speed;

import io.rankstream.benchmarks.studies.DataFolder;
import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Effort;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What the estimator is timed on, from ballots in memory to the estimate, and what makes each result right. */
public enum EstimatorCase {
    QUICK_10,
    QUICK_20,
    QUICK_50,
    QUICK_100,
    QUICK_200,
    PROOF_50,
    PAPER,
    SEARCH,
    LLMFAO,
    MILLION_VOTES,
    TWO_BLOCS;

    /** Polls, the way to fit them, and what must hold of each estimate. */
    record Workload(List<List<Ballot>> polls, Estimator estimator, String claim, Predicate<Estimate> holds) {
        List<Estimate> fit() {
            List<Estimate> estimates = new ArrayList<>();
            for (List<Ballot> poll : polls) {
                Counts counts = new Counts(estimator.needs());
                poll.forEach(counts::accept);
                estimates.add(estimator.fit(counts));
            }
            return estimates;
        }

        /** Throws unless the claim holds, and the inversions are those found by going through the ballots again. */
        void check(List<Estimate> estimates) {
            for (int poll = 0; poll < polls.size(); poll++) {
                Estimate estimate = estimates.get(poll);
                if (!holds.test(estimate) || estimate.inversions() != recount(polls.get(poll), estimate)) {
                    throw new IllegalStateException("expected " + claim + ", but found " + estimate);
                }
            }
        }
    }

    /** The name on the command line, such as {@code quick-10}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The distances are those that corankco reaches: by BioConsert, or for the proof by its exact solver. */
    Workload load(Path folder) throws IOException {
        DataFolder data = new DataFolder(folder);
        return switch (this) {
            case QUICK_10 -> kemeny(data, "n10_N5000_theta0.3", 69_346, Effort.QUICK);
            case QUICK_20 -> kemeny(data, "n20_N200_theta0.03", 17_106, Effort.QUICK);
            case QUICK_50 -> kemeny(data, "n50_N1000_theta0.02", 532_844, Effort.QUICK);
            case QUICK_100 -> kemeny(data, "n100_N100_theta0.01", 215_994, Effort.QUICK);
            case QUICK_200 -> kemeny(data, "n200_N25_theta0.005", 206_344, Effort.QUICK);
            case PROOF_50 -> kemeny(data, "n50_N1000_theta0.02", 532_844, Effort.NORMAL);
            case PAPER -> paper();
            case SEARCH ->
                new Workload(
                        List.copyOf(data.searchRuns().values()),
                        Estimator.of(Model.IGM_TIED),
                        "every size tried",
                        estimate -> estimate.selection().size() == estimate.tMax());
            case LLMFAO -> pairs(data.ballots("pairs/llmfao.csv"), "finite errors", estimate -> true);
            case MILLION_VOTES ->
                pairs(PairVotes.simulate(1_000_000), "errors that match the misses", PairVotes::errorsMatchMisses);
            case TWO_BLOCS ->
                new Workload(
                        List.of(data.ballots("elections/apa-1980.soi")),
                        Estimator.of(Model.MALLOWS).withBlocs(2),
                        "two blocs with a log-likelihood of at least -50534.52",
                        estimate -> estimate.blocs().size() == 2
                                && estimate.blocsLogLikelihood().orElseThrow() >= -50_534.52);
        };
    }

    private static Workload pairs(List<Ballot> votes, String claim, Predicate<Estimate> holds) {
        return new Workload(
                List.of(votes),
                Estimator.of(Model.BRADLEY_TERRY),
                "as many wins expected as seen, and " + claim,
                holds.and(estimate -> PairVotes.winsAreExpected(votes, estimate)));
    }

    private static Workload kemeny(DataFolder data, String file, long distance, Effort effort) {
        boolean proof = effort != Effort.QUICK;
        return new Workload(
                List.of(data.ballots("synthetic/mallows_" + file + ".soc")),
                Estimator.of(Model.MALLOWS).withEffort(effort),
                "a distance of at most " + distance + (proof ? ", proven" : ""),
                estimate -> estimate.inversions() <= distance && (estimate.optimal() || !proof));
    }

    /** The paper's largest case: 1,000 lists of 40, with θ falling from 1 to 0.025. */
    private static Workload paper() {
        double[] theta = new double[40];
        Arrays.setAll(theta, stage -> 1 - 0.025 * stage);
        Sampler sampler = Sampler.open(StageLaw.geometrics(theta), 1);
        // The names fall as the places rise, so that breaking a tie by name is never right by luck.
        List<Ballot> ballots = Stream.generate(() -> sampler.nextBallot(theta.length, place -> "item" + (9999 - place)))
                .limit(1000)
                .toList();
        List<String> top = List.of("item9999", "item9998", "item9997", "item9996", "item9995", "item9994");
        return new Workload(
                List.of(ballots),
                Estimator.of(Model.IGM),
                "every size tried, and the true top six",
                estimate -> estimate.selection().size() == theta.length
                        && estimate.centre().subList(0, top.size()).equals(top));
    }

    private static long recount(List<Ballot> ballots, Estimate estimate) {
        if (estimate.model() == Model.BRADLEY_TERRY) {
            return PairVotes.upsets(ballots, estimate.centre());
        }
        int stages = estimate.model() == Model.IGM_TIED ? estimate.tMax() : estimate.t();
        long inversions = 0;
        for (Ballot ballot : ballots) {
            List<String> left = new ArrayList<>(estimate.centre());
            for (String item :
                    ballot.items().subList(0, Math.min(stages, ballot.items().size()))) {
                inversions += ballot.weight() * left.indexOf(item);
                left.remove(item);
            }
        }
        return inversions;
    }
}
