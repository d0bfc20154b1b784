package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Blocs and free stage laws, on simulated polls. */
class WholeBallotModelsTest {
    private static final Estimator MALLOWS = Estimator.of(Model.MALLOWS);

    @Test
    void shouldRecoverKnownBlocsFromPartialAndTiedBallots() {
        List<String> first = List.of("a", "b", "c", "d", "e", "f", "g");
        List<String> second = List.of("f", "c", "g", "a", "e", "b", "d");
        Sampler loose = Sampler.closed(7, StageLaw.geometrics(0.6), 1);
        Sampler close = Sampler.closed(7, StageLaw.geometrics(1.2), 2);
        Random random = new Random(1);
        List<Ballot> ballots = IntStream.range(0, 6_000)
                .mapToObj(voter -> voter % 10 < 7
                        ? loose.nextBallot(2 + random.nextInt(6), first::get)
                        : close.nextBallot(2 + random.nextInt(6), second::get))
                .toList();
        List<Bloc> blocs = Polls.fit(MALLOWS.withAutomaticBlocs(), Polls.tying(random, ballots, 0.1))
                .blocs();

        assertThat(blocs).extracting(Bloc::centre).containsExactly(first, second);
        assertThat(blocs.get(0).weight()).isCloseTo(0.7, within(0.02));
        assertThat(blocs.get(0).theta()).isCloseTo(0.6, within(0.03));
        assertThat(blocs.get(1).theta()).isCloseTo(1.2, within(0.08));
    }

    @Test
    void shouldNotDivideOnePopulation() {
        List<Ballot> mallows = Polls.drawn(Sampler.closed(6, StageLaw.geometrics(0.5), 1), 3_000, 6);
        List<Ballot> plackettLuce = Polls.shown(new Random(1), new double[] {3, 2.9, 1, 0.9, 0.8, -2}, 3_000, 6);

        assertThat(List.of(mallows, plackettLuce))
                .allSatisfy(ballots -> assertThat(
                                Polls.fit(MALLOWS.withAutomaticBlocs(), ballots).blocs())
                        .hasSize(1));
    }

    /** Each pair of centres gets its weight and θ from a grid, so the search must do at least as well. */
    @Test
    void shouldDoAsWellAsEveryPairOfCentres() {
        List<List<String>> orders = Polls.orders(Polls.names(4));
        for (int seed = 0; seed < 5; seed++) {
            List<Ballot> ballots = Polls.random(new Random(seed), 4, 25, 4, 3);
            Estimate fit = Polls.fit(MALLOWS.withItems(Polls.names(4)).withBlocs(2), ballots);
            double found = fit.blocsLogLikelihood().orElseThrow();
            List<double[]> laws = orders.stream()
                    .flatMap(centre -> Stream.of(0.2, 0.5, 1.0, 2.0, 5.0).map(theta -> chances(ballots, centre, theta)))
                    .toList();
            List<double[]> own = fit.blocs().stream()
                    .map(bloc -> chances(ballots, bloc.centre(), bloc.theta()))
                    .toList();

            assertThat(mixture(
                            ballots, own.get(0), own.get(1), fit.blocs().get(0).weight()))
                    .isCloseTo(found, within(1e-6));
            assertThat(laws)
                    .allMatch(a -> laws.stream()
                            .allMatch(b -> Stream.of(0.5, 0.7, 0.9)
                                    .allMatch(weight -> mixture(ballots, a, b, weight) < found + 1e-6)));
        }
    }

    @Test
    void shouldRecoverStageLawsThatAreNotGeometric() {
        Sampler voters =
                Sampler.closed(4, List.of(StageLaw.of(4, 4, 1, 1), StageLaw.of(8, 1, 1), StageLaw.of(7, 3)), 1);
        Estimate fit = Polls.fit(Estimator.of(Model.MULTISTAGE), Polls.drawn(voters, 20_000, 4));

        assertThat(fit.centre()).isEqualTo(Polls.names(4));
        assertThat(fit.stageLaws().stream()
                        .flatMap(List::stream)
                        .mapToDouble(chance -> chance)
                        .toArray())
                .containsExactly(new double[] {0.4, 0.4, 0.1, 0.1, 0.8, 0.1, 0.1, 0.7, 0.3}, within(0.01));
        assertThat(Polls.orders(fit.centre()).stream()
                        .mapToDouble(order -> Math.exp(fit.logProbability(new Ballot(order, 1))))
                        .sum())
                .isCloseTo(1, within(1e-9));
    }

    private static double[] chances(List<Ballot> ballots, List<String> centre, double theta) {
        return ballots.stream()
                .mapToDouble(ballot -> {
                    List<String> left = new ArrayList<>(centre);
                    double chance = 1;
                    for (String item : ballot.items()) {
                        chance *= Math.exp(-theta * left.indexOf(item))
                                / IntStream.range(0, left.size())
                                        .mapToDouble(skip -> Math.exp(-theta * skip))
                                        .sum();
                        left.remove(item);
                    }
                    return chance;
                })
                .toArray();
    }

    private static double mixture(List<Ballot> ballots, double[] first, double[] second, double weight) {
        return IntStream.range(0, ballots.size())
                .mapToDouble(i -> ballots.get(i).weight() * Math.log(weight * first[i] + (1 - weight) * second[i]))
                .sum();
    }
}
