package io.rankstream.streams.internal.topology;

import static io.rankstream.streams.internal.topology.Rig.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.Labels;
import io.rankstream.streams.internal.ledger.Cast;
import io.rankstream.streams.internal.ledger.Ledger;
import io.rankstream.streams.internal.settings.Counting;
import io.rankstream.streams.internal.state.PollState;
import io.rankstream.streams.internal.state.StoreNames;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;

/** A busy ledger skips the look-up of labels that its filter rules out, which must never be one that it holds. */
class ManyLabelsTest {
    @Test
    void shouldFindEveryLabelWhileItsFilterIsBeingFilledAndAfter() {
        try (Rig rig = new Rig("identity=id")) {
            rig.send(new Event("p", Ballot.of("A"), NOW, new Labels("first", null)));
            KeyValueStore<Bytes, byte[]> store = rig.driver.getKeyValueStore(StoreNames.LEDGER);
            PollState poll = new PollState(rig.settings.windows(), Counting.of(rig.settings), 0);
            Ledger before = new Ledger(store);
            Random random = new Random(1);
            int held = 10_000;
            IntStream.range(0, held).forEach(label -> before.put(poll, "e" + label, cast(label)));

            Ledger reopened = new Ledger(store);

            for (int round = 0; round < 3_000; round++) {
                assertThat(reopened.get(poll, "e" + held)).isNull();
                reopened.put(poll, "e" + held, cast(held++));
                int label = random.nextInt(held);
                assertThat(reopened.get(poll, "e" + label)).isEqualTo(cast(label));
            }
        }
    }

    private static Cast cast(int label) {
        return new Cast(Ballot.of("A", "B"), NOW.toEpochMilli(), label, 0);
    }
}
