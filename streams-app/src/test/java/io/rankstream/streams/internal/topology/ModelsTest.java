package io.rankstream.streams.internal.topology;

import static io.rankstream.streams.internal.topology.Rig.NOW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.events.DecodedEvent;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.Labels;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.polls.Rules;
import io.rankstream.streams.internal.settings.Counting;
import io.rankstream.streams.internal.settings.Identity;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.shuffle.Arrival;
import io.rankstream.streams.internal.shuffle.BatchBuilder;
import io.rankstream.streams.internal.shuffle.Shuffle;
import io.rankstream.streams.internal.snapshots.SnapshotSeries;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each kind of counts through the whole topology. */
class ModelsTest {
    @ParameterizedTest
    @CsvSource({
        "omitted=unseen, none, all", "omitted=unseen, none, 3m", "model=bradley-terry, voter, all",
                "model=igm, none, 3m", "model=mallows, voter, all",
        "model=spearman, id, 2m", "model=multistage, none, 3m", "model=multistage, voter, all", "blocs=2, none, 20m",
                "blocs=auto, voter, all"
    })
    void shouldPublishWhatFitGivesOfTiedAndPartialBallots(String model, String identity, String size) {
        Random random = new Random(1);
        try (Rig rig = new Rig(model, "identity=" + identity, "window.size=" + size, "effort=quick")) {
            Map<Integer, Event> counting = new HashMap<>();
            for (int second = 0; second < 300; second++) {
                int label = identity.equals("voter") ? random.nextInt(150) : second;
                Event event = new Event(
                        "p", ballot(random, 6), NOW.minusSeconds(300 - second), new Labels("e" + label, "v" + label));
                rig.send(event);
                counting.put(label, event);
                if (second % 70 == 0) {
                    rig.settle();
                }
            }
            SnapshotSeries series = new SnapshotSeries("p", rig.settings);
            counting.values().forEach(event -> series.accept(event.ballot(), event.timestamp()));
            Map<String, ModelSnapshot> wanted = new TreeMap<>();
            series.forEach(snapshot -> wanted.put("p@" + snapshot.getWindowEnd(), snapshot));

            assertThat(rig.settle()).hasSize(5).isEqualTo(wanted);
            assertThat(rig.newest().getTies()).isPositive();
            assertThat(rig.deadLetters()).isEmpty();
        }
    }

    @Test
    void shouldFitBlocsToASampleOfManyDistinctBallots() {
        Random random = new Random(1);
        try (Rig rig = new Rig("blocs=2", "effort=quick")) {
            List<Arrival> arrivals = IntStream.range(0, 20_000)
                    .mapToObj(offset -> new Arrival("p", ballot(random, 12), NOW.toEpochMilli(), 0, offset))
                    .toList();
            BatchBuilder batch = new BatchBuilder();
            arrivals.forEach(arrival ->
                    batch.add(DecodedEvent.of(arrival.event()), arrival.time(), arrival.time(), arrival.offset()));
            Shuffle.send(0, batch.toBytes())
                    .forEach(piece -> rig.pipe(Rig.SHUFFLE, new TestRecord<>("p".getBytes(UTF_8), piece, NOW)));

            assertThat(rig.newest())
                    .extracting(ModelSnapshot::getSampled, ModelSnapshot::getBallots)
                    .containsExactly(true, 20_000L);
            assertThat(rig.newest().getBlocs()).hasSize(2);
        }
    }

    @Test
    void shouldChangeAPollsModelOnlyWhereItsCountsServe() {
        try (Rig rig = new Rig("model=igm-tied")) {
            rig.define("pairs", "{'omitted': 'unseen'}");
            rig.define("whole", "{'blocs': 2}");
            for (String poll : List.of("pairs", "plain", "whole")) {
                rig.send(poll, NOW, "A", "B");
                rig.send(poll, NOW, "B", "C");
            }
            rig.answers();
            rig.define("pairs", "{'model': 'mallows'}");
            rig.define("plain", "{'model': 'bradley-terry'}");
            rig.define("plain", "{'blocs': 'auto'}");
            rig.define("plain", "{'model': 'spearman'}");
            rig.define("whole", "{}");
            rig.send("whole", NOW, "C");
            rig.define("whole", "{'model': 'multistage'}");
            rig.define("new", "{'model': 'gm', 'omitted': 'unseen'}");
            rig.define("new", "{'blocs': 2, 'omitted': 'unseen'}");

            assertThat(rig.answers())
                    .map(answer -> answer.split(":")[0])
                    .containsExactly(
                            "CONFLICT the poll has ballots, so its omitted items must stay 'unseen'",
                            "CONFLICT the poll has ballots, so its omitted items must stay 'below'",
                            "CONFLICT the poll has ballots that were not kept whole, so it cannot have blocs or the model multistage",
                            "DONE",
                            "DONE",
                            "DONE",
                            "INVALID model cannot be 'gm' when omitted is 'unseen'",
                            "INVALID blocs must be 1 when omitted items are unseen");
            assertThat(rig.settle().values())
                    .map(snapshot -> snapshot.getModel() + " " + snapshot.getBallots())
                    .containsExactly("bradley-terry 2", "spearman 2", "multistage 3");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "omitted, unseen, {}, STAGES, igm",
        "omitted, unseen, '{\"blocs\": 2}', WHOLE, igm",
        "model, multistage, {}, STAGES, mallows",
        "blocs, 3, {}, STAGES, igm",
        "blocs, 3, {}, PAIRS, bradley-terry",
        "model, gm, {}, PAIRS, bradley-terry",
        "model, gm, {}, WHOLE, gm"
    })
    void shouldFitWhatItsCountsServeWhenTheSettingsHaveChanged(
            String key, String value, String definition, Counts.Kind kind, String model) {
        Counting counting = new Counting(Identity.NONE, kind);
        Settings kept = Rules.kept(Settings.of(Map.of(key, value)), Definition.parse(definition), counting)
                .settings();

        assertThat(kept.estimator()
                        .fit(new Counts(kind).accept(Ballot.of("A", "B")))
                        .model()
                        .id())
                .isEqualTo(model);
    }

    private static Ballot ballot(Random random, int items) {
        List<String> left = new ArrayList<>(
                IntStream.range(0, items).mapToObj(item -> "i" + item).toList());
        List<List<String>> groups = new ArrayList<>();
        for (int length = 1 + random.nextInt(items); length > 0; length--) {
            if (groups.isEmpty() || random.nextInt(5) > 0) {
                groups.add(new ArrayList<>());
            }
            groups.get(groups.size() - 1).add(left.remove(random.nextInt(1 + random.nextInt(left.size()))));
        }
        return Ballot.ofGroups(groups, 1);
    }
}
