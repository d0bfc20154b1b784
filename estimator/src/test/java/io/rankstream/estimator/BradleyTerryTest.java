package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BradleyTerryTest {
    private static final Estimator ESTIMATOR = Estimator.of(Model.BRADLEY_TERRY);

    /** The definition, ballot by ballot: no small change in any one score gains. */
    @Test
    void shouldMaximiseTheWeightedLikelihoodWithItsAnchors() {
        for (int seed = 0; seed < 30; seed++) {
            Random random = new Random(seed);
            List<Ballot> ballots = Polls.tying(random, Polls.random(random, 7, 1 + random.nextInt(25), 5, 4), 0.2);
            Map<String, Double> scores = Polls.fit(ESTIMATOR, ballots).scores().stream()
                    .collect(Collectors.toMap(Score::item, Score::score));
            // The reported scores have a mean of 0, so the anchor's own score is found first.
            double low = -20;
            for (double step = 20; step > 1e-12; step /= 2) {
                double middle = low + step;
                low += scores.values().stream()
                                        .mapToDouble(score -> chance(score - middle) - 0.5)
                                        .sum()
                                > 0
                        ? step
                        : 0;
            }
            double anchor = low;

            scores.forEach((item, score) -> assertThat(slope(ballots, scores, item) + 0.5 - chance(score - anchor))
                    .isCloseTo(0, within(1e-6)));
        }
    }

    /** The larger poll is sparse enough to be solved by iteration. */
    @ParameterizedTest
    @CsvSource({"40, 4000, 5", "400, 16000, 2"})
    void shouldRecoverKnownScoresWithinTheirErrors(int items, int ballots, int size) {
        Random random = new Random(1);
        double[] truth = IntStream.range(0, items)
                .mapToDouble(item -> 1 - 2.0 * item / (items - 1))
                .toArray();
        List<Score> scores =
                Polls.fit(ESTIMATOR, Polls.shown(random, truth, ballots, size)).scores();

        assertThat(scores.stream()
                        .mapToDouble(score -> Math.pow(
                                (score.score()
                                                - truth[
                                                        Integer.parseInt(
                                                                score.item().substring(1))])
                                        / score.stdError(),
                                2))
                        .average()
                        .orElseThrow())
                .isCloseTo(1, within(3 * Math.sqrt(2.0 / items)));
    }

    @Test
    void shouldSettleTwoItemsAfterTenStraightWins() {
        assertThat(IntStream.rangeClosed(1, 12).filter(wins -> {
                    Counts counts = Polls.counts(Counts.Kind.PAIRS, List.of(Polls.tied("A B", wins)));
                    return Standings.ofEstimate(counts, ESTIMATOR.fit(counts)).settled();
                }))
                .containsExactly(10, 11, 12);
    }

    @Test
    void shouldCompareNothingThatWasNotShownTogether() {
        Counts counts = Polls.counts(
                Counts.Kind.PAIRS,
                List.of(Polls.tied("A B", 900), Polls.tied("B A", 100), Polls.tied("C D", 60), Polls.tied("CD", 40)));
        Estimate fit = ESTIMATOR.fit(counts);
        Standings standings = Standings.ofEstimate(counts, fit);

        assertThat(counts.headToHead(List.of("A", "B", "C")))
                .isDeepEqualTo(new long[][] {{0, 900, 0}, {100, 0, 0}, {0, 0, 0}});
        assertThat(fit.scores())
                .extracting(score -> score.item() + score.group())
                .containsExactly("A1", "C2", "D2", "B1");
        assertThat(standings.ranks())
                .extracting(rank -> rank.low() + "-" + rank.high())
                .containsExactly("1-3", "1-3", "2-4", "2-4");
        assertThat(standings.settled()).isFalse();
    }

    @Test
    void shouldFindDriftInResultsAndNoneInWhoIsShown() {
        Random random = new Random(3);
        double[] scores = {1, 0.5, 0, -0.5, -1, 0, 0, 0};
        List<Counts> panes = new ArrayList<>();
        while (panes.size() < 7) {
            // Each pane shows the items at other rates.
            panes.add(Polls.counts(Counts.Kind.PAIRS, Polls.shown(random, scores, 2_000, 2)));
        }
        assertThat(Drift.detect(panes)).isEmpty();

        scores[4] = 1;
        panes.add(Polls.counts(Counts.Kind.PAIRS, Polls.shown(random, scores, 2_000, 2)));
        assertThat(Drift.detect(panes)).hasValueSatisfying(drift -> {
            assertThat(drift.since()).isEqualTo(7);
            assertThat(drift.message()).startsWith("i4 does better");
            assertThat(drift.size()).isBetween(0.01, 1.0);
        });
    }

    private static double slope(List<Ballot> ballots, Map<String, Double> scores, String item) {
        double slope = 0;
        for (Ballot ballot : ballots) {
            int own = ballot.items().indexOf(item);
            for (int other = 0; own >= 0 && other < ballot.items().size(); other++) {
                double result = 0.5
                        + 0.5
                                * Integer.signum(ballot.tiers().get(other)
                                        - ballot.tiers().get(own));
                slope += ballot.weight()
                        * 3.0
                        / (ballot.items().size() + 1)
                        * (result
                                - chance(scores.get(item)
                                        - scores.get(ballot.items().get(other))));
            }
        }
        return slope;
    }

    private static double chance(double lead) {
        return 1 / (1 + Math.exp(-lead));
    }
}
