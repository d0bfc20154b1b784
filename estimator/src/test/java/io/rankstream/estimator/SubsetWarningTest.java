package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The warning that ballots look like comparisons of what was shown. */
class SubsetWarningTest {
    @ParameterizedTest
    @CsvSource({"10, 2, 0", "10, 2, 0.3", "4, 2, 0.3", "100, 2, 0", "30, 4, 0"})
    void shouldWarnOfAnArenaAndCallNothingSettled(int items, int size, double ties) {
        for (int seed = 0; seed < 5; seed++) {
            Random random = new Random(seed);
            double[] scores = Stream.generate(random::nextGaussian)
                    .limit(items)
                    .mapToDouble(score -> score)
                    .toArray();
            Counts counts = Polls.counts(Polls.tying(random, Polls.shown(random, scores, 5_000, size), ties));
            Estimate fit = Estimator.of(Model.IGM).withEffort(Effort.QUICK).fit(counts);

            assertThat(Polls.codes(fit)).contains("looks-like-subsets");
            assertThat(Standings.of(counts, fit.centre()).settled()).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"llmfao.csv", "football-2022-2025.csv", "cities-cost-of-living.soi"})
    void shouldWarnOfRealComparisonsWithOrWithoutTheirTies(String file) {
        List<Ballot> ballots = Polls.withTies("pairs/" + file);

        assertThat(warns(ballots)).isTrue();
        assertThat(warns(ballots.stream().filter(ballot -> !ballot.hasTies()).toList()))
                .isTrue();
    }

    @Test
    void shouldNotWarnOfARealElectionEvenIfEveryVoterHadToRankThree() throws IOException {
        try (Stream<Path> files = Files.list(Prerequisites.referenceData("elections"))) {
            assertThat(files).isNotEmpty().allSatisfy(file -> {
                List<Ballot> ballots = Polls.reference("elections/" + file.getFileName());

                assertThat(warns(ballots)).isFalse();
                assertThat(warns(ballots.stream()
                                .filter(ballot -> ballot.items().size() >= 3)
                                .map(ballot -> new Ballot(ballot.items().subList(0, 3), ballot.weight()))
                                .toList()))
                        .isFalse();
            });
        }
    }

    @ParameterizedTest
    @CsvSource({"30, 2, 1", "30, 3, 0.3", "10, 5, 0.05", "10, 3, 0"})
    void shouldNotWarnOfTheTopsOfRankings(int items, int depth, double theta) {
        assertThat(List.of(50, 500, 20_000))
                .noneMatch(ballots ->
                        warns(Polls.drawn(Sampler.closed(items, StageLaw.geometrics(theta), ballots), ballots, depth)));
    }

    private static boolean warns(List<Ballot> ballots) {
        return Polls.codes(Polls.fit(Estimator.of(Model.IGM).withEffort(Effort.QUICK), ballots))
                .contains("looks-like-subsets");
    }
}
