package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Estimates beside every possible centre. */
class EnumerationTest {
    @ParameterizedTest
    @MethodSource("io.rankstream.estimator.Polls#mallowsModels")
    void shouldFindTheJointOptimumAndBreakItsTiesUpToEightItems(Model model) {
        int ties = 0;
        for (int seed = 0; seed < 160; seed++) {
            Random random = new Random(seed);
            int items = seed % 10 == 0 ? 8 : 1 + random.nextInt(7);
            List<Ballot> ballots = Polls.random(
                    random, items, 1 + random.nextInt(16), items - random.nextInt(items) / 2, 1 + random.nextInt(4));
            Estimator estimator = Estimator.of(model).withEffort(Effort.QUICK);
            Estimate estimate =
                    (seed % 3 == 0 ? estimator : estimator.withT(1 + random.nextInt(items))).fit(Polls.counts(ballots));
            BruteForce truth = new BruteForce(ballots, model, estimate.t());

            assertThat(estimate.centre()).as("seed %d", seed).isEqualTo(truth.best());
            assertThat(estimate.logLikelihood()).isCloseTo(truth.bestValue(), within(1e-7));
            assertThat(estimate.optimal()).isTrue();
            assertThat(estimate.gap()).hasValue(0);
            assertThat(Polls.codes(estimate).contains("tie"))
                    .as("seed %d", seed)
                    .isEqualTo(truth.tied());
            ties += truth.tied() ? 1 : 0;
        }
        assertThat(ties).isBetween(5, 150);
    }

    /** Nine items take the path that any number do. */
    @ParameterizedTest
    @MethodSource("io.rankstream.estimator.Polls#mallowsModels")
    void shouldClaimOnlyWhatIsTrueOfNineItems(Model model) {
        int proven = 0;
        int polls = Integer.getInteger("polls", 12);
        for (int seed = 0; seed < polls; seed++) {
            Random random = new Random(seed);
            List<Ballot> ballots = Polls.random(random, 9, 4 + random.nextInt(30), 5 + random.nextInt(5), 5);
            Estimator estimator = Estimator.of(model).withT(2 + random.nextInt(6));
            Estimate quick = estimator.withEffort(Effort.QUICK).fit(Polls.counts(ballots));
            Estimate normal = estimator.fit(Polls.counts(ballots));
            BruteForce truth = new BruteForce(ballots, model, normal.t());

            for (Estimate estimate : List.of(quick, normal)) {
                assertThat(estimate.logLikelihood()).isCloseTo(truth.logLikelihood(estimate.centre()), within(1e-7));
                assertThat(estimate.logLikelihood() + estimate.gap().orElseThrow())
                        .as("seed %d", seed)
                        .isGreaterThan(truth.bestValue() - 1e-7);
                assertThat(estimate.optimal()).isEqualTo(estimate.gap().orElseThrow() == 0);
            }
            proven += normal.optimal() ? 1 : 0;
        }
        assertThat(proven).isEqualTo(polls);
    }
}
