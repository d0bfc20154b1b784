package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Polls past the reach of enumeration. The tests run in a heap of 1 GiB. */
class ManyItemsTest {
    /** The best known distances are from the reference data's README. */
    @ParameterizedTest
    @CsvSource({
        "n10_N5000_theta0.3, 69346, true",
        "n20_N200_theta0.03, 17106, true",
        "n50_N1000_theta0.02, 532844, true",
        "n100_N100_theta0.01, 215956, true",
        "n200_N25_theta0.005, 206344, false"
    })
    void shouldReachTheBestKnownDistance(String file, long best, boolean proven) {
        List<Ballot> ballots = Polls.reference("synthetic/mallows_" + file + ".soc");
        for (Effort effort : List.of(Effort.QUICK, Effort.NORMAL)) {
            Estimate estimate = Estimator.of(Model.MALLOWS).withEffort(effort).fit(Polls.counts(ballots));

            assertThat(Arrays.stream(BruteForce.inversions(ballots, estimate.centre()))
                            .sum())
                    .isEqualTo(estimate.inversions())
                    .isLessThanOrEqualTo(best);
            assertThat(estimate.optimal() || effort == Effort.QUICK || !proven).isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource({"00011-00000042.soi, 2598, IGM_TIED", "00041-00000001.soc, 885, MALLOWS"})
    void shouldComeCloseToItsBoundWithThousandsOfItems(String file, int items, Model model) {
        Estimate estimate = Estimator.of(model).fit(Polls.counts(Polls.reference("preflib/" + file)));

        assertThat(estimate.centre()).hasSize(items).doesNotHaveDuplicates();
        assertThat(estimate.gap().orElseThrow()).isLessThan(-0.002 * estimate.logLikelihood());
    }

    @Test
    void shouldProveACentreOfManyStretches() {
        // 1,500 trios, each far more often listed than the next, in which the scores mislead: a beats b, who scores
        // more.
        Counts counts = new Counts();
        List<String> centre = new ArrayList<>();
        for (int trio = 1500; trio > 0; trio--) {
            String a = "a" + trio;
            String b = "b" + trio;
            String c = "c" + trio;
            counts.accept(new Ballot(List.of(a, b, c), 3)).accept(new Ballot(List.of(b, c, a), 2));
            for (String item : List.of(a, b, c)) {
                counts.accept(new Ballot(List.of(item), 10L * trio));
                centre.add(item);
            }
        }
        Estimate estimate = Estimator.of(Model.MALLOWS).fit(counts);

        assertThat(estimate.centre()).isEqualTo(centre);
        assertThat(estimate.optimal()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"IGM", "GM"})
    void shouldFitALongTailOfAHundredThousandItems(Model model) {
        Random random = new Random(1);
        List<String> names = Polls.names(100_000);
        List<Ballot> ballots = new ArrayList<>();
        for (String rare : names) {
            List<String> items = new ArrayList<>();
            while (items.size() < 3) {
                items.add(names.get((int) Math.pow(names.size(), random.nextDouble()) - 1));
            }
            items.add(rare);
            ballots.add(new Ballot(items, 1));
        }
        Estimate estimate = Estimator.of(model).fit(Polls.counts(ballots));
        Collections.reverse(ballots);

        assertThat(new HashSet<>(estimate.centre())).hasSize(100_000);
        assertThat(estimate.centre()).startsWith("i0", "i1", "i2", "i3", "i4");
        assertThat(Estimator.of(model).fit(Polls.counts(ballots))).isEqualTo(estimate);
    }
}
