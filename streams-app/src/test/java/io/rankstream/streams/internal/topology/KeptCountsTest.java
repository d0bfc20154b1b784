package io.rankstream.streams.internal.topology;

import static io.rankstream.streams.internal.topology.Rig.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.Labels;
import io.rankstream.streams.internal.snapshots.SnapshotSeries;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Polls so large that their decoded counts are kept from one refit to the next. */
class KeptCountsTest {
    private static final int MINUTES = 5;

    @ParameterizedTest
    @CsvSource({"all, none", "2m, none", "40m, none", "all, voter"})
    void shouldPublishWhatFitGivesAfterEveryRefit(String size, String identity) {
        Random random = new Random(1);
        try (Rig rig = new Rig("window.size=" + size, "identity=" + identity, "model=mallows", "effort=quick")) {
            Map<Integer, Event> counting = new HashMap<>();
            for (int number = 0; number < 150; number++) {
                if (number == 110) {
                    rig.ask(Command.Kind.DELETE, "p", "");
                    counting.clear();
                }
                // Mostly the time moves on, but some ballots are for an earlier pane, or for one that is yet to be
                // fitted.
                int minute = random.nextInt(8) == 0 ? random.nextInt(1 + number / 30) : number / 30;
                int label = identity.equals("voter") && random.nextInt(10) == 0 ? number / 2 : number;
                Instant time = NOW.minusSeconds(60L * (MINUTES - minute)).plusMillis(number);
                Event event = new Event("p", ballot(random), time, new Labels(null, "v" + label));
                rig.send(event);
                counting.merge(label, event, (old, next) -> next.timestamp().isAfter(old.timestamp()) ? next : old);
                if (random.nextInt(4) == 0) {
                    // A growing window that is overtaken before its first refit is never published.
                    NavigableMap<String, ModelSnapshot> wanted = fit(rig, counting.values());
                    assertThat(wanted).as("after ballot %d", number).containsAllEntriesOf(rig.settle());
                    assertThat(rig.snapshots).containsKey(wanted.lastKey());
                }
            }
            assertThat(rig.deadLetters()).isEmpty();
        }
    }

    private static NavigableMap<String, ModelSnapshot> fit(Rig rig, Collection<Event> events) {
        SnapshotSeries series = new SnapshotSeries("p", rig.settings);
        events.forEach(event -> series.accept(event.ballot(), event.timestamp()));
        NavigableMap<String, ModelSnapshot> wanted = new TreeMap<>();
        series.forEach(snapshot -> wanted.put("p@" + snapshot.getWindowEnd(), snapshot));
        return wanted;
    }

    /** The names are long, so that a few ballots take many bytes. */
    private static Ballot ballot(Random random) {
        return new Ballot(
                random.ints(8, 0, 40).mapToObj(item -> item + "-".repeat(1_500)).toList(), 1);
    }
}
