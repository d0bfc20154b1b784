package io.rankstream.benchmarks.studies;

import static io.rankstream.benchmarks.studies.Table.percent;
import static io.rankstream.benchmarks.studies.Table.whole;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Drift;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import io.rankstream.estimator.Standings;
import io.rankstream.streams.internal.windows.Windows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** How far the errors, rank intervals and drift of {@code bradley-terry} can be trusted. */
final class ShownStudy {
    private static final Estimator ESTIMATOR = Estimator.of(Model.BRADLEY_TERRY);
    private static final int POLLS = 1000;

    /** Voters who rank a few random items by Plackett and Luce's model. Some items are shown thrice as often as others. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Arena(double[] scores, double[] exposure, int size, double ties, Random random) {
        /** The scores fall evenly from {@code spread} to its negative. */
        static Arena of(int items, double spread, int size, double ties, Random random) {
            return new Arena(
                    IntStream.range(0, items)
                            .mapToDouble(item -> spread * (1 - 2.0 * item / (items - 1)))
                            .toArray(),
                    random.doubles(items, 1.0 / 3, 1).toArray(),
                    size,
                    ties,
                    random);
        }

        /** Ties take the place of wins and losses alike, so they suit only equal items. */
        Counts vote(int ballots, Counts counts) {
            for (int ballot = 0; ballot < ballots; ballot++) {
                Map<Integer, Double> waits = new TreeMap<>();
                while (waits.size() < size) {
                    int item = random.nextInt(scores.length);
                    if (random.nextDouble() < exposure[item]) {
                        waits.putIfAbsent(
                                item, -StrictMath.log1p(-random.nextDouble()) * StrictMath.exp(-scores[item]));
                    }
                }
                List<String> order = waits.entrySet().stream()
                        .sorted(Map.Entry.comparingByValue())
                        .map(wait -> wait.getKey().toString())
                        .toList();
                counts.accept(random.nextDouble() < ties ? Ballot.ofGroups(List.of(order), 1) : new Ballot(order, 1));
            }
            return counts;
        }
    }

    private ShownStudy() {}

    static String run(Random random) {
        Table coverage = new Table(
                "Items on a ballot", "Ballots", "Scores within 1.96 errors", "Polls with a wrong rank interval");
        for (int[] shape : new int[][] {{2, 600}, {2, 6000}, {5, 600}}) {
            double[] rates = coverage(shape[0], shape[1], POLLS, random);
            coverage.row(shape[0], whole(shape[1]), percent(rates[0], 1), percent(rates[1], 1));
        }
        Table watching = new Table(
                "Equal items", "Items on a ballot", "Ties", "Ballots", "Looks", "A false call", "Drift alarms");
        for (int[] shape : new int[][] {{2, 2, 0, 1}, {2, 2, 0, 20}, {10, 2, 0, 20}, {10, 2, 30, 20}, {10, 5, 0, 20}}) {
            Supplier<Arena> equal = () -> Arena.of(shape[0], 0, shape[1], shape[2] / 100.0, random);
            watching.row(
                    shape[0],
                    shape[1],
                    shape[2] + "%",
                    whole(200L * shape[3]),
                    200,
                    percent(falseCalls(equal, shape[3], 200, POLLS), 1),
                    percent(driftAlarms(equal, 10 * shape[3], 10_000), 2));
        }
        return coverage + "\n" + watching;
    }

    /** For 30 items: the share of scores that are near the truth, and that of polls in which an interval misses its rank. */
    static double[] coverage(int size, int ballots, int polls, Random random) {
        double covered = 0;
        double wrong = 0;
        for (int poll = 0; poll < polls; poll++) {
            Arena arena = Arena.of(30, 1, size, 0, random);
            Counts counts = arena.vote(ballots, new Counts(Counts.Kind.PAIRS));
            Estimate fit = ESTIMATOR.fit(counts);
            covered += fit.scores().stream()
                    .mapToInt(score -> Math.abs(score.score() - arena.scores()[Integer.parseInt(score.item())])
                                    < 1.96 * score.stdError()
                            ? 1
                            : 0)
                    .average()
                    .orElseThrow();
            wrong += Standings.ofEstimate(counts, fit).ranks().stream()
                            .anyMatch(rank -> Integer.parseInt(rank.item()) + 1 < rank.low()
                                    || Integer.parseInt(rank.item()) + 1 > rank.high())
                    ? 1
                    : 0;
        }
        return new double[] {covered / polls, wrong / polls};
    }

    /** The share of the polls in which any item was ever shown above another. */
    static double falseCalls(Supplier<Arena> arenas, int ballotsBetween, int looks, int polls) {
        double calls = 0;
        for (int poll = 0; poll < polls; poll++) {
            Arena arena = arenas.get();
            Counts counts = new Counts(Counts.Kind.PAIRS);
            boolean called = false;
            for (int look = 0; look < looks && !called; look++) {
                arena.vote(ballotsBetween, counts);
                called = Standings.ofEstimate(counts, ESTIMATOR.fit(counts)).ranks().stream()
                        .anyMatch(rank -> rank.low() > 1);
            }
            calls += called ? 1 : 0;
        }
        return calls / polls;
    }

    /** Each pane is a new arena, so the items' exposure changes while their strengths do not. */
    private static double driftAlarms(Supplier<Arena> arenas, int ballots, int looks) {
        List<Counts> panes = new ArrayList<>();
        double alarms = 0;
        for (int look = 0; look < looks; look++) {
            panes.add(arenas.get().vote(ballots, new Counts(Counts.Kind.PAIRS)));
            alarms += Drift.detect(panes.subList(Math.max(0, panes.size() - Windows.DRIFT_PANES), panes.size()))
                            .isPresent()
                    ? 1
                    : 0;
        }
        return alarms / looks;
    }
}
