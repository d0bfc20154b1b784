package io.rankstream.streams.stored;

import static io.rankstream.streams.stored.VersionTwo.RESTART;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.embedded.EmbeddedRegistry;
import io.rankstream.streams.internal.events.DeadLetter;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.EventJson;
import io.rankstream.streams.internal.events.Labels;
import io.rankstream.streams.internal.links.BallotPaper;
import io.rankstream.streams.internal.links.Signer;
import io.rankstream.streams.internal.links.VoteLink;
import io.rankstream.streams.internal.links.Voting;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.polls.Rules;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotCodec;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import io.rankstream.streams.internal.snapshots.Snapshots;
import io.rankstream.streams.internal.state.RuleRecords;
import io.rankstream.streams.internal.state.StoreNames;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every later build must carry on from what {@link VersionTwo} stored, to the direct fit of the ballots that count. */
class VersionTwoAppTest {
    private static final String VOTE = "Zoë's vote";
    private static final List<String> CLOSED = List.of("announced", "closed", "fitted", "final");
    private static final List<String> UNDEFINED = List.of("ties", "reused", "held", "owed", "waiting", "large");
    /** What the stored definitions say, as settings. */
    private static final Map<String, Map<String, String>> DEFINED = Map.of(
            VOTE,
            Map.of("identity", "voter", "model", "gm", "items", "Ada, Bo, Cy, \"Di, Jr\""),
            "ids",
            Map.of("identity", "id", "model", "igm-tied", "t", "2", "cutoff", "0.4", "effort", "thorough"),
            "pairs",
            Map.of("identity", "voter", "omitted", "unseen", "items", "Ada, Bo, Cy, Di, Ed, Flo, Gil"),
            "blocs",
            Map.of("blocs", "2"),
            "laws",
            Map.of("identity", "voter", "model", "multistage", "centre", "A, B, C"));

    /** What a new instance starts from. */
    enum Start {
        /** Every store. Both topics come again from their starts, and the stored positions must pass over them. */
        STORES,
        /** The stores before the shuffle, and the shuffle itself less the requests that were carried out. */
        SHUFFLE,
        /** Nothing but the input topic, as when it is counted again. */
        INPUT;

        boolean keeps(StoredRecord record) {
            return this == STORES || (this == SHUFFLE && record.place().matches("input-position|awaiting-schema"));
        }

        /** After the version, a record of the shuffle has its kind and then its input partition. */
        boolean replays(StoredRecord record) {
            return this == STORES || (this == SHUFFLE ? record.value()[1] != 'r' : record.value()[2] != 0);
        }
    }

    @ParameterizedTest
    @EnumSource
    void shouldCarryOnToTheDirectFitAndKeepFinalSnapshots(Start start, @TempDir Path scratch) throws IOException {
        List<Event> events = new ArrayList<>(storedBallots());
        try (EmbeddedRegistry registry = VersionTwo.registry(scratch);
                RestoredApp app = new RestoredApp(
                        VersionTwo.settings().with(Settings.REGISTRY_URL, registry.url()),
                        RESTART,
                        VersionTwo.RECORDS.stream().filter(start::keeps).toList())) {
            VersionTwo.replayInput(app);
            VersionTwo.replayShuffle(app, VersionTwo.RECORDS, start::replays);
            app.settle();
            app.read("ranking-dead-letters");

            for (Event event : laterBallots()) {
                send(app, event);
                events.add(event);
            }
            CLOSED.forEach(poll -> send(app, event(poll, RESTART, "late", "Late")));
            send(app, event(VOTE, RESTART, "v7", "Not listed"));
            Map<String, ModelSnapshot> newest = app.settle();

            assertThat(app.read("ranking-dead-letters"))
                    .map(letter -> DeadLetter.header(letter.headers(), DeadLetter.REASON))
                    .containsExactly("closed", "closed", "closed", "closed", "invalid");
            assertThat(newest.keySet())
                    .hasSameElementsAs(events.stream().map(Event::poll).collect(Collectors.toSet()));
            assertThat(newest.values())
                    .filteredOn(ModelSnapshot::getFinal$)
                    .map(ModelSnapshot::getPoll)
                    .containsExactlyInAnyOrderElementsOf(CLOSED);
            assertThat(newest.get(VOTE).getTitle()).isEqualTo("Best talk");
            assertThat(newest.get("ids").getWindowStart()).isEqualTo("2026-01-21T05:00:00Z");
            // These two were fitted under another model, and the input topic has their results.
            for (JsonNode result : VersionTwo.lines("snapshots.jsonl").subList(0, 2)) {
                assertThat(newest.remove(result.get("poll").textValue()))
                        .isEqualTo(SnapshotJson.read(result.toString().getBytes(UTF_8)));
            }
            newest.forEach((poll, snapshot) ->
                    assertThat(whatBallotsDecide(snapshot)).isEqualTo(whatBallotsDecide(directFit(poll, events))));
        }
    }

    /** A voter's answer to a pair is stored under the pair's number, so the pairs must be dealt as they were. */
    @Test
    void shouldOfferTheHolderOfAnOldLinkTheSameBallot() {
        assertThat(VersionTwo.lines("links.jsonl")).hasSize(4).allSatisfy(holder -> {
            BallotPaper paper = paper(holder);

            assertThat(new ObjectMapper().<JsonNode>valueToTree(List.of(paper.items(), paper.pairs())))
                    .containsExactly(holder.get("items"), holder.get("pairs"));
            assertThat(paper.cast(new Ballot(names(holder.get("voted")), 1))
                            .labels()
                            .voter())
                    .isEqualTo(holder.get("voter").textValue());
        });
    }

    @Test
    void shouldReadEveryFieldOfASnapshotFromAvroAndFromJson(@TempDir Path scratch) throws IOException {
        try (EmbeddedRegistry registry = VersionTwo.registry(scratch)) {
            SnapshotCodec.Reader reader =
                    new SnapshotCodec.Reader(Settings.of(Map.of(Settings.REGISTRY_URL, registry.url())));

            assertThat(VersionTwo.in("ranking-snapshots"))
                    .hasSize(5)
                    .zipSatisfy(VersionTwo.lines("snapshots.jsonl"), (avro, json) -> {
                        ModelSnapshot read = reader.read(new RecordHeaders(), avro.value());

                        assertThat(read)
                                .isEqualTo(reader.read(
                                        new RecordHeaders(), json.toString().getBytes(UTF_8)));
                        assertHolds(read, json);
                    });
        }
    }

    /** A later build's record may have more fields than the JSON. */
    private static void assertHolds(@Nullable Object value, JsonNode json) {
        if (json.isObject()) {
            json.properties()
                    .forEach(field -> assertHolds(((GenericRecord) value).get(field.getKey()), field.getValue()));
        } else if (json.isArray()) {
            assertThat((List<?>) value).zipSatisfy(json.valueStream().toList(), VersionTwoAppTest::assertHolds);
        } else {
            assertThat(String.valueOf(value)).isEqualTo(json.asText());
        }
    }

    private static List<Event> storedBallots() {
        return VersionTwo.INPUT.stream()
                .filter(line -> !line.has("command") && line.path("counts").asBoolean(true))
                .map(line -> new Event(
                        line.get("poll").textValue(),
                        Ballot.ofGroups(
                                line.get("items")
                                        .valueStream()
                                        .map(VersionTwoAppTest::names)
                                        .toList(),
                                line.get("weight").longValue()),
                        Instant.parse(line.get("timestamp").textValue()),
                        new Labels(
                                line.path("id").textValue(), line.path("voter").textValue())))
                .toList();
    }

    /** Votes that are revised, withdrawn or out of date, ids that come again, and a new ballot for each open poll. */
    private static List<Event> laterBallots() {
        List<Event> events = new ArrayList<>(List.of(
                event(VOTE, RESTART, "v2", "Cy", "Bo"),
                event(VOTE, RESTART, "v5"),
                event(VOTE, RESTART.minus(Duration.ofDays(2)), "v1", "Bo"),
                event(VOTE, RESTART.minus(Duration.ofDays(2)), "v4", "Ada"),
                event("ids", RESTART, "e1", "Retried"),
                event("ids", RESTART, "17", "Retried"),
                event("ids", RESTART.minus(Duration.ofDays(12)), "e2", "C", "B"),
                event("ids", RESTART, "e4", "A"),
                event("pairs", RESTART, "v2", "Gil", "Bo"),
                event("pairs", RESTART, "v3", "Ed", "Cy", "Ada"),
                event("laws", RESTART, "v1", "C", "B", "A"),
                event("blocs", RESTART, "any", "D", "B")));
        UNDEFINED.forEach(poll -> events.add(event(poll, RESTART, "ignored", "A", "Ada")));
        for (JsonNode holder : VersionTwo.lines("links.jsonl")) {
            List<String> voted = names(holder.get("voted"));
            Event changed = paper(holder).cast(Ballot.of(voted.get(1), voted.get(0)));
            events.add(new Event(changed.poll(), changed.ballot(), RESTART, changed.labels()));
        }
        return events;
    }

    /** What the service offers the holder of a link, by the poll's stored key and definition. */
    private static BallotPaper paper(JsonNode holder) {
        VoteLink link = VoteLink.parse(
                        URI.create(holder.get("link").textValue()).getFragment())
                .orElseThrow();
        KeyValueStore<Bytes, byte[]> store = StoredRecord.store(StoreNames.POLL_RULES, VersionTwo.RECORDS);
        Signer signer = new Signer(RuleRecords.LinkKey.of(store.get(Bytes.wrap(("k" + link.poll()).getBytes(UTF_8))))
                .secret());
        RuleRecords.Defined defined = new RuleRecords(store).defined(link.poll());
        Rules rules = Rules.kept(VersionTwo.settings(), Definition.parse(defined.json()), defined.counting());
        assertThat(link.isSignedBy(signer)).isTrue();
        return new BallotPaper(
                link.poll(),
                new Voting(rules, signer, false),
                link.voter(signer, holder.get("browser").textValue()));
    }

    private static ModelSnapshot directFit(String poll, List<Event> events) {
        Settings settings = VersionTwo.settings().with(DEFINED.getOrDefault(poll, Map.of()));
        Map<Object, Ballot> counted = new LinkedHashMap<>();
        events.stream()
                .filter(event -> event.poll().equals(poll))
                .sorted(Comparator.comparing(Event::timestamp))
                .forEach(event -> {
                    switch (settings.get(Setting.IDENTITY)) {
                        case NONE -> counted.put(counted.size(), event.ballot());
                        case ID -> counted.putIfAbsent(event.labels().id(), event.ballot());
                        case VOTER -> counted.put(event.labels().voter(), event.ballot());
                    }
                });
        Counts counts = new Counts(settings.estimator().needs());
        counted.values().forEach(counts::accept);
        return new Snapshots(settings).of(poll, counts);
    }

    private static String whatBallotsDecide(ModelSnapshot snapshot) {
        return SnapshotJson.write(ModelSnapshot.newBuilder(snapshot)
                .setWindowStart(null)
                .setWindowEnd(null)
                .setPanes(List.of())
                .setDrift(null)
                .setTitle(null)
                .setFinal$(false)
                .build());
    }

    private static List<String> names(JsonNode nameOrArray) {
        return nameOrArray.isArray()
                ? nameOrArray.valueStream().map(JsonNode::textValue).toList()
                : List.of(nameOrArray.textValue());
    }

    private static Event event(String poll, Instant time, String label, String... items) {
        return new Event(poll, Ballot.of(items), time, new Labels(label, label));
    }

    private static void send(RestoredApp app, Event event) {
        app.pipe(RestoredApp.INPUT, null, EventJson.write(event).getBytes(UTF_8), new RecordHeaders());
    }
}
