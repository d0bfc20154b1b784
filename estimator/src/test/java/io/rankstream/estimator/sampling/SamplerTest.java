package io.rankstream.estimator.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SamplerTest {
    private static final int DRAWS = 40_000;

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-300, 1e-8, 0.2, 1})
    void shouldDrawMallowsInProportionToItsKendallDistance(double theta) {
        // The normalising constant is the q-factorial of 4.
        double q = Math.exp(-theta);
        double total = (1 + q) * (1 + q + q * q) * (1 + q + q * q + q * q * q);

        assertLaw(
                Sampler.closed(4, StageLaw.geometrics(theta), 1),
                4,
                ranking -> Math.pow(q, inversions(ranking)) / total);
    }

    @Test
    void shouldDrawPartialGeneralisedMallowsWithAThetaForEachStage() {
        assertLaw(
                Sampler.closed(5, StageLaw.geometrics(1.2, 0, 0.4), 2),
                3,
                ranking -> cut(1.2, skip(ranking, 0), 5) * cut(0, skip(ranking, 1), 4) * cut(0.4, skip(ranking, 2), 3));
    }

    @Test
    void shouldLetTheLastThetaServeTheLaterStagesOfAnOpenSet() {
        assertLaw(
                Sampler.open(StageLaw.geometrics(0.7, 1.5), 3),
                3,
                ranking -> cut(0.7, skip(ranking, 0), 99)
                        * cut(1.5, skip(ranking, 1), 99)
                        * cut(1.5, skip(ranking, 2), 99));
    }

    @Test
    void shouldCutAnyLawToTheItemsLeft() {
        double[] first = {0.5, 0, 0.5};
        double[] second = {0.25, 0.75};

        assertLaw(
                Sampler.closed(3, List.of(StageLaw.of(2, 0, 2, 7), StageLaw.of(1, 3, 9)), 4),
                3,
                ranking -> first[skip(ranking, 0)] * second[skip(ranking, 1)]);
    }

    @Test
    void shouldBuildThePapersPShiftedExample() {
        List<StageLaw> rows = IntStream.of(2, 1, 2, 3, 4, 1)
                .mapToObj(x -> StageLaw.of(IntStream.rangeClosed(1, x)
                        .mapToDouble(k -> k == x ? 1 : 0)
                        .toArray()))
                .toList();

        assertThat(Sampler.open(rows, 0)
                        .nextBallot(6, place -> "" + (place + 1))
                        .items())
                .containsExactly("2", "1", "4", "6", "8", "3");
    }

    @Test
    void shouldGiveTheCentreForAnInfiniteTheta() {
        assertThat(Sampler.open(StageLaw.geometrics(Double.POSITIVE_INFINITY), 5)
                        .next(4))
                .containsExactly(0, 1, 2, 3);
    }

    @Test
    void shouldDrawLongRankingsWithoutRepeats() {
        assertThat(Sampler.closed(2000, StageLaw.geometrics(0.001), 6).next(2000))
                .containsExactlyInAnyOrder(IntStream.range(0, 2000).toArray());
        assertThat(Arrays.stream(Sampler.open(StageLaw.geometrics(1e-6), 6).next(2000))
                        .filter(place -> place >= 0)
                        .distinct())
                .hasSize(2000);
    }

    /** Users keep seeds, so these rankings must outlast any change of JDK, library or method. */
    @Test
    void shouldKeepWhatASeedGives() {
        assertThat(Sampler.closed(10, StageLaw.geometrics(0.3), 42).next(10))
                .containsExactly(5, 1, 7, 6, 9, 3, 0, 2, 4, 8);
        assertThat(Sampler.open(StageLaw.geometrics(0.1), 43).next(6)).containsExactly(1, 10, 22, 32, 7, 5);
    }

    @Test
    void shouldRefuseWhatCannotBeDrawn() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Sampler.open(StageLaw.geometrics(1, 0), 0))
                .withMessageContaining("stage 2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Sampler.closed(4, List.of(StageLaw.of(0, 0, 1)), 0))
                .withMessageContaining("stage 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Sampler.closed(3, StageLaw.geometrics(1), 0).next(4))
                .withMessageContaining("4 of 3");
        assertThatIllegalArgumentException().isThrownBy(() -> Sampler.open(List.of(), 0));
        assertThatIllegalArgumentException().isThrownBy(() -> Sampler.closed(0, StageLaw.geometrics(1), 0));
        assertThatIllegalArgumentException().isThrownBy(() -> StageLaw.geometric(Double.NaN));
        assertThatIllegalArgumentException().isThrownBy(() -> StageLaw.geometric(-1));
        assertThatIllegalArgumentException().isThrownBy(() -> StageLaw.of(0, 0));
        assertThatIllegalArgumentException().isThrownBy(() -> StageLaw.of(2, -1));
        assertThatIllegalArgumentException().isThrownBy(() -> StageLaw.of(1, Double.NaN));
    }

    /** Each ranking drawn is possible and comes about as often as it should, and hardly any is missing. */
    private static void assertLaw(Sampler sampler, int depth, ToDoubleFunction<List<Integer>> law) {
        Map<List<Integer>, Integer> seen = new HashMap<>();
        for (int i = 0; i < DRAWS; i++) {
            seen.merge(Arrays.stream(sampler.next(depth)).boxed().toList(), 1, Integer::sum);
        }
        seen.forEach((ranking, times) -> {
            double expected = DRAWS * law.applyAsDouble(ranking);
            assertThat(expected).isPositive();
            assertThat((double) times).as("%s", ranking).isCloseTo(expected, within(2 + 4 * Math.sqrt(expected)));
        });
        assertThat(seen.keySet().stream().mapToDouble(law).sum()).isCloseTo(1, within(0.005));
    }

    private static double cut(double theta, int skip, int left) {
        return Math.exp(-theta * skip)
                / IntStream.range(0, left)
                        .mapToDouble(k -> Math.exp(-theta * k))
                        .sum();
    }

    private static int skip(List<Integer> ranking, int stage) {
        return (int) IntStream.range(0, ranking.get(stage))
                .filter(place -> !ranking.subList(0, stage).contains(place))
                .count();
    }

    private static long inversions(List<Integer> ranking) {
        return IntStream.range(0, ranking.size())
                .flatMap(i -> IntStream.range(0, i).filter(k -> ranking.get(k) > ranking.get(i)))
                .count();
    }
}
