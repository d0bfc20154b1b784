package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rankstream.estimator.internal.evidence.EvidenceDifference;
import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every kind of counts merges, subtracts and is stored without changing any result. */
class EvidenceTest {
    static Stream<Estimator> estimators() {
        return Stream.concat(
                        Stream.of(Model.values()).map(Estimator::of),
                        Stream.of(Estimator.of(Model.IGM).withBlocs(2)))
                .map(estimator -> estimator.withEffort(Effort.QUICK));
    }

    @ParameterizedTest
    @MethodSource("estimators")
    void shouldGiveOneResultHoweverTheBallotsWereGathered(Estimator estimator) {
        for (int seed = 0; seed < 30; seed++) {
            Random random = new Random(seed);
            int items = 1 + random.nextInt(9);
            List<Ballot> ballots = ballots(random, items, seed % 5 == 0 ? 1_500 : 1 + random.nextInt(20));
            Counts direct = Polls.counts(estimator.needs(), ballots);
            Collections.shuffle(ballots, random);
            int cut = random.nextInt(ballots.size());
            byte[] first =
                    Polls.counts(estimator.needs(), ballots.subList(0, cut)).toBytes();
            byte[] second = Polls.counts(estimator.needs(), ballots.subList(cut, ballots.size()))
                    .toBytes();
            byte[] withdrawn = Polls.counts(estimator.needs(), ballots(random, items + 2, 30))
                    .toBytes();
            Counts merged = Counts.fromBytes(second).combine(Counts.fromBytes(first));
            Counts revised =
                    Counts.fromBytes(EvidenceDifference.of(List.of(first, withdrawn, second), List.of(withdrawn)));
            Estimate fit = estimator.fit(direct);

            assertThat(fit.toString()).as("seed %d", seed).doesNotContain("NaN");
            for (Counts other : List.of(merged, revised)) {
                assertThat(estimator.fit(other)).as("seed %d", seed).isEqualTo(fit);
                assertThat(Standings.of(other, fit.centre()))
                        .hasToString(Standings.ofEstimate(direct, fit).toString());
                assertThat(other.ties()).isEqualTo(direct.ties());
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void shouldReadOrRefuseDamagedBytes(Counts.Kind kind) {
        Random random = new Random(1);
        Counts counts = new Counts(kind);
        ballots(random, 6, 40).forEach(ballot -> counts.accept(ballot, random.nextLong()));
        int refused = 0;
        for (int round = 0; round < 5_000; round++) {
            byte[] bytes = counts.toBytes();
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(round % 2 == 0 ? 8 : 256);
            try {
                assertThat(Counts.fromBytes(bytes).toBytes()).isNotEmpty();
            } catch (IllegalArgumentException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(500, 4_999);
    }

    @Test
    void shouldKeepABoundedSampleThatDoesNotDependOnTheOrderOfMerging() {
        List<Ballot> ballots = Polls.drawn(Sampler.closed(10, StageLaw.geometrics(0.2), 1), 40_000, 10);
        Counts inOrder = new Counts(Counts.Kind.WHOLE);
        List<Counts> panes =
                Stream.generate(() -> new Counts(Counts.Kind.WHOLE)).limit(20).toList();
        for (int event = 0; event < ballots.size(); event++) {
            inOrder.accept(ballots.get(event), event);
            panes.get(event * 7 % 20).accept(ballots.get(event), event);
        }
        Counts merged = new Counts(Counts.Kind.WHOLE);
        panes.forEach(pane -> merged.combine(Counts.fromBytes(pane.toBytes())));
        Estimator estimator = Estimator.of(Model.MULTISTAGE);
        Estimate sampled = estimator.fit(merged);
        Estimate exact = Polls.fit(estimator, ballots);

        assertThat(sampled).isEqualTo(estimator.fit(inOrder));
        assertThat(sampled.sampled()).isTrue();
        assertThat(exact.sampled()).isFalse();
        assertThat(merged.toBytes().length).isLessThan(4_096 * 25);
        assertThat(sampled.theta()).isEqualTo(exact.theta());
        assertThat(sampled.logLikelihood()).isCloseTo(exact.logLikelihood(), withinPercentage(0.5));
    }

    @Test
    void shouldSayWhichKindOfCountsAModelNeeds() {
        Counts pairs = new Counts(Counts.Kind.PAIRS).accept(Ballot.of("a", "b"));

        assertThatThrownBy(() -> Estimator.of(Model.IGM).fit(pairs))
                .hasMessageContaining("new Counts(estimator.needs())");
        assertThatThrownBy(() -> Estimator.of(Model.IGM).withBlocs(2).fit(Polls.letters("ab")))
                .hasMessageContaining("whole ballots");
        assertThatThrownBy(() -> new Counts().combine(pairs)).hasMessageContaining("PAIRS");
    }

    private static List<Ballot> ballots(Random random, int items, int ballots) {
        return new ArrayList<>(Polls.tying(
                random, Polls.random(random, items, ballots, 1 + random.nextInt(items), 3), 0.3 * random.nextInt(2)));
    }
}
