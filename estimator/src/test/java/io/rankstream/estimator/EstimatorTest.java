package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EstimatorTest {
    @ParameterizedTest
    @MethodSource("io.rankstream.estimator.Polls#mallowsModels")
    void shouldWarnAndGiveNumbersForDegenerateBallots(Model model) {
        Map<String, Counts> polls = Map.of(
                "one-ballot", Polls.letters("cab"),
                "one-item", Polls.letters("a", "a"),
                "unanimous", Polls.letters("cabdefghijkl", "cabdefghijkl"),
                "tie", Polls.letters("ab", "ba"),
                "no-consensus", Polls.counts(Polls.drawn(Sampler.closed(6, StageLaw.geometrics(0), 1), 500, 6)));
        for (Effort effort : Effort.values()) {
            polls.forEach((code, counts) -> {
                Estimate estimate = Estimator.of(model).withEffort(effort).fit(counts);

                assertThat(Polls.codes(estimate)).contains(code);
                assertThat(estimate.toString()).doesNotContain("NaN", "-Infinity", "-0.0,");
                assertThat(estimate.centre()).containsExactlyInAnyOrderElementsOf(counts.items());
                assertThat(estimate.theta()).isNotEmpty().hasSameSizeAs(estimate.thetaStdError());
            });
        }
    }

    @Test
    void shouldTellNoiseFromAWeakConsensus() {
        assertThat(noiseWarnings(0)).isGreaterThan(290);
        assertThat(noiseWarnings(0.15)).isLessThan(5);
    }

    @Test
    void shouldOrderItemsPastTheUsedStagesByTheDeeperOnesAndThenByName() {
        Estimate estimate = Estimator.of(Model.IGM)
                .withT(1)
                .withItems(List.of("abckmpqrsvwxyz".split("")))
                .fit(Polls.letters("mzyxwvsrq", "mzyxwvsrq", "kp", "pmk", "mzyxwvsrqc", "mzyxwvsrqb"));

        assertThat(String.join("", estimate.centre())).isEqualTo("mkpzyxwvsrqbca");
        assertThat(estimate.warnings()).anyMatch(warning -> warning.message().contains("place 2 in place of \"k\""));
    }

    @Test
    void shouldHoldACentreFixedAndPutWriteInsBelowIt() {
        Estimate estimate = Estimator.of(Model.IGM_SINGLE)
                .withT(2)
                .withCentre(List.of(" b", "q", "a"))
                .fit(Polls.letters("ab", "ab", "zy", "za"));

        assertThat(estimate.centre()).containsExactly("b", "q", "a", "z", "y");
        assertThat(estimate.inversions()).isEqualTo(2 + 2 + 6 + 5);
        assertThat(estimate.theta().get(0)).isCloseTo(Math.log(1 + 8.0 / 15), within(1e-12));
        assertThat(Polls.codes(estimate)).contains("centre-extended", "unseen-items");
        assertThat(estimate.optimal()).isFalse();
        assertThat(estimate.gap()).isEmpty();
    }

    @Test
    void shouldChooseTAgainstTheFixedCentre() {
        List<Ballot> ballots = Polls.random(new Random(1), 6, 50, 6, 1);
        Estimate estimate = Estimator.of(Model.IGM).withCentre(Polls.names(6)).fit(Polls.counts(ballots));

        assertThat(estimate.selection().get(0).theta())
                .isCloseTo(Math.log(1 + 50.0 / BruteForce.inversions(ballots, Polls.names(6))[0]), within(1e-12));
    }

    @Test
    void shouldCountDeclaredItemsInAClosedModel() {
        Estimate estimate =
                Estimator.of(Model.MALLOWS).withItems(List.of("d", "a", "c")).fit(Polls.letters("a", "a", "a", "b"));
        double q = Math.exp(-estimate.theta().get(0));

        assertThat(estimate.centre()).containsExactly("a", "b", "c", "d");
        assertThat((q + 2 * q * q + 3 * q * q * q) / (1 + q + q * q + q * q * q))
                .isCloseTo(0.25, within(1e-12));
        assertThat(Polls.codes(estimate)).contains("undeclared-items");
    }

    @ParameterizedTest
    @MethodSource("io.rankstream.estimator.Polls#mallowsModels")
    void shouldReduceATPastTheBallots(Model model) {
        Estimate estimate = Estimator.of(model).withT(9).fit(Polls.letters("abc", "bac", "acb"));

        assertThat(estimate.t()).isEqualTo(Polls.isClosed(model) ? 2 : 3);
        assertThat(Polls.codes(estimate)).contains("t-reduced");
    }

    @ParameterizedTest
    @MethodSource("io.rankstream.estimator.Polls#mallowsModels")
    void shouldAgreeWithItselfBallotByBallotAndPaneByPane(Model model) {
        List<Ballot> ballots = Polls.random(new Random(5), 12, 200, 9, 3);
        Counts counts = Polls.counts(ballots);
        byte[] before = counts.toBytes();
        Estimate estimate = Estimator.of(model).withT(3).fit(counts);
        StageTotals totals = counts.against(estimate.centre());
        Estimate pooled = Estimator.of(Polls.isClosed(model) ? Model.MALLOWS : Model.IGM_SINGLE)
                .withT(model == Model.IGM_TIED ? 9 : 3)
                .withCentre(estimate.centre())
                .fit(counts);

        assertThat(ballots.stream()
                        .mapToDouble(ballot -> ballot.weight() * estimate.logProbability(ballot))
                        .sum())
                .isCloseTo(estimate.logLikelihood(), within(1e-7));
        assertThat(estimate.inversions(totals)).isEqualTo(estimate.inversions());
        assertThat(estimate.pooledTheta(totals)).isEqualTo(pooled.theta().get(0));
        assertThat(estimate.pooledTheta(new Counts().against(List.of()))).isInfinite();
        assertThat(counts.toBytes()).isEqualTo(before);
    }

    @Test
    void shouldGiveProbabilitiesThatSumToOne() {
        Counts counts = Polls.letters("abc", "abc", "bac", "acb", "ca");
        Estimate closed = Estimator.of(Model.GM).fit(counts);
        Estimate open = Estimator.of(Model.IGM).withT(1).fit(counts);

        assertThat(List.of("abc", "acb", "bac", "bca", "cab", "cba").stream()
                        .mapToDouble(text -> Math.exp(closed.logProbability(Ballot.of(text.split("")))))
                        .sum())
                .isCloseTo(1, within(1e-12));
        assertThat(closed.logProbability(Ballot.of("new"))).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(open.logProbability(Ballot.of("new")) - open.logProbability(Ballot.of("a")))
                .isCloseTo(-3 * open.theta().get(0), within(1e-12));
    }

    @Test
    void shouldFindTheSameTPastFortyStagesAsTryingEverySize() {
        for (double theta : new double[] {0.9, 0.45, 0.33, 0.29, 0.1}) {
            Counts counts = Polls.counts(Polls.drawn(Sampler.open(StageLaw.geometrics(theta), 3), 40, 120));
            Estimator estimator = Estimator.of(Model.IGM_SINGLE).withEffort(Effort.QUICK);
            List<SizeTrial> every = IntStream.rangeClosed(1, 120)
                    .mapToObj(t -> new SizeTrial(
                            t, estimator.withT(t).fit(counts).theta().get(0)))
                    .sorted(Comparator.comparingDouble(trial -> Math.abs(trial.t() - trial.effectiveLength())))
                    .toList();
            Estimate estimate = estimator.fit(counts);

            assertThat(estimate.selection()).hasSizeLessThan(30);
            assertThat(estimate.t())
                    .as("theta %s", theta)
                    .isEqualTo(Math.min(60, every.get(0).t()));
        }
    }

    @Test
    void shouldCapTByTheCutoff() {
        Counts counts = Polls.counts(Polls.reference("elections/meath-2002.soi"));

        assertThat(Estimator.of(Model.IGM).withCutoff(0.25).fit(counts).t()).isEqualTo(3);
        assertThat(Estimator.of(Model.IGM).withCutoff(0.01).fit(counts).t()).isEqualTo(1);
    }

    @ParameterizedTest
    @MethodSource("io.rankstream.estimator.Polls#mallowsModels")
    void shouldFindTheSameLikelihoodWhenEveryWeightIsVast(Model model) {
        List<Ballot> light = Polls.random(new Random(2), 14, 60, 14, 1);
        List<Ballot> heavy = new ArrayList<>();
        for (int copies = 0; copies < 350; copies++) {
            light.forEach(ballot -> heavy.add(new Ballot(ballot.items(), Limit.WEIGHT.max())));
        }
        Estimator estimator = Estimator.of(model).withT(3);

        assertThat(estimator.fit(Polls.counts(heavy)).logLikelihood() / 350e12)
                .isCloseTo(estimator.fit(Polls.counts(light)).logLikelihood(), within(1e-7));
    }

    @Test
    void shouldStopWhenInterrupted() throws Exception {
        Counts noise = Polls.counts(Polls.drawn(Sampler.closed(300, StageLaw.geometrics(0), 1), 25, 300));
        CompletableFuture<Object> outcome = new CompletableFuture<>();
        Thread fitter = new Thread(() -> {
            try {
                outcome.complete(
                        Estimator.of(Model.MALLOWS).withEffort(Effort.THOROUGH).fit(noise));
            } catch (CancellationException e) {
                outcome.complete(Thread.currentThread().isInterrupted());
            }
        });
        fitter.start();
        fitter.join(200);
        fitter.interrupt();

        assertThat(outcome.get(30, TimeUnit.SECONDS)).isEqualTo(true);
    }

    @Test
    void shouldRefuseBadSettingsByName() {
        Estimator estimator = Estimator.of(Model.of("igm-single"));

        assertThatThrownBy(() -> Model.of("borda")).hasMessageContaining("igm, igm-single, igm-tied, mallows, gm");
        assertThatThrownBy(() -> Effort.of("fast")).hasMessageEndingWith("quick, normal, thorough");
        assertThatThrownBy(() -> estimator.withT(0)).hasMessageContaining("t must");
        assertThatThrownBy(() -> estimator.withCutoff(Double.NaN)).hasMessageContaining("cutoff");
        assertThatThrownBy(() -> estimator.withCentre(List.of("a", "a "))).hasMessageContaining("twice");
        assertThatThrownBy(() -> estimator.withItems(List.of("a", " "))).hasMessageContaining("empty name");
        assertThatIllegalArgumentException().isThrownBy(() -> estimator.fit(new Counts()));
    }

    private static long noiseWarnings(double theta) {
        Sampler sampler = Sampler.closed(8, StageLaw.geometrics(theta), 1);
        return IntStream.range(0, 300)
                .mapToObj(poll -> Polls.counts(Polls.drawn(sampler, 200, 3 + poll % 6)))
                .filter(counts ->
                        Polls.codes(Estimator.of(Model.IGM).fit(counts)).contains("no-consensus"))
                .count();
    }
}
