package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class CentreErrorBoundsTest {
    private static final Estimator MALLOWS = Estimator.of(Model.MALLOWS);

    @Test
    void shouldFollowTheTheorem() {
        CentreErrorBounds bounds = CentreErrorBounds.of(4, 1, 100);
        double rate = Math.pow(Math.cosh(0.5), -100);

        assertThat(bounds.upper()).isCloseTo((4 - 25.0 / 12) * 24 * rate, withinPercentage(1e-9));
        assertThat(bounds.asymptoticLower())
                .isCloseTo(Math.sqrt(2 / (100 * Math.PI)) * rate / (1 - Math.exp(-1)), withinPercentage(1e-9));
    }

    @Test
    void shouldMeetTheExactErrorOfTwoItemsOnlyInTheLimit() {
        assertThat(exactError(0.5, 50) / CentreErrorBounds.of(2, 0.5, 50).asymptoticLower())
                .isCloseTo(0.85, within(0.005));
        assertThat(exactError(0.5, 1000) / CentreErrorBounds.of(2, 0.5, 1000).asymptoticLower())
                .isBetween(0.98, 1.0);
    }

    @Test
    void shouldStayBetweenZeroAndOneAtTheEdges() {
        assertThat(CentreErrorBounds.of(100_000, 1, 1000).upper()).isOne();
        assertThat(CentreErrorBounds.of(500, 1, 21_800).upper()).isStrictlyBetween(0.0, 1.0);
        assertThat(CentreErrorBounds.of(3, 0, 10).asymptoticLower()).isOne();
        assertThat(CentreErrorBounds.of(3, Double.POSITIVE_INFINITY, 1).upper()).isZero();
        assertThat(CentreErrorBounds.of(2, 4e-9, 1_000_000_000_000_000_000L).upper())
                .isCloseTo(Math.exp(-2), within(1e-9));
        assertThatIllegalArgumentException().isThrownBy(() -> CentreErrorBounds.of(1, 1, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> CentreErrorBounds.of(2, Double.NaN, 1));
    }

    @Test
    void shouldApplyOnlyToAnEstimatedMallowsCentreOfCompleteBallots() {
        Counts counts = new Counts().accept(new Ballot(List.of("a", "b", "c"), 60));
        assertThat(bounds(MALLOWS, counts)).as("infinite theta").isEmpty();

        counts.accept(new Ballot(List.of("b", "a"), 20));
        assertThat(bounds(MALLOWS, counts).orElseThrow().upper())
                .isEqualTo(CentreErrorBounds.of(3, MALLOWS.fit(counts).theta().get(0), 80)
                        .upper());
        assertThat(bounds(Estimator.of(Model.GM), counts)).isEmpty();
        assertThat(bounds(MALLOWS.withCentre(List.of("a", "b", "c")), counts)).isEmpty();
        assertThat(bounds(MALLOWS.withT(1), counts)).isEmpty();
        assertThat(bounds(MALLOWS.withItems(List.of("a", "b", "c", "d")), counts))
                .isEmpty();
        assertThat(bounds(MALLOWS, counts.accept(Ballot.of("c")))).isEmpty();
        assertThat(bounds(MALLOWS, new Counts().accept(Ballot.of("c")))).isEmpty();
    }

    private static Optional<CentreErrorBounds> bounds(Estimator estimator, Counts counts) {
        return estimator.fit(counts).centreErrorBounds();
    }

    /** The binomial chance that half or more of the ballots swap the two items. */
    private static double exactError(double theta, int ballots) {
        double term = Math.pow(1 + Math.exp(-theta), -ballots);
        double sum = 0;
        for (int swapped = 0; swapped <= ballots; swapped++) {
            sum += 2 * swapped >= ballots ? term : 0;
            term *= Math.exp(-theta) * (ballots - swapped) / (swapped + 1);
        }
        return sum;
    }
}
