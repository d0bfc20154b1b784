package io.rankstream.streams.internal.topology;

import static io.rankstream.streams.internal.topology.Rig.NOW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rankstream.estimator.Ballot;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.schemas.RankingEvent;
import io.rankstream.schemas.internal.Frame;
import io.rankstream.streams.internal.embedded.EmbeddedRegistry;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.EventJson;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.Recipe;
import io.rankstream.streams.internal.snapshots.SnapshotCodec;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import io.rankstream.streams.internal.state.AwaitingSchema;
import io.rankstream.streams.internal.state.InversionCounts;
import io.rankstream.streams.internal.state.PollState;
import io.rankstream.streams.internal.state.PollStates;
import io.rankstream.streams.internal.state.StoreNames;
import io.rankstream.streams.stored.StoredRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What version 1 wrote must open whole in every later build. The files never change. The package {@code stored} has
 * the tests of what has been added since.
 */
class StoredFormatsTest {
    private static final Path V1 = Path.of("src/test/resources/stored/v1");
    private static final HexFormat HEX = HexFormat.of();

    /** The stores hold all of {@code events.jsonl} but its last two, which are in the batch on the shuffle. */
    @ParameterizedTest
    @ValueSource(strings = {"all", "40m"})
    void shouldGoOnFromVersionOnesStores(String size) throws IOException {
        try (Rig rig = new Rig("window.size=" + size, "model=mallows")) {
            load(rig, size);
            DirectFit direct = new DirectFit(rig.settings);
            for (String line : Files.readAllLines(V1.resolve("events.jsonl"))) {
                direct.accept(EventJson.parse(line.getBytes(UTF_8), null));
            }
            Event more = new Event("Zoë's poll", Ballot.of("New", "A"), NOW);
            rig.send(more);
            direct.accept(more);

            assertThat(direct.comparable(rig.settle())).isEqualTo(direct.expected());
        }
    }

    /** No ballot comes, and the settings are those that wrote the stores. */
    @ParameterizedTest
    @ValueSource(strings = {"all", "40m"})
    void shouldRefitWhatAnotherReleasePublished(String size) {
        try (Rig rig = new Rig("window.size=" + size)) {
            records(size).stream()
                    .filter(record -> !record.place().equals(Rig.SHUFFLE))
                    .forEach(record -> put(rig, record));
            KeyValueStore<Bytes, byte[]> store = rig.driver.getKeyValueStore(StoreNames.POLL_STATES);
            byte[] stored = store.get(Bytes.wrap("Zoë's poll".getBytes(UTF_8)));
            PollState state = new PollStates(store).get("Zoë's poll");
            Set<Long> before = Set.copyOf(state.history().changed());

            state.adoptRecipe(Recipe.of(rig.settings, null, Optional.empty()));

            assertThat(stored[0]).as("its version").isEqualTo((byte) 1);
            assertThat(state.history().changed()).containsAll(before).hasSizeGreaterThan(before.size());
        }
    }

    @Test
    void shouldReadVersionOnesClockInversionsAndWaitingRecord() {
        try (Rig rig = new Rig("window.size=40m", "window.grace=1h")) {
            load(rig, "40m");

            InversionCounts.Row row = new InversionCounts(rig.driver.getKeyValueStore(StoreNames.INVERSION_COUNTS))
                    .get("Zoë's poll", rig.settings.windows().paneAt(NOW.toEpochMilli()) - 50);
            assertThat(row.totals().ballots(1)).isEqualTo(7);

            List<String> waiting = new ArrayList<>();
            new AwaitingSchema(rig.driver.getKeyValueStore(StoreNames.AWAITING_SCHEMA))
                    .offer(record -> waiting.add(record.offset() + " " + HEX.formatHex(record.value())), 1, 1_000);
            assertThat(waiting).containsExactly("41 " + HEX.formatHex(Frame.prefix(1)) + "0270020241000200");

            rig.pass(Duration.ofHours(2));
            rig.send("Zoë's poll", NOW.minusSeconds(3_800), "A");
            assertThat(rig.reasons()).containsExactly("late");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "poll-states, state of a poll",
        "precedence-counts, list of a pane's counts",
        "inversion-counts, inversion counts",
        "awaiting-schema, record awaiting its schema",
        Rig.SHUFFLE + ", batch of ballots"
    })
    void shouldRefuseAnUnknownVersionByName(String place, String name) {
        List<StoredRecord> records = records("40m");
        records.stream().filter(record -> record.place().equals(place)).forEach(record -> record.value()[0] = 99);
        try (Rig rig = new Rig("window.size=40m")) {
            assertThatThrownBy(() -> {
                        records.forEach(record -> put(rig, record));
                        rig.settle();
                        new AwaitingSchema(rig.driver.getKeyValueStore(StoreNames.AWAITING_SCHEMA))
                                .offer(r -> true, 1, 1);
                    })
                    .hasStackTraceContaining("the stored " + name + " has format version 99");
        }
    }

    @Test
    void shouldReadVersionOnesRegistryAndSnapshots(@TempDir Path folder) throws IOException {
        Path file = Files.copy(V1.resolve("schemas.json"), folder.resolve("schemas.json"));
        try (EmbeddedRegistry registry = EmbeddedRegistry.start(file, 0)) {
            SnapshotCodec.Reader reader =
                    new SnapshotCodec.Reader(Settings.of(Map.of("schema.registry.url", registry.url())));

            ModelSnapshot avro = reader.read(new RecordHeaders(), Files.readAllBytes(V1.resolve("snapshot.avro")));

            assertThat(avro.getPoll()).isEqualTo("Zoë's poll");
            assertThat(avro).isEqualTo(SnapshotJson.read(Files.readAllBytes(V1.resolve("snapshot.json"))));
        }
        Files.writeString(file, "{\"format\": 99, \"other\": []}");
        assertThatThrownBy(() -> EmbeddedRegistry.start(file, 0))
                .hasMessageContaining("registry file has format version 99");
    }

    @ParameterizedTest
    @ValueSource(strings = {"v1", "v2"})
    void shouldKeepTheAvroSchemasReadableBothWays(String version) throws IOException {
        for (Schema now : List.of(RankingEvent.getClassSchema(), ModelSnapshot.getClassSchema())) {
            Schema first = new Schema.Parser()
                    .parse(V1.resolveSibling(version)
                            .resolve(now.getName() + ".avsc")
                            .toFile());

            assertThat(SchemaCompatibility.checkReaderWriterCompatibility(now, first)
                            .getResult()
                            .getIncompatibilities())
                    .isEmpty();
            assertThat(SchemaCompatibility.checkReaderWriterCompatibility(first, now)
                            .getResult()
                            .getIncompatibilities())
                    .isEmpty();
        }
    }

    private static void load(Rig rig, String size) {
        records(size).forEach(record -> put(rig, record));
    }

    private static void put(Rig rig, StoredRecord record) {
        if (record.place().equals(Rig.SHUFFLE)) {
            rig.pipe(Rig.SHUFFLE, new TestRecord<>(record.key(), record.value(), NOW));
        } else {
            rig.driver.<Bytes, byte[]>getKeyValueStore(record.place()).put(Bytes.wrap(record.key()), record.value());
        }
    }

    private static List<StoredRecord> records(String size) {
        return StoredRecord.read(V1.resolve("window-" + size + ".records"));
    }
}
