package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Drift.Change;
import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rates of detection and of false alarms are tested with the study that measures them, in the benchmarks. */
class DriftTest {
    @Test
    void shouldNameThePairAndTheFirstChangedPane() {
        Drift drift = Drift.detect(List.of(race(75, 25), race(73, 27), race(77, 23), race(30, 70), race(34, 66)))
                .orElseThrow();

        assertThat(drift.since()).isEqualTo(3);
        assertThat(drift.changes()).containsExactly(new Change("Bo", "Ada", 0.25, 0.68));
    }

    @ParameterizedTest
    @CsvSource({"25, 68, has overtaken", "10, 40, has gained on", "55, 90, has pulled away from"})
    void shouldSayWhatChanged(int before, int after, String verb) {
        assertThat(Drift.detect(List.of(race(100 - before, before), race(100 - after, after)))
                        .orElseThrow()
                        .message())
                .isEqualTo("Bo %s Ada: its share of their head-to-head rose from %d%% to %d%%.", verb, before, after);
    }

    @Test
    void shouldStayQuietWithTooLittleToCompare() {
        Counts oneItem = new Counts().accept(Ballot.of("Ada"));

        assertThat(Drift.detect(List.of())).isEmpty();
        assertThat(Drift.detect(List.of(race(90, 10)))).isEmpty();
        assertThat(Drift.detect(List.of(new Counts(), race(90, 10), new Counts())))
                .isEmpty();
        assertThat(Drift.detect(List.of(oneItem, oneItem))).isEmpty();
        assertThat(Drift.detect(List.of(race(3, 1), race(1, 3)))).isEmpty();
    }

    @Test
    void shouldPassOverASureButNegligibleChange() {
        long unit = 10_000_000_000L;
        Counts rareBefore = race(60 * unit, 40 * unit).accept(new Ballot(List.of("x", "y"), 1_000_000));
        Counts rareAfter = race(60 * unit, 40 * unit).accept(new Ballot(List.of("y", "x"), 1_000_000));

        assertThat(Drift.detect(List.of(race(60 * unit, 40 * unit), race(58 * unit, 42 * unit))))
                .isEmpty();
        assertThat(Drift.detect(List.of(rareBefore, rareAfter))).isEmpty();
        assertThat(Drift.detect(List.of(race(60 * unit, 40 * unit), race(50 * unit, 50 * unit))))
                .isPresent();
    }

    @Test
    void shouldTakePanesThatTogetherPassTheLimitOnTotals() {
        Counts before = new Counts().accept(new Ballot(List.of("Ada"), Limit.WEIGHT.max()));
        Counts after = new Counts().accept(new Ballot(List.of("Bo"), Limit.WEIGHT.max()));
        for (int i = 0; i < 22; i++) {
            before.combine(before);
            after.combine(after);
        }

        Drift drift =
                Drift.detect(List.of(before, before, before, after, after)).orElseThrow();

        assertThat(drift.since()).isEqualTo(3);
        assertThat(drift.changes()).containsExactly(new Change("Bo", "Ada", 0, 1));
    }

    @Test
    void shouldSeeAnItemLeapFromFarDownInTheNewestPane() {
        List<String> order = new ArrayList<>();
        for (int item = 0; item < 200; item++) {
            order.add("item " + item);
        }
        Sampler sampler = Sampler.closed(200, StageLaw.geometrics(0.5), 1);
        List<Counts> panes = new ArrayList<>();
        for (int pane = 0; pane < 8; pane++) {
            Collections.rotate(order, pane == 7 ? 1 : 0);
            panes.add(new Counts());
            for (int i = 0; i < 20; i++) {
                panes.get(pane).accept(sampler.nextBallot(200, order::get));
            }
        }

        Drift drift = Drift.detect(panes).orElseThrow();

        assertThat(drift.since()).isEqualTo(7);
        assertThat(drift.changes()).hasSize(5).extracting(Change::rising).containsOnly("item 199");
    }

    private static Counts race(long ada, long bo) {
        return new Counts()
                .accept(new Ballot(List.of("Ada", "Bo", "Cy"), ada))
                .accept(new Ballot(List.of("Bo", "Ada", "Cy"), bo));
    }
}
