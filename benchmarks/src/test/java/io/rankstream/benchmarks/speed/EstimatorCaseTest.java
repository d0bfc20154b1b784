package io.rankstream.benchmarks.speed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EstimatorCaseTest {
    @ParameterizedTest
    @EnumSource
    void shouldPassItsOwnCheck(EstimatorCase timed) throws IOException {
        EstimatorCase.Workload workload = timed.load(Prerequisites.referenceData(""));

        assertThatNoException().isThrownBy(() -> workload.check(workload.fit()));
    }

    @Test
    void shouldRejectAWorseCentre() throws IOException {
        EstimatorCase.Workload right = EstimatorCase.QUICK_10.load(Prerequisites.referenceData(""));
        Estimator worse = right.estimator().withCentre(List.of("item5"));
        EstimatorCase.Workload wrong = new EstimatorCase.Workload(right.polls(), worse, right.claim(), right.holds());

        assertThatIllegalStateException()
                .isThrownBy(() -> right.check(wrong.fit()))
                .withMessageContaining("at most 69346");
    }

    @Test
    void shouldRejectScoresThatWereFittedToOtherVotes() {
        List<Ballot> votes = PairVotes.simulate(20_000);
        Counts half = new Counts(Counts.Kind.PAIRS);
        votes.subList(0, 10_000).forEach(half::accept);
        Estimate estimate = Estimator.of(Model.BRADLEY_TERRY).fit(half);

        assertThat(PairVotes.winsAreExpected(votes.subList(0, 10_000), estimate))
                .isTrue();
        assertThat(PairVotes.winsAreExpected(votes, estimate)).isFalse();
    }
}
