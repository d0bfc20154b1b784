package io.rankstream.benchmarks.studies;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The promises of docs/uncertainty.md, on shorter runs of the studies. */
@Execution(ExecutionMode.CONCURRENT)
class ErrorRatesTest {
    @ParameterizedTest
    @CsvSource({"2, 0, 1000", "5, 1, 300"})
    void shouldCallAtMostOneInTwentyOfAThousandTiesWatchedContinuously(int items, double theta, int ballots) {
        FalseCallStudy.Rates rates = FalseCallStudy.watch(items, theta, ballots, new Random(items));

        assertThat(rates.settled()).isLessThanOrEqualTo(0.05);
        assertThat(rates.interval()).isBetween(0.001, 0.05);
        assertThat(rates.fixedSample()).isGreaterThan(0.25);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7})
    void shouldNameASwapOfTheTopTwoWithinTwoPanes(int steadyPanes) {
        assertThat(DriftStudy.power(0, steadyPanes, 500, new Random(steadyPanes))
                        .withinTwo())
                .isGreaterThanOrEqualTo(0.95);
    }

    @ParameterizedTest
    @CsvSource({"1, 50", "0, 50", "1, 5"})
    void shouldRaiseAnAlarmInAtMostOneInAHundredSteadyPanes(double theta, int ballots) {
        assertThat(DriftStudy.falseAlarms(theta, ballots, 3000, new Random(ballots)))
                .isLessThanOrEqualTo(0.01);
    }

    @Test
    void shouldCoverScoresOfFiveItemBallotsAndSeldomCallEqualItemsApart() {
        Random random = new Random(1);

        assertThat(ShownStudy.coverage(5, 600, 60, random)[0]).isBetween(0.93, 0.98);
        assertThat(ShownStudy.falseCalls(() -> ShownStudy.Arena.of(10, 0, 2, 0, random), 20, 50, 100))
                .isLessThan(0.05);
        assertThat(ShownStudy.falseCalls(() -> ShownStudy.Arena.of(10, 1, 2, 0, random), 20, 50, 10))
                .isEqualTo(1);
    }
}
