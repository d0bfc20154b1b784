package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Ties in the Mallows models, beside the sum over every way to break them. */
class TiesTest {
    @ParameterizedTest
    @EnumSource(names = {"MALLOWS", "IGM_SINGLE"})
    void shouldMaximiseTheChanceOfAnyOrderThatTheTiesAllow(Model model) {
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            List<Ballot> ballots = Polls.tying(random, Polls.random(random, 5, 8, 2 + random.nextInt(3), 3), 0.35);
            Estimate fit = Polls.fit(Estimator.of(model).withT(5), ballots);
            double theta = fit.theta().get(0);
            if (Double.isFinite(theta)) {
                assertThat(fit.logLikelihood())
                        .as("seed %d", seed)
                        .isCloseTo(logLikelihood(ballots, fit.centre(), theta, model), within(1e-8));
                for (List<String> centre : Polls.orders(fit.centre())) {
                    for (double other : new double[] {theta * 0.99, theta, theta * 1.01}) {
                        assertThat(logLikelihood(ballots, centre, other, model)).isLessThan(fit.logLikelihood() + 1e-8);
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("io.rankstream.estimator.Polls#mallowsModels")
    void shouldFindTheBestOfAllCentres(Model model) {
        for (int seed = 0; seed < 25; seed++) {
            Random random = new Random(seed);
            List<Ballot> ballots = Polls.tying(random, Polls.random(random, 5, 12, 4, 3), 0.3);
            Counts counts = Polls.counts(ballots);
            Estimator estimator = Estimator.of(model).withT(1 + seed % 3);
            Estimate fit = estimator.fit(counts);

            assertThat(fit.logLikelihood())
                    .as("seed %d", seed)
                    .isCloseTo(
                            Polls.orders(counts.items()).stream()
                                    .mapToDouble(centre -> estimator
                                            .withCentre(centre)
                                            .fit(counts)
                                            .logLikelihood())
                                    .max()
                                    .orElseThrow(),
                            within(1e-7));
            assertThat(ballots.stream()
                            .mapToDouble(ballot -> ballot.weight() * fit.logProbability(ballot))
                            .sum())
                    .isCloseTo(fit.logLikelihood(), within(1e-7));
        }
    }

    @Test
    void shouldRecoverThetaFromBallotsWhoseFirstThreeAreTied() {
        List<Ballot> ballots = Polls.drawn(Sampler.closed(8, StageLaw.geometrics(0.5), 1), 20_000, 4).stream()
                .map(ballot -> Ballot.ofGroups(
                        List.of(ballot.items().subList(0, 3), ballot.items().subList(3, 4)), 1))
                .toList();
        Estimate fit = Polls.fit(Estimator.of(Model.MALLOWS), ballots);

        assertThat(fit.centre()).isEqualTo(Polls.names(8));
        assertThat(fit.theta().get(0))
                .isCloseTo(0.5, within(3 * fit.thetaStdError().get(0)));
        assertThat(fit.thetaStdError().get(0)).isLessThan(0.005);
    }

    @Test
    void shouldCountATieForNeitherSide() {
        Counts counts = Polls.counts(List.of(Polls.tied("AB C", 3), Polls.tied("A B", 1)));

        assertThat(counts.headToHead(List.of("A", "B", "C")))
                .isDeepEqualTo(new long[][] {{0, 1, 4}, {0, 0, 4}, {0, 0, 0}});
        assertThat(counts.ties()).isEqualTo(3);
    }

    private static double logLikelihood(List<Ballot> ballots, List<String> centre, double theta, Model model) {
        return ballots.stream()
                .mapToDouble(ballot ->
                        ballot.weight() * Math.log(chance(ballot.groups(), centre, theta, model == Model.MALLOWS)))
                .sum();
    }

    private static double chance(List<List<String>> groups, List<String> left, double theta, boolean closed) {
        // A last tie of every item that is left says no more than leaving them out.
        if (groups.isEmpty() || (left.size() > 1 && groups.get(0).size() == left.size())) {
            return 1;
        }
        double sum = 0;
        for (List<String> order : Polls.orders(groups.get(0))) {
            List<String> rest = new ArrayList<>(left);
            double chance = 1;
            for (String item : order) {
                double normaliser = closed
                        ? IntStream.range(0, rest.size())
                                .mapToDouble(skip -> Math.exp(-theta * skip))
                                .sum()
                        : 1 / (1 - Math.exp(-theta));
                chance *= Math.exp(-theta * rest.indexOf(item)) / normaliser;
                rest.remove(item);
            }
            sum += chance * chance(groups.subList(1, groups.size()), rest, theta, closed);
        }
        return sum;
    }
}
