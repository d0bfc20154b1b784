package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpearmanTest {
    private static final Estimator ESTIMATOR = Estimator.of(Model.SPEARMAN);

    @Test
    void shouldFindTheMostLikelyCentreAndThetaOfCompleteBallots() {
        List<List<String>> orders = Polls.orders(Polls.names(5));
        for (int seed = 0; seed < 10; seed++) {
            List<Ballot> ballots = Polls.drawn(Sampler.closed(5, StageLaw.geometrics(0.4), seed), 15, 5);
            Estimate fit = Polls.fit(ESTIMATOR, ballots);
            double theta = fit.theta().get(0);

            assertThat(logLikelihood(ballots, fit.centre(), theta, orders))
                    .isCloseTo(fit.logLikelihood(), within(1e-8));
            for (double other : new double[] {0.99 * theta, theta, 1.01 * theta}) {
                assertThat(orders)
                        .allMatch(centre -> logLikelihood(ballots, centre, other, orders) < fit.logLikelihood() + 1e-8);
            }
        }
    }

    @Test
    void shouldDrawEachRankingAtItsChance() {
        List<List<String>> orders = Polls.orders(Polls.names(4));
        Map<Ballot, Long> drawn = Polls.drawn(Sampler.spearman(4, 0.2, 1), 50_000, 4).stream()
                .collect(Collectors.groupingBy(ballot -> ballot, Collectors.counting()));

        assertThat(drawn).hasSize(24).allSatisfy((ballot, times) -> {
            double expected = 50_000 * Math.exp(logLikelihood(List.of(ballot), orders.get(0), 0.2, orders));
            assertThat((double) times).isCloseTo(expected, within(4 * Math.sqrt(expected)));
        });
    }

    /** Past 16 items the sampler is a Markov chain and the normaliser an approximation, and the two share no code. */
    @ParameterizedTest
    @CsvSource({"12, 12, 0.1", "12, 3, 0.1", "30, 30, 0.01", "30, 30, 0.3", "30, 8, 0.02"})
    void shouldRecoverTheta(int items, int depth, double theta) {
        Estimate fit = Polls.fit(
                ESTIMATOR.withItems(Polls.names(items)), Polls.drawn(Sampler.spearman(items, theta, 1), 3_000, depth));

        assertThat(fit.centre()).startsWith("i0", "i1");
        assertThat(fit.theta().get(0)).isCloseTo(theta, withinPercentage(6));
    }

    private static double logLikelihood(
            List<Ballot> ballots, List<String> centre, double theta, List<List<String>> orders) {
        double normaliser = orders.stream()
                .mapToDouble(order -> Math.exp(-theta * distance(order, centre)))
                .sum();
        return ballots.stream()
                .mapToDouble(ballot -> -theta * distance(ballot.items(), centre) - Math.log(normaliser))
                .sum();
    }

    private static double distance(List<String> order, List<String> centre) {
        return order.stream()
                .mapToDouble(item -> Math.pow(order.indexOf(item) - centre.indexOf(item), 2))
                .sum();
    }
}
