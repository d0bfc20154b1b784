package io.rankstream.streams.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Limit;
import io.rankstream.streams.internal.events.DecodedEvent;
import io.rankstream.streams.internal.events.Labels;
import io.rankstream.streams.internal.settings.Counting;
import io.rankstream.streams.internal.shuffle.Arrival;
import io.rankstream.streams.internal.shuffle.Batch;
import io.rankstream.streams.internal.shuffle.BatchBuilder;
import io.rankstream.streams.internal.shuffle.Shuffle;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;

class BatchTest {
    private static final List<Arrival> ARRIVALS = List.of(
            new Arrival("p", Ballot.of("A", "B"), 61_000, 3, 40),
            new Arrival("p", new Ballot(List.of("B"), Limit.WEIGHT.max()), 900, 3, 41),
            new Arrival("p", new Ballot(List.of("A", "B"), 4), -5, 3, 7),
            new Arrival("p", Ballot.of("B"), new Labels("7", "Zoë"), 1_000, 99_000, 3, 90));

    @Test
    void shouldCombineEqualBallotsAndStillGiveBackEachEvent() {
        Batch batch =
                new Shuffle(null).receive("p", Shuffle.send(3, bytes()).get(0)).batch();

        Counts direct = new Counts();
        ARRIVALS.forEach(arrival -> direct.accept(arrival.ballot()));
        assertThat(Counts.fromBytes(batch.counts(Counting.PLAIN)).headToHead(batch.names()))
                .isEqualTo(direct.headToHead(batch.names()));
        assertThat(List.of(batch.weight(), batch.placements())).containsExactly(direct.ballots(), direct.placements());
        assertThat(batch.arrivals()).isEqualTo(ARRIVALS);
        assertThat(List.of(batch.earliest(), batch.latest())).containsExactly(-5L, 61_000L);
    }

    @Test
    void shouldTakeOnlyAReceiptForARepeatedBallot() {
        BatchBuilder builder = new BatchBuilder();
        for (int offset = 0; offset < 1_000; offset++) {
            add(builder, new Arrival("p", offset % 2 == 0 ? Ballot.of("A", "B") : Ballot.of("B", "A"), 0, 0, offset));
        }

        assertThat(builder.toBytes()).hasSizeLessThan(5 * 1_000 + 30);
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

    private static void add(BatchBuilder builder, Arrival arrival) {
        builder.add(DecodedEvent.of(arrival.event()), arrival.time(), arrival.sentAt(), arrival.offset());
    }

    private static byte[] bytes() {
        BatchBuilder builder = new BatchBuilder();
        ARRIVALS.forEach(arrival -> add(builder, arrival));
        return builder.toBytes();
    }
}
