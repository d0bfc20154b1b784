package io.rankstream.estimator.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InversionLawTest {
    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-12, 1e-6, 0.001, 0.0249, 0.0251, 0.0499, 0.0501, 0.7, 3, 30})
    void shouldMatchSumsTermByTerm(double theta) {
        for (int choices : new int[] {2, 5, 2000}) {
            assertLaw(new CutGeometric(new long[] {1}, choices), choices, theta);
        }
        if (theta >= 0.001) {
            assertLaw(new Geometric(1), 100_000, theta);
        }
    }

    @Test
    void shouldSolveForThetaFromOneInversionToAlmostUniform() {
        for (long ballots : new long[] {3, 1000, 1_000_000_000_000L}) {
            for (int choices : new int[] {3, 40, 100_000}) {
                InversionLaw law = new CutGeometric(new long[] {ballots, ballots}, choices);
                long uniform = (ballots * (2 * choices - 3) + 1) / 2;
                for (long inversions : new long[] {1, 2, 1 + uniform / 100, uniform / 2, uniform - 1}) {
                    assertThat(law.mean(law.theta(inversions)) / inversions).isCloseTo(1, within(1e-11));
                }
                assertThat(law.theta(uniform)).isZero();
                assertThat(law.theta(0)).isInfinite();
            }
        }
    }

    private static void assertLaw(InversionLaw law, int choices, double theta) {
        double normaliser = moment(0, 0, choices, theta);
        double mean = moment(1, 0, choices, theta) / normaliser;
        double variance = moment(2, mean, choices, theta) / normaliser;

        assertThat(law.logNormaliser(theta)).isCloseTo(Math.log(normaliser), within(1e-12));
        assertThat(law.mean(theta)).isCloseTo(mean, within(1e-11 * mean));
        assertThat(law.variance(theta)).isCloseTo(variance, within(1e-10 * variance));
        assertThat(law.thirdCumulant(theta))
                .isCloseTo(moment(3, mean, choices, theta) / normaliser, within(1e-9 * variance * (1 + mean)));
    }

    private static double moment(int order, double about, int choices, double theta) {
        double sum = 0;
        for (int skip = choices - 1; skip >= 0; skip--) {
            sum += Math.pow(skip - about, order) * Math.exp(-theta * skip);
        }
        return sum;
    }
}
