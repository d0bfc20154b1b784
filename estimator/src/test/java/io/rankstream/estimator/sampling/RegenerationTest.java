package io.rankstream.estimator.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegenerationTest {
    @Test
    void shouldSplitThePapersExample() {
        int[] places = IntStream.of(2, 3, 4, 1, 6, 8, 7, 10, 5, 9, 12, 13, 11, 15)
                .map(item -> item - 1)
                .toArray();

        assertThat(Regeneration.splittingTimes(places)).containsExactly(4, 10, 13);
        assertThat(Regeneration.components(places))
                .containsExactly(new int[] {1, 2, 3, 0}, new int[] {1, 3, 2, 5, 0, 4}, new int[] {1, 2, 0});
    }

    @Test
    void shouldRefuseWhatIsNotARanking() {
        assertThatIllegalArgumentException().isThrownBy(() -> Regeneration.splittingTimes(new int[] {1, 1}));
        assertThatIllegalArgumentException().isThrownBy(() -> Regeneration.components(new int[] {-1, 1}));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.0005, 0.05, 0.5, 0.999, 1, 2, 30})
    void shouldMatchTheProductThatDefinesTheEffectiveLength(double theta) {
        double direct = -IntStream.rangeClosed(1, 100_000)
                .mapToDouble(k -> Math.log1p(-Math.exp(-k * theta)))
                .sum();

        assertThat(Regeneration.logEffectiveLength(theta)).isCloseTo(direct, withinPercentage(1e-10));
    }

    @Test
    void shouldGiveTheEffectiveLengthAtItsEdges() {
        assertThat(Regeneration.effectiveLength(0.5)).isCloseTo(7.415131, within(1e-6));
        assertThat(Regeneration.effectiveLength(Double.POSITIVE_INFINITY)).isOne();
        assertThat(Regeneration.effectiveLength(0)).isInfinite();
        assertThat(Regeneration.effectiveLength(Double.MIN_VALUE)).isInfinite();
        assertThat(Regeneration.meanLength(StageLaw.of(0, 1))).isInfinite();
    }

    static Stream<StageLaw> laws() {
        return Stream.of(
                StageLaw.geometric(0.5), StageLaw.geometric(1), StageLaw.geometric(2), StageLaw.of(5, 2, 0, 3));
    }

    /** Proposition 2.1, and its form for any p-shifted permutation. */
    @ParameterizedTest
    @MethodSource("laws")
    void shouldPredictTheLengthsOfSimulatedComponents(StageLaw law) {
        int[] lengths = Regeneration.components(Sampler.open(List.of(law), 7).next(300_000)).stream()
                .mapToInt(component -> component.length)
                .toArray();
        double mean = IntStream.of(lengths).average().orElseThrow();
        double variance = IntStream.of(lengths)
                .mapToDouble(length -> (length - mean) * (length - mean))
                .average()
                .orElseThrow();
        double[] predicted = Regeneration.lengthLaw(law, 8);

        assertThat(mean).isCloseTo(Regeneration.meanLength(law), within(4 * Math.sqrt(variance / lengths.length)));
        for (int k = 0; k < predicted.length; k++) {
            int length = k;
            double expected = predicted[k] * lengths.length;
            assertThat((double) IntStream.of(lengths).filter(l -> l == length).count())
                    .isCloseTo(expected, within(4 * Math.sqrt(expected)));
        }
    }
}
