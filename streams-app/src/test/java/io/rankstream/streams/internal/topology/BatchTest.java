package io.rankstream.streams.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Limit;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;

class BatchTest {
    private static final List<Step.Arrival> ARRIVALS = List.of(
            new Step.Arrival("p", Ballot.of("A", "B"), 61_000, 3, 40),
            new Step.Arrival("p", new Ballot(List.of("B"), Limit.WEIGHT.max()), 900, 3, 41),
            new Step.Arrival("p", new Ballot(List.of("A", "B"), 4), -5, 3, 7),
            new Step.Arrival("p", Ballot.of("B"), 1_000, 3, 90));

    @Test
    void shouldCombineEqualBallotsAndStillGiveBackEachEvent() {
        Batch batch = new Batch("p", 3, bytes());

        assertThat(batch.ballots())
                .containsExactly(
                        new Ballot(List.of("A", "B"), 5), ARRIVALS.get(1).ballot(), Ballot.of("B"));
        assertThat(batch.arrivals()).isEqualTo(ARRIVALS);
        assertThat(List.of(batch.earliest(), batch.latest())).containsExactly(-5L, 61_000L);
    }

    @Test
    void shouldBeCutIntoPanesAgainIfItWasMadeForLongerOnes() {
        try (Rig rig = new Rig("window.size=1m")) {
            byte[] record = Shuffle.send(3, bytes()).get(0);
            rig.pipe(Rig.SHUFFLE, new TestRecord<>("p".getBytes(StandardCharsets.UTF_8), record, Rig.NOW));

            assertThat(rig.settle().values())
                    .extracting(s -> s.getBallots())
                    .containsExactly(4L, Limit.WEIGHT.max() + 1, 1L);
        }
    }

    private static byte[] bytes() {
        Batch.Builder builder = new Batch.Builder();
        ARRIVALS.forEach(builder::add);
        return builder.toBytes();
    }
}
