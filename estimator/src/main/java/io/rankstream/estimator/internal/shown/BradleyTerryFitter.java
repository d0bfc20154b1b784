package io.rankstream.estimator.internal.shown;

import io.rankstream.estimator.internal.centre.Steps;
import io.rankstream.estimator.internal.counts.Entries;
import io.rankstream.estimator.internal.evidence.Comparisons;
import io.rankstream.estimator.internal.evidence.Evidence;
import io.rankstream.estimator.internal.evidence.EvidenceKind;
import io.rankstream.estimator.internal.evidence.PairCounts;
import io.rankstream.estimator.internal.fit.FitOptions;
import io.rankstream.estimator.internal.fit.Fitted;
import io.rankstream.estimator.internal.fit.Fitter;
import io.rankstream.estimator.internal.fit.WarningCode;
import io.rankstream.estimator.internal.fit.Warnings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fits Bradley-Terry scores to the pairs that ballots compare. An item that a ballot leaves out was not shown. */
public final class BradleyTerryFitter implements Fitter {
    /** A step of the errors is a multiplication in a tight loop, and far cheaper than a step of a search. */
    private static final int STEPS_PER_SEARCH_STEP = 100;

    /** Scores that agree to this are equal but for rounding. */
    private static final double ROUNDING = 1e-8;

    @Override
    public EvidenceKind needs() {
        return EvidenceKind.PAIRS;
    }

    @Override
    public Fitted fit(Evidence evidence, FitOptions options, Warnings warnings) {
        PairCounts pairs = pairs(evidence, warnings);
        List<String> names = Stream.concat(pairs.items().names().stream(), options.unlisted(pairs.items()).stream())
                .sorted()
                .toList();
        Comparisons comparisons = new Comparisons(pairs, pairs.items().placesIn(names));
        List<Strengths> groups =
                Group.of(comparisons, names.size()).stream().map(Strengths::new).toList();
        double[] scores = centred(groups, names.size());
        int[] centre = bestFirst(names.size(), item -> scores[item]);
        int[] places = new int[centre.length];
        for (int place = 0; place < centre.length; place++) {
            places[centre[place]] = place;
        }
        long[] compared = new long[centre.length];
        long upsets = 0;
        for (int pair = 0; pair < comparisons.pairs(); pair++) {
            int first = comparisons.first(pair);
            int second = comparisons.second(pair);
            compared[first] += comparisons.ballots(pair);
            compared[second] += comparisons.ballots(pair);
            upsets += comparisons.ballotsFor(pair, places[first] > places[second] ? first : second);
        }
        Fitted.Scored[] scored = new Fitted.Scored[centre.length];
        List<ScoreErrors> errors = errors(groups, scores, options);
        double[] ofMeans =
                errors.stream().mapToDouble(ScoreErrors::varianceOfMean).toArray();
        double ofAllMeans = Arrays.stream(ofMeans).sum();
        for (int number = 0; number < groups.size(); number++) {
            Group group = groups.get(number).group();
            ScoreErrors own = errors.get(number);
            for (int member = 0; member < group.size(); member++) {
                int item = group.item(member);
                double error = Math.sqrt(own.variance(member) + Math.max(0, ofAllMeans - ofMeans[number]));
                scored[places[item]] = new Fitted.Scored(
                        names.get(item),
                        scores[item],
                        error,
                        compared[item],
                        number + 1,
                        own.wins(member),
                        own.losses(member));
            }
        }
        warnings.checkDeclared(options, pairs.items());
        warnings.checkSize(names.size(), evidence.ballots());
        ScoreWarnings.add(List.of(scored), options, warnings);
        ScoreWarnings.addRival(comparisons, centre[0], names, warnings);
        double logLikelihood =
                groups.stream().mapToDouble(Strengths::logLikelihood).sum();
        return new Fitted(
                new Fitted.Shape(
                        evidence.ballots(), pairs.longest(), pairs.longest(), pairs.longest(), false, List.of()),
                new Fitted.Consensus(
                        Arrays.stream(centre).mapToObj(names::get).toList(),
                        logLikelihood,
                        upsets,
                        true,
                        OptionalDouble.of(0),
                        false),
                Fitted.Dispersion.NONE,
                List.of(scored),
                List.of(),
                ballot -> logLikelihood(scored, ballot));
    }

    /** Stage counts also tell who beat whom on one ballot, as long as no ballot has a tie. */
    private static PairCounts pairs(Evidence evidence, Warnings warnings) {
        if (evidence.kind() == EvidenceKind.PAIRS || evidence.stages().hasTies()) {
            return evidence.pairs();
        }
        if (evidence.placements() != evidence.ballots() * evidence.longest()) {
            warnings.add(
                    WarningCode.COUNTS_LACKING,
                    "These counts do not keep ballots of different lengths apart, so all are weighed as the longest are.");
        }
        return PairCounts.of(evidence.stages());
    }

    private static double[] centred(List<Strengths> groups, int items) {
        double[] scores = new double[items];
        for (Strengths strengths : groups) {
            for (int member = 0; member < strengths.group().size(); member++) {
                scores[strengths.group().item(member)] = strengths.score(member);
            }
        }
        double mean = Arrays.stream(scores).sum() / items;
        Arrays.setAll(scores, item -> scores[item] - mean);
        return scores;
    }

    /** The small groups go first, so that a huge one cannot use up their steps. */
    private static List<ScoreErrors> errors(List<Strengths> groups, double[] scores, FitOptions options) {
        Steps steps = new Steps(STEPS_PER_SEARCH_STEP * options.budget().searchSteps());
        ScoreErrors[] errors = new ScoreErrors[groups.size()];
        for (int number = errors.length - 1; number >= 0; number--) {
            Group group = groups.get(number).group();
            int[] order = bestFirst(group.size(), member -> scores[group.item(member)]);
            errors[number] = new ScoreErrors(groups.get(number), order, scores.length, steps);
        }
        return List.of(errors);
    }

    /** Equal scores keep their order, which is that of the names. */
    private static int[] bestFirst(int items, IntToDoubleFunction score) {
        return IntStream.range(0, items)
                .boxed()
                .sorted(Comparator.comparingLong(item -> -rounded(score.applyAsDouble(item))))
                .mapToInt(item -> item)
                .toArray();
    }

    static long rounded(double score) {
        return Math.round(score / ROUNDING);
    }

    private static double logLikelihood(Fitted.Scored[] scored, int[] places) {
        double sum = 0;
        for (int a = 0; a < places.length; a++) {
            int end = Entries.groupEnd(places, a, places.length);
            for (int b = a + 1; b < places.length; b++) {
                double lead = scored[Entries.item(places[a])].score() - scored[Entries.item(places[b])].score();
                sum += Strengths.logLikelihood(lead, b < end ? 0 : 1, 0, b < end ? 1 : 0);
            }
        }
        return Comparisons.weightOfSize(places.length) * sum;
    }
}
