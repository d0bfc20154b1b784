package io.rankstream.streams.internal.topology;

import static io.rankstream.streams.internal.topology.Rig.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.schemas.PaneSummary;
import io.rankstream.streams.internal.ingest.SourceKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefitTest {
    @ParameterizedTest
    @CsvSource({"0, none", "0, all", "10000000, none"})
    void shouldFlushCombinedBallotsWithTheCacheOnOrOff(String cacheBytes, String optimization) {
        try (Rig rig = new Rig("statestore.cache.max.bytes=" + cacheBytes, "topology.optimization=" + optimization)) {
            for (int sent = 1; sent <= 3; sent++) {
                rig.send("p", NOW, "A", "B");

                assertThat(rig.activity.events()).isEqualTo(sent);
            }
        }
    }

    @Test
    void shouldSignalEachCommitWithANewValue() {
        try (Rig rig = new Rig()) {
            Set<String> values = new HashSet<>();
            for (int sent = 0; sent < 3; sent++) {
                rig.send("p", NOW, "A");
                values.add(Arrays.toString(rig.driver
                        .<SourceKey, byte[]>getKeyValueStore("commit-signal")
                        .get(new SourceKey(null, List.of()))));
            }
            assertThat(values).hasSize(3);
        }
    }

    @Test
    void shouldBeUnreadyWhileAPollCannotBePublished() {
        List<Runnable> fits = new ArrayList<>();
        try (Rig rig = new Rig(fits::add)) {
            rig.send("secret", NOW, "A", "B");
            rig.pass(Duration.ofSeconds(1));
            // The estimator gives up on an interrupted thread.
            Thread.currentThread().interrupt();
            fits.remove(0).run();
            assertThat(Thread.interrupted()).isTrue();
            rig.pass(Duration.ofSeconds(1));
            assertThat(rig.activity.faults().notReady(true).orElseThrow())
                    .contains("1 of the polls")
                    .doesNotContain("secret");

            rig.pass(Duration.ofMinutes(1));
            fits.remove(0).run();
            assertThat(rig.newest().getBallots()).isEqualTo(1);
            assertThat(rig.activity.faults().notReady(true)).isEmpty();
        }
    }

    @Test
    void shouldRefitOnceAnIntervalAndOnlyWhatChanged() {
        try (Rig rig = new Rig("refit.interval=10s")) {
            rig.send("a", NOW, "A");
            rig.send("b", NOW, "A");
            rig.settle();
            rig.publishedKeys.clear();

            for (int second = 0; second < 25; second++) {
                rig.send("a", NOW, "A");
                rig.pass(Duration.ofSeconds(1));
            }

            assertThat(rig.publishedKeys).containsExactly("a@2026-03-01T12:01:00Z", "a@2026-03-01T12:01:00Z");
        }
    }

    @Test
    void shouldFitAgainWhenABallotComesDuringAFit() {
        List<Runnable> fits = new ArrayList<>();
        try (Rig rig = new Rig(fits::add)) {
            rig.send("p", NOW, "A");
            rig.pass(Duration.ofSeconds(1));
            rig.send("p", NOW, "B");
            rig.pass(Duration.ofSeconds(5));
            assertThat(fits).as("one fit of a poll at a time").hasSize(1);

            fits.get(0).run();
            rig.pass(Duration.ofSeconds(1));
            assertThat(rig.snapshots.lastEntry().getValue().getBallots()).isEqualTo(1);

            fits.get(1).run();
            assertThat(rig.newest().getBallots()).isEqualTo(2);
        }
    }

    @Test
    void shouldRecountEachPanesInversionsOnlyWhenItOrTheCentreChanges() {
        try (Rig rig = new Rig("t=1")) {
            rig.send("p", NOW.minusSeconds(60), "A", "B");
            assertThat(rig.newest().getPanes())
                    .extracting(PaneSummary::getInversions)
                    .containsExactly(0L);
            assertThat(rig.store("inversion-counts"))
                    .as("nothing is stored for a lone pane")
                    .isEmpty();

            rig.send("p", NOW, "A");
            rig.settle();
            Map.Entry<Bytes, byte[]> row = rig.store("inversion-counts").firstEntry();
            rig.send("p", NOW, "A", "B");
            rig.settle();
            assertThat(rig.store("inversion-counts")).hasSize(2).containsEntry(row.getKey(), row.getValue());

            for (int i = 0; i < 4; i++) {
                rig.send("p", NOW, "B", "A");
            }
            assertThat(rig.newest().getCentre()).containsExactly("B", "A");
            assertThat(rig.newest().getPanes())
                    .extracting(PaneSummary::getInversions)
                    .containsExactly(1L, 2L);
            assertThat(rig.store("inversion-counts").get(row.getKey())).isNotEqualTo(row.getValue());
        }
    }

    @Test
    void shouldGoOnWhenAWriteInAppearsUnderAFixedCentre() {
        try (Rig rig = new Rig("centre=B,A")) {
            rig.send("p", NOW, "A", "Write-in");

            assertThat(rig.newest().getCentre()).containsExactly("B", "A", "Write-in");
        }
    }
}
