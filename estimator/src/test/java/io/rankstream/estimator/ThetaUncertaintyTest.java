package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Standard errors and corrections, against polls drawn with a known θ. */
class ThetaUncertaintyTest {
    private static final double THETA = 0.5;

    @ParameterizedTest
    @MethodSource("io.rankstream.estimator.Polls#mallowsModels")
    void shouldGiveTheSpreadOfThetaAsItsStandardError(Model model) {
        List<Estimate> fits = fits(Estimator.of(model).withT(2).withEffort(Effort.QUICK), model, 600, 200, 3);
        double spread = Math.sqrt(mean(fits, fit -> Math.pow(fit.theta().get(0) - THETA, 2)));

        assertThat(mean(fits, fit -> fit.thetaStdError().get(0))).isCloseTo(spread, withinPercentage(10));
    }

    @ParameterizedTest
    @EnumSource(names = {"IGM_SINGLE", "MALLOWS"})
    void shouldRemoveTheBiasAnalyticallyWhenTheCentreIsKnown(Model model) {
        Estimator estimator = Estimator.of(model).withT(3).withCentre(Polls.names(model == Model.MALLOWS ? 5 : 40));
        List<Estimate> fits = fits(estimator, model, 20_000, 8, 3);
        double bias = mean(fits, fit -> fit.theta().get(0)) - THETA;

        assertThat(bias).isGreaterThan(0.012);
        assertThat(mean(fits, fit -> fit.thetaCorrected().get(0))).isCloseTo(THETA, within(bias / 4));
    }

    /** With 5 items, θ = 0.5 and 10 ballots the bias is 0.070, most of it from choosing the centre. */
    @Test
    void shouldRemoveThreeQuartersOfTheBiasByBootstrap() {
        Estimator estimator = Estimator.of(Model.MALLOWS);
        // The correction varies far less than θ does, so it needs fewer of the costly fits.
        double bias = mean(
                        fits(estimator, Model.MALLOWS, 20_000, 10, 5),
                        fit -> fit.theta().get(0))
                - THETA;
        double correction = mean(
                fits(estimator.withEffort(Effort.THOROUGH), Model.MALLOWS, 300, 10, 5),
                fit -> fit.theta().get(0) - fit.thetaCorrected().get(0));

        assertThat(bias).isCloseTo(0.070, within(0.006));
        assertThat(correction).isCloseTo(bias, withinPercentage(25));
    }

    @Test
    void shouldBootstrapAVastPollToTheAnalyticCorrection() {
        Counts counts = Polls.counts(Polls.drawn(Sampler.closed(5, StageLaw.geometrics(THETA), 1), 2000, 3).stream()
                .map(ballot -> new Ballot(ballot.items(), 1_000_000))
                .toList());
        Estimate analytic = Estimator.of(Model.MALLOWS).fit(counts);
        Estimate bootstrapped =
                Estimator.of(Model.MALLOWS).withEffort(Effort.THOROUGH).fit(counts);
        double theta = analytic.theta().get(0);

        assertThat(theta - bootstrapped.thetaCorrected().get(0))
                .isCloseTo(theta - analytic.thetaCorrected().get(0), withinPercentage(40));
    }

    private static List<Estimate> fits(Estimator estimator, Model model, int polls, int ballots, int depth) {
        Sampler sampler = Polls.isClosed(model)
                ? Sampler.closed(5, StageLaw.geometrics(THETA), 1)
                : Sampler.open(StageLaw.geometrics(THETA), 1);
        return Stream.generate(() -> estimator.fit(Polls.counts(Polls.drawn(sampler, ballots, depth))))
                .limit(polls)
                .toList();
    }

    private static double mean(List<Estimate> fits, ToDoubleFunction<Estimate> value) {
        return fits.stream().mapToDouble(value).average().orElseThrow();
    }
}
