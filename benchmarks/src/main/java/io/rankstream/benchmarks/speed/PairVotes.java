package io.rankstream.benchmarks.speed;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Score;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Votes between two items, and the checks of a Bradley-Terry fit to them. */
final class PairVotes {
    private static final List<String> ITEMS =
            IntStream.range(0, 100).mapToObj(item -> "item" + item).toList();

    private PairVotes() {}

    /** Votes with no ties, on pairs of 100 items that are drawn evenly. */
    static List<Ballot> simulate(int count) {
        Random random = new Random(1);
        List<Ballot> votes = new ArrayList<>();
        while (votes.size() < count) {
            int a = random.nextInt(ITEMS.size());
            int b = (a + 1 + random.nextInt(ITEMS.size() - 1)) % ITEMS.size();
            boolean wins = random.nextDouble() < chance(trueScore(a) - trueScore(b));
            votes.add(Ballot.of(ITEMS.get(wins ? a : b), ITEMS.get(wins ? b : a)));
        }
        return votes;
    }

    /** Whether the errors of a fit to simulated votes are of the size of its misses: their mean χ² is near 1. */
    static boolean errorsMatchMisses(Estimate estimate) {
        double squares = 0;
        for (Score score : estimate.scores()) {
            double miss = (score.score() - trueScore(ITEMS.indexOf(score.item()))) / score.stdError();
            squares += miss * miss / ITEMS.size();
        }
        return squares > 0.6 && squares < 1.5;
    }

    /**
     * Whether every item has an error, and is expected to win as often as it did, with a tie as half a win. The prior is one
     * drawn game for each item, so it accounts for up to half a win.
     */
    static boolean winsAreExpected(List<Ballot> votes, Estimate estimate) {
        Map<String, Double> scores = new HashMap<>();
        estimate.scores().forEach(score -> scores.put(score.item(), score.score()));
        Map<String, Double> surplus = new HashMap<>();
        for (Ballot vote : votes) {
            String first = vote.items().get(0);
            String second = vote.items().get(1);
            double expected = chance(scores.getOrDefault(first, Double.NaN) - scores.getOrDefault(second, Double.NaN));
            double more = vote.weight() * ((vote.hasTies() ? 0.5 : 1) - expected);
            surplus.merge(first, more, Double::sum);
            surplus.merge(second, -more, Double::sum);
        }
        return surplus.values().stream().allMatch(wins -> Math.abs(wins) <= 0.5)
                && estimate.scores().stream().allMatch(score -> score.stdError() > 0 && !score.provisional());
    }

    /** The weight of the votes whose winner is below their loser in the centre. */
    static long upsets(List<Ballot> votes, List<String> centre) {
        return votes.stream()
                .filter(vote -> !vote.hasTies()
                        && centre.indexOf(vote.items().get(0))
                                > centre.indexOf(vote.items().get(1)))
                .mapToLong(Ballot::weight)
                .sum();
    }

    /** Evenly spaced from −2 to 2. */
    private static double trueScore(int item) {
        return 4.0 * item / (ITEMS.size() - 1) - 2;
    }

    private static double chance(double lead) {
        return 1 / (1 + StrictMath.exp(-lead));
    }
}
