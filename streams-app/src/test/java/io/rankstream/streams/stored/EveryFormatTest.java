package io.rankstream.streams.stored;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rankstream.estimator.Counts;
import io.rankstream.streams.Rankstream;
import io.rankstream.streams.internal.bytes.StoredFormat;
import io.rankstream.streams.internal.embedded.EmbeddedRegistry;
import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.events.DeadLetter;
import io.rankstream.streams.internal.settings.Identity;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.shuffle.Delivery;
import io.rankstream.streams.internal.shuffle.Shuffle;
import io.rankstream.streams.internal.state.Life;
import io.rankstream.streams.internal.state.PollStates;
import io.rankstream.streams.internal.state.RuleRecords;
import io.rankstream.streams.internal.state.StoreNames;
import io.rankstream.streams.releases.ModuleFiles;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.StreamsBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** A new format, version, store or stored constant fails here until a file under {@code stored} has a sample of it. */
class EveryFormatTest {
    /** The formats that the topology reads from its stores and the shuffle, and the records that are in each. */
    private static final Map<String, Predicate<StoredRecord>> IN_THE_TOPOLOGY = Map.of(
            "position of a task", record -> record.place().endsWith("-position"),
            "record awaiting its schema", at("awaiting-schema"),
            "batch of ballots", at(VersionTwo.IN_FLIGHT),
            "state of a poll", at("poll-states"),
            // The other records of this store are counts. Their keys have a capital letter after the poll.
            "list of a pane's counts", at("precedence-counts").and(record -> record.key()[2 + record.key()[1]] >= 'a'),
            "inversion counts", at("inversion-counts"),
            "rule of a poll", at("poll-rules"),
            "entry of a ledger", at("ledger"),
            "message that waits for a command", at("held-messages").and(record -> record.key()[0] == 'h'),
            "copy of a command that is owed", at("held-messages").and(record -> record.key()[0] == 'o'));

    @Test
    void shouldHaveASampleOfTheNewestVersionOfEveryFormat() throws IOException, ReflectiveOperationException {
        Set<StoredFormat> sampled = new HashSet<>();
        IN_THE_TOPOLOGY.forEach((name, holds) -> VersionTwo.RECORDS.stream()
                .filter(holds)
                .forEach(record -> sampled.add(new StoredFormat(name, record.value()[0]))));
        VersionTwo.commands().forEach(command -> sampled.add(new StoredFormat("command", command[0])));
        VersionTwo.in("rankstream-layout")
                .forEach(record -> sampled.add(new StoredFormat(
                        record.key().length == 0 ? "layout of the counts" : "list of topics", record.value()[0])));
        sampled.add(new StoredFormat(
                "schema registry file",
                VersionTwo.lines("schemas.json").get(0).get("format").intValue()));
        sampled.add(new StoredFormat(
                "data folder",
                Integer.parseInt(Files.readString(VersionTwo.FOLDER.resolveSibling("v1/format"))
                        .strip())));

        assertThat(formatsOfThisBuild()).containsExactlyInAnyOrderElementsOf(sampled);
    }

    @Test
    void shouldHaveASampleOfEveryStoreAndOfTheWholeTopology() throws IOException {
        StreamsBuilder builder = new StreamsBuilder();
        Rankstream.of(Map.of("output.format", "json")).addTo(builder);

        assertThat(VersionTwo.RECORDS).map(StoredRecord::place).containsAll(StoreNames.ALL);
        assertThat(storedNames(builder.build().describe().toString()))
                .contains("1 ledger", "1 by-poll-repartition")
                .containsAll(storedNames(Files.readString(VersionTwo.FOLDER.resolveSibling("v1/topology.txt"))))
                .isEqualTo(storedNames(Files.readString(VersionTwo.FOLDER.resolve("topology.txt"))));
    }

    /** Most of these are stored by name, so a constant that is renamed fails here too. */
    @Test
    void shouldHaveASampleOfEveryStoredConstant() {
        Set<Enum<?>> sampled = new HashSet<>();
        VersionTwo.commands()
                .forEach(command -> sampled.add(Command.fromBytes(command).kind()));
        new PollStates(StoredRecord.store(StoreNames.POLL_STATES, VersionTwo.RECORDS)).forEach((poll, state) -> {
            Life life = state.life();
            sampled.addAll(List.of(
                    life.phase(), life.counting().identity(), life.counting().kind()));
        });
        VersionTwo.in("rankstream-poll-rules-changelog")
                .forEach(answer ->
                        sampled.add(RuleRecords.Answer.of(answer.value()).outcome()));
        Shuffle shuffle = new Shuffle(StoredRecord.store(StoreNames.BATCH_PIECES, VersionTwo.RECORDS));
        VersionTwo.in(VersionTwo.IN_FLIGHT)
                .forEach(record ->
                        sampled.add(shuffle.receive("p", record.value()).kind()));

        assertThat(sampled)
                .contains(Command.Kind.values())
                .contains(Life.Phase.values())
                .contains(Identity.values())
                .contains(Counts.Kind.values())
                .contains(RuleRecords.Outcome.values())
                .contains(Delivery.Kind.values());
    }

    static Stream<String> formatsInTheTopology() {
        return IN_THE_TOPOLOGY.keySet().stream().sorted();
    }

    @ParameterizedTest
    @MethodSource("formatsInTheTopology")
    void shouldStopAtTheNextVersionAndNameIt(String format, @TempDir Path scratch) throws IOException {
        Predicate<StoredRecord> holds = IN_THE_TOPOLOGY.get(format);
        int next = VersionTwo.RECORDS.stream()
                        .filter(holds)
                        .findFirst()
                        .orElseThrow()
                        .value()[0]
                + 1;
        List<StoredRecord> later = VersionTwo.RECORDS.stream()
                .map(record -> holds.test(record) ? record.withValue(inNextVersion(record.value())) : record)
                .toList();
        try (EmbeddedRegistry registry = VersionTwo.registry(scratch)) {
            Settings settings = VersionTwo.settings().with(Settings.REGISTRY_URL, registry.url());

            assertThatThrownBy(() -> {
                        try (RestoredApp app = new RestoredApp(settings, VersionTwo.RESTART, later)) {
                            VersionTwo.replayShuffle(app, later, record -> true);
                            app.settle();
                        }
                    })
                    .hasStackTraceContaining("the stored " + format + " has format version " + next);
        }
    }

    /** Any producer can write the header, so a command of a later version must not stop the service. */
    @Test
    void shouldMakeADeadLetterOfACommandOfTheNextVersion() {
        try (RestoredApp app = new RestoredApp(VersionTwo.settings(), VersionTwo.RESTART, List.of())) {
            Headers headers = new RecordHeaders()
                    .add(Command.HEADER, inNextVersion(VersionTwo.commands().get(0)));

            app.pipe(RestoredApp.INPUT, null, "{}".getBytes(UTF_8), headers);

            assertThat(app.read("ranking-dead-letters"))
                    .map(letter -> DeadLetter.header(letter.headers(), DeadLetter.MESSAGE))
                    .singleElement()
                    .asString()
                    .contains("the stored command has format version 2");
        }
    }

    private static Predicate<StoredRecord> at(String place) {
        return record -> record.place().equals(place);
    }

    private static byte[] inNextVersion(byte[] value) {
        byte[] next = value.clone();
        next[0]++;
        return next;
    }

    /** Each class that makes a {@link StoredFormat} must keep it in a constant, which is where this finds it. */
    private static List<StoredFormat> formatsOfThisBuild() throws IOException, ReflectiveOperationException {
        List<StoredFormat> formats = new ArrayList<>();
        for (Map.Entry<String, byte[]> file : ModuleFiles.read(List.of(ModuleFiles.placeOf(StoredFormat.class)))
                .entrySet()) {
            if (!file.getKey().matches("io/rankstream/streams/internal/.*\\.class")) {
                continue;
            }
            ClassNode type = new ClassNode();
            new ClassReader(file.getValue()).accept(type, ClassReader.SKIP_DEBUG);
            int before = formats.size();
            for (FieldNode field : type.fields) {
                if (field.desc.equals(Type.getDescriptor(StoredFormat.class))) {
                    Field constant = Class.forName(type.name.replace('/', '.')).getDeclaredField(field.name);
                    constant.setAccessible(true);
                    formats.add((StoredFormat) constant.get(null));
                }
            }
            assertThat(type.methods.stream()
                            .flatMap(method -> Stream.of(method.instructions.toArray()))
                            .filter(step -> step instanceof TypeInsnNode made
                                    && made.getOpcode() == Opcodes.NEW
                                    && made.desc.equals(Type.getInternalName(StoredFormat.class))))
                    .as("the formats that %s makes", type.name)
                    .hasSize(formats.size() - before);
        }
        return formats;
    }

    /** Each topic and logged store, after its sub-topology's number, which is in the names of the state folders. */
    private static Set<String> storedNames(String description) {
        assertThat(description).doesNotContain("KSTREAM-", "KTABLE-");
        return Stream.of(description.split("Sub-topology: "))
                .flatMap(part -> Pattern.compile("\\((?:topics?|stores): \\[?([^])]*)")
                        .matcher(part)
                        .results()
                        .flatMap(names -> Stream.of(names.group(1).split(", ")))
                        .filter(name -> !name.isEmpty() && !name.equals("commit-signal"))
                        .map(name -> part.charAt(0) + " " + name))
                .collect(Collectors.toSet());
    }
}
