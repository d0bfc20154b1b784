package io.rankstream.streams.stored;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.tuple;

import io.rankstream.estimator.Counts;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.schemas.ModelSnapshotSerde;
import io.rankstream.schemas.RankingEventSerde;
import io.rankstream.schemas.RegistrySerde;
import io.rankstream.streams.fuzzing.Fuzzer;
import io.rankstream.streams.fuzzing.Mutator;
import io.rankstream.streams.internal.bytes.BrokenBytesException;
import io.rankstream.streams.internal.embedded.EmbeddedRegistry;
import io.rankstream.streams.internal.events.BadEventException;
import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.ledger.Ledger;
import io.rankstream.streams.internal.links.Signer;
import io.rankstream.streams.internal.links.VoteLink;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.polls.Rules;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.shuffle.Batch;
import io.rankstream.streams.internal.shuffle.Delivery;
import io.rankstream.streams.internal.shuffle.Shuffle;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import io.rankstream.streams.internal.state.AwaitingSchema;
import io.rankstream.streams.internal.state.PollState;
import io.rankstream.streams.internal.state.PollStates;
import io.rankstream.streams.internal.state.RuleRecords;
import io.rankstream.streams.internal.state.StoreNames;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A mutated sample of a stored format is read, or is refused with a message that says what is wrong with it. */
class StoredFuzzTest {
    private static final Settings SETTINGS = VersionTwo.settings();

    /** Counts that are read must also be fit to write and to add to others. */
    @Test
    void shouldReadOrRefuseCounts() {
        Fuzzer.of(Stream.of(SampleBallots.values())
                        .filter(sample -> sample != SampleBallots.WHOLE_SAMPLED)
                        .map(SampleBallots::bytes)
                        .toList())
                .refusingWith(IllegalArgumentException.class)
                .run(bytes -> {
                    Counts counts;
                    try {
                        counts = Counts.fromBytes(bytes);
                    } catch (IllegalArgumentException e) {
                        assertThat(e).hasMessageStartingWith("the stored counts ");
                        throw e;
                    }
                    assertThatCode(() -> assertThat(Counts.fromBytes(new Counts(counts.kind())
                                                    .combine(counts)
                                                    .toBytes())
                                            .ballots())
                                    .isEqualTo(counts.ballots()))
                            .doesNotThrowAnyException();
                });
    }

    @Test
    void shouldReadOrRefuseAPollsState() {
        fuzzStore(
                StoreNames.POLL_STATES, key -> true, (store, key) -> new PollStates(store).get(new String(key, UTF_8)));
    }

    @Test
    void shouldReadOrRefuseAPollsRules() {
        Map<Character, Function<byte[], ?>> readers = Map.of(
                'd', RuleRecords.Defined::of,
                'k', RuleRecords.LinkKey::of,
                'c', RuleRecords.Closing::of,
                'f', RuleRecords::finalSnapshotOf,
                'a', RuleRecords.Answer::of);
        readers.forEach((kind, reader) -> fuzzer(VersionTwo.RECORDS.stream()
                        .filter(record -> record.place().contains(StoreNames.POLL_RULES) && record.key()[0] == kind))
                .slowerBy(readers.size())
                .run(reader::apply));
    }

    @Test
    void shouldReadOrRefuseALedgersEntry() {
        PollState poll = Objects.requireNonNull(
                new PollStates(StoredRecord.store(StoreNames.POLL_STATES, VersionTwo.RECORDS)).get("ids"));
        fuzzStore(
                StoreNames.LEDGER,
                key -> ByteBuffer.wrap(key).getLong(1) == poll.life().generation()
                        && new String(key, UTF_8).contains("e3"),
                (store, key) -> new Ledger(store).get(poll, "e3"));
    }

    @Test
    void shouldReadOrRefuseARecordThatAwaitsItsSchema() {
        fuzzStore(
                StoreNames.AWAITING_SCHEMA,
                key -> true,
                (store, key) -> new AwaitingSchema(store).offer(record -> true, 1, 1));
    }

    @Test
    void shouldReadOrRefuseARecordOfTheShuffle() {
        fuzzer(Stream.concat(VersionTwo.in(RestoredApp.SHUFFLE).stream(), VersionTwo.in(VersionTwo.IN_FLIGHT).stream())
                        .filter(record -> record.value().length < 1_000))
                .refusingWith(BadEventException.class)
                .run(bytes ->
                        open(new Shuffle(StoredRecord.store(StoreNames.BATCH_PIECES, List.of())).receive("p", bytes)));
    }

    @Test
    void shouldReadOrRefuseAHeldMessage() {
        fuzzer(VersionTwo.in(StoreNames.HELD_MESSAGES).stream().filter(record -> record.key()[0] == 'h'))
                .refusingWith(BadEventException.class)
                .run(bytes -> open(Delivery.fromBytes(bytes)));
    }

    /**
     * Any producer can write a command, and the input topic keeps it. So whatever it holds, the topology must go on, and
     * every instance must be able to read the rules that it leaves.
     */
    @Test
    void shouldGoOnAfterAnyCommand() {
        List<Command> commands =
                VersionTwo.commands().stream().map(Command::fromBytes).toList();
        Random random = new Random(1);
        Mutator mutator = new Mutator(
                random,
                commands.stream().map(command -> command.text().getBytes(UTF_8)).toList());
        List<StoredRecord> stores = VersionTwo.RECORDS.stream()
                .filter(record -> !record.place().matches(".*-position|awaiting-schema|held-messages|batch-pieces"))
                .toList();
        Fuzzer.of(VersionTwo.commands())
                .refusingWith(BadEventException.class)
                .slowerBy(100)
                .allowingMebibytes(64)
                .run(bytes -> {
                    Command mutant = Command.fromBytes(bytes);
                    try (RestoredApp app = new RestoredApp(SETTINGS, VersionTwo.RESTART, stores)) {
                        write(app, bytes);
                        // An edit seldom keeps the length before the text right, so the text is also mutated alone.
                        for (Command good : commands) {
                            String text = new String(mutator.mutate(good.text().getBytes(UTF_8)), UTF_8);
                            write(
                                    app,
                                    new Command(
                                                    good.kind(),
                                                    good.poll(),
                                                    good.id(),
                                                    mutant.time(),
                                                    1,
                                                    mutant.moment(),
                                                    text)
                                            .toBytes());
                        }
                        app.settle();
                    }
                });
    }

    /** Mutation is unlikely to find these, since each needs two fields that agree. */
    @Test
    void shouldGoOnAfterCommandsThatReuseAnIdOrEndAPollBeyondTheCalendar() {
        String result = VersionTwo.lines("snapshots.jsonl").get(0).toString();
        try (RestoredApp app = new RestoredApp(SETTINGS, VersionTwo.RESTART, List.of())) {
            write(app, Command.Kind.DEFINE, "a", "{}");
            write(app, Command.Kind.DEFINE, "a", "{\"windowSize\": \"2d\"}");
            write(app, Command.Kind.DEFINE, "b", "{\"windowSize\": \"3d\"}");
            for (String poll : List.of("a", "b")) {
                write(app, Command.Kind.ANNOUNCE, poll, "");
                write(app, Command.Kind.CLOSE, poll, "");
                write(app, Command.Kind.FINISH, poll, result.replace("2026-", "+999999999-"));
            }

            assertThat(app.settle().values())
                    .extracting(ModelSnapshot::getWindowStart, ModelSnapshot::getFinal$)
                    .containsExactly(tuple("2026-02-28T05:00:00Z", true), tuple("2026-02-27T05:00:00Z", true));
        }
    }

    @Test
    void shouldReadOrRefuseACommand() {
        Fuzzer.of(VersionTwo.commands()).refusingWith(BadEventException.class).run(bytes -> {
            Command command = Command.fromBytes(bytes);
            if (command.kind() == Command.Kind.LINK) {
                assertThat(VoteLink.issue("p", new Signer(command.text()), OptionalInt.empty()))
                        .hasSize(1);
            }
        });
    }

    @Test
    void shouldTakeOrRefuseADefinition() {
        Stream<String> stored = VersionTwo.commands().stream()
                .map(Command::fromBytes)
                .filter(command -> command.kind() == Command.Kind.DEFINE)
                .map(Command::text);
        // A pattern that backtracks would take minutes over this one.
        String digits = "{\"cutoff\": \"" + "1".repeat(250_000) + "x\"}";

        Fuzzer.of(Stream.concat(stored, Stream.of(digits))
                        .map(text -> text.getBytes(UTF_8))
                        .toList())
                .refusingWith(UserException.class)
                .run(bytes -> {
                    Rules rules = Rules.of(SETTINGS, Definition.of(Definition.tree(bytes)));

                    // What is stored is the definition written again, which must mean the same.
                    assertThatCode(() -> assertThat(Rules.kept(
                                                    SETTINGS,
                                                    Definition.parse(
                                                            rules.definition().json()),
                                                    rules.counting())
                                            .definition()
                                            .settings())
                                    .isEqualTo(rules.definition().settings()))
                            .doesNotThrowAnyException();
                });
    }

    @Test
    void shouldTakeNoVoteLinkButThoseThatWereHandedOut() {
        Signer signer = new Signer("a key");
        List<String> tokens = Stream.of(OptionalInt.empty(), OptionalInt.of(1))
                .map(voters -> VoteLink.issue("Zoë's vote", signer, voters)
                        .get(0)
                        .url("")
                        .replace("/vote#", ""))
                .toList();

        Fuzzer.ofText(tokens.toArray(String[]::new))
                .refusingWith(NoSuchElementException.class)
                .run(bytes -> {
                    String token = new String(bytes, UTF_8);

                    assertThat(VoteLink.parse(token).orElseThrow().isSignedBy(signer))
                            .isEqualTo(tokens.contains(token));
                });
    }

    @Test
    void shouldReadOrRefuseASnapshotInJson() {
        Fuzzer.of(VersionTwo.lines("snapshots.jsonl").stream()
                        .map(json -> json.toString().getBytes(UTF_8))
                        .toList())
                .refusingWith(IllegalArgumentException.class)
                .slowerBy(3)
                .run(bytes ->
                        assertThat(SnapshotJson.write(SnapshotJson.read(bytes))).isNotEmpty());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shouldReadOrRefuseAvroInThePublicSerdes(boolean snapshots, @TempDir Path scratch) throws IOException {
        List<byte[]> samples = snapshots
                ? VersionTwo.in("ranking-snapshots").stream()
                        .map(StoredRecord::value)
                        .toList()
                : List.of(VersionTwo.hex(
                        VersionTwo.INPUT.stream()
                                .filter(line -> line.has("bytes"))
                                .findFirst()
                                .orElseThrow(),
                        "bytes"));
        try (EmbeddedRegistry registry = VersionTwo.registry(scratch);
                RegistrySerde<?> serde = snapshots ? new ModelSnapshotSerde() : new RankingEventSerde()) {
            serde.configure(Map.of(Settings.REGISTRY_URL, registry.url()), false);
            // The schema's id stays, since each other id would cost a call to the registry.
            byte[] frame = Arrays.copyOf(samples.get(0), 5);

            Fuzzer.of(samples.stream()
                            .map(bytes -> Arrays.copyOfRange(bytes, frame.length, bytes.length))
                            .toList())
                    .refusingWith(SerializationException.class)
                    .run(body -> serde.deserialize(
                            "any",
                            ByteBuffer.allocate(frame.length + body.length)
                                    .put(frame)
                                    .put(body)
                                    .array()));
        }
    }

    private static void write(RestoredApp app, Command.Kind kind, String poll, String text) {
        write(app, new Command(kind, poll, 7, 0, 1, Command.NEVER, text).toBytes());
    }

    private static void write(RestoredApp app, byte[] command) {
        app.pipe(RestoredApp.INPUT, null, "{}".getBytes(UTF_8), new RecordHeaders().add(Command.HEADER, command));
    }

    private static void open(Delivery delivery) {
        if (delivery.kind() != Delivery.Kind.BALLOTS) {
            assertThat(delivery.command().poll()).isNotEmpty();
            return;
        }
        Batch batch = delivery.batch();
        assertThat(batch.arrivals()).doesNotContainNull();
    }

    /** Mutates the values under the chosen keys, and has each read from a store that holds it under the first of those. */
    private static void fuzzStore(
            String name, Predicate<byte[]> keys, BiConsumer<KeyValueStore<Bytes, byte[]>, byte[]> read) {
        List<StoredRecord> records = VersionTwo.in(name).stream()
                .filter(record -> keys.test(record.key()))
                .toList();
        StoredRecord first = records.get(0);
        fuzzer(records.stream())
                .run(bytes -> read.accept(StoredRecord.store(name, List.of(first.withValue(bytes))), first.key()));
    }

    private static Fuzzer fuzzer(Stream<StoredRecord> samples) {
        return Fuzzer.of(samples.map(StoredRecord::value).toList())
                .refusingWith(BrokenBytesException.class)
                .refusingWith(FailureException.class);
    }
}
