package io.rankstream.streams.stored;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Counts with ties, pairs or whole ballots, as version 2 encoded them. The files never change. */
class VersionTwoCountsTest {
    private static final int MORE = 500;

    @ParameterizedTest
    @EnumSource
    void shouldHoldTheHeadToHeadsOfTheirBallots(SampleBallots sample) {
        Counts read = Counts.fromBytes(sample.bytes());
        List<String> items = read.items();
        long[][] wins = new long[items.size()][items.size()];
        for (Ballot ballot : sample.first(sample.stored)) {
            Set<String> below = new HashSet<>(sample.kind == Counts.Kind.PAIRS ? ballot.items() : items);
            for (List<String> group : ballot.groups()) {
                group.forEach(below::remove);
                group.forEach(better ->
                        below.forEach(worse -> wins[items.indexOf(better)][items.indexOf(worse)] += ballot.weight()));
            }
        }

        assertThat(read.kind()).isEqualTo(sample.kind);
        assertThat(read.ties()).isPositive();
        assertThat(read.headToHead(items)).isDeepEqualTo(wins);
    }

    /** A sample goes on only if this build gives each id the priority that it had. */
    @ParameterizedTest
    @EnumSource
    void shouldTakeMoreBallotsAndFitAsIfNeverStored(SampleBallots sample) {
        Estimator estimator = Estimator.of(
                switch (sample.kind) {
                    case STAGES -> Model.GM;
                    case PAIRS -> Model.BRADLEY_TERRY;
                    case WHOLE -> Model.MULTISTAGE;
                });
        Counts restored = sample.add(Counts.fromBytes(sample.bytes()), sample.stored, sample.stored + MORE);

        Estimate estimate = estimator.fit(restored);

        assertThat(estimate).isEqualTo(estimator.fit(sample.add(new Counts(sample.kind), 0, sample.stored + MORE)));
        assertThat(estimate.sampled()).isEqualTo(sample == SampleBallots.WHOLE_SAMPLED);
    }

    /** This fails once counts have a version 3, which then needs files of its own. */
    @ParameterizedTest
    @EnumSource
    void shouldRefuseTheNextVersionByName(SampleBallots sample) {
        byte[] bytes = sample.bytes();
        assertThat(bytes[0]++).isEqualTo((byte) 2);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Counts.fromBytes(bytes))
                .withMessage("the stored counts have format version 3, and this release reads up to version 2");
    }

    @Test
    void shouldHaveAFileOfEveryKind() {
        assertThat(SampleBallots.values()).extracting(sample -> sample.kind).contains(Counts.Kind.values());
    }
}
