package io.rankstream.streams.internal.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Limit;
import io.rankstream.estimator.internal.names.Names;
import io.rankstream.schemas.RankingEvent;
import io.rankstream.schemas.RankingEventSerde;
import io.rankstream.schemas.internal.SchemaId;
import io.rankstream.streams.internal.embedded.EmbeddedRegistry;
import io.rankstream.streams.internal.events.EventDecoder;
import io.rankstream.streams.internal.events.Reason;
import io.rankstream.streams.internal.events.SourceRecord;
import io.rankstream.streams.internal.settings.Counting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.shuffle.Arrival;
import io.rankstream.streams.internal.shuffle.Batch;
import io.rankstream.streams.internal.shuffle.Shuffle;
import io.rankstream.streams.internal.tasks.Activity;
import io.rankstream.streams.internal.tasks.Step;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Avro events reach a batch without ever being a {@link Ballot}, and must count exactly as one would. */
class PartitionReaderTest {
    private static final List<String> POLLS = List.of("p", " p", "q");
    private static final List<String> ODD_NAMES = List.of("", " ", "Zoë", "Zoe\u0308", " Zoë\u00a0", "n".repeat(70));
    private static final long NOW = Instant.parse("2026-03-01T12:00:00Z").toEpochMilli();

    private final RankingEventSerde avro = new RankingEventSerde();
    private EmbeddedRegistry registry;
    private PartitionReader reader;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        registry = EmbeddedRegistry.start(folder.resolve("schemas.json"), 0);
        Settings settings = Settings.of(Map.of("schema.registry.url", registry.url()));
        avro.configure(settings.passThrough(), false);
        reader = new PartitionReader(0, EventDecoder.factory(settings).get(), settings.windows(), new Activity());
        Awaitility.await().until(() -> take(new RankingEvent("p", List.of(), 1L, null), 0) == null);
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    /** Few items make whole tables; many stay lists, and overflow the cache of names. */
    @ParameterizedTest
    @ValueSource(ints = {3, 12, 9_000})
    void shouldCountWhatBallotsWouldCount(int items) {
        Random random = new Random(items);
        for (int transaction = 0; transaction < 3; transaction++) {
            Map<String, List<Arrival>> sent = new HashMap<>();
            for (int offset = 0; offset < 6_000; offset++) {
                String poll = POLLS.get(random.nextInt(POLLS.size()));
                List<String> listed = random.ints(random.nextInt(7), -ODD_NAMES.size(), items)
                        .mapToObj(item -> item < 0 ? ODD_NAMES.get(~item) : "item " + item)
                        .toList();
                Ballot ballot = new Ballot(listed, 1 + random.nextInt(3));
                take(new RankingEvent(poll, listed, ballot.weight(), null), offset);
                if (!ballot.isBlank()) {
                    sent.computeIfAbsent(Names.poll(poll), name -> new ArrayList<>())
                            .add(new Arrival(Names.poll(poll), ballot, NOW, 0, offset));
                }
            }

            batches().forEach(batch -> check(batch, sent.remove(batch.poll())));
            assertThat(sent).isEmpty();
        }
    }

    @Test
    void shouldRefuseWhatABallotOrAnEventWould() {
        List<String> one = List.of("A");
        List<String> tooMany =
                IntStream.rangeClosed(0, 2_000).mapToObj(i -> "i" + i).toList();

        assertThat(List.of(
                        new RankingEvent("p", one, 0L, null),
                        new RankingEvent("p", List.of(), -1L, null),
                        new RankingEvent(" ", one, 1L, null),
                        new RankingEvent("p", one, 1L, Instant.parse("0000-12-31T23:59:59Z"))))
                .allSatisfy(event -> assertThat(reason(event)).isEqualTo(Reason.INVALID));
        assertThat(List.of(
                        new RankingEvent("p", one, Limit.WEIGHT.max() + 1, null),
                        new RankingEvent("p", tooMany, 1L, null),
                        new RankingEvent("p", List.of("n".repeat(2_049)), 1L, null),
                        new RankingEvent("p".repeat(257), one, 1L, null)))
                .allSatisfy(event -> assertThat(reason(event)).isEqualTo(Reason.LIMIT));
        assertThat(batches()).isEmpty();
    }

    @Test
    void shouldNotCountRepeatsTowardsTheLimitOnABallot() {
        take(new RankingEvent("p", Collections.nCopies(3_000, "A"), 1L, null), 7);

        assertThat(batches().get(0).arrivals()).containsExactly(new Arrival("p", Ballot.of("A"), NOW, 0, 7));
    }

    @Test
    void shouldBeFullLongBeforeRepeatsOfAHugeBallotWouldSwampTheDeadLetters() {
        List<String> huge =
                IntStream.range(0, 2_000).mapToObj(i -> "x".repeat(50) + i).toList();

        assertThat(eventsUntilFull(offset -> new RankingEvent("p", huge, 1L, null)))
                .isBetween(10, 100);
    }

    @Test
    void shouldBeFullLongBeforeTinyPollsWouldSwampTheHeap() {
        assertThat(eventsUntilFull(offset -> new RankingEvent("p" + offset, List.of("A"), 1L, null)))
                .isBetween(1_000, 10_000);
    }

    private int eventsUntilFull(IntFunction<RankingEvent> events) {
        int offset = 0;
        do {
            take(events.apply(offset), offset++);
        } while (!reader.hasOutgoing() && offset < 20_000);
        return offset;
    }

    private static void check(Batch batch, List<Arrival> sent) {
        Counts direct = new Counts();
        sent.forEach(arrival -> direct.accept(arrival.ballot()));
        Counts counts = Counts.fromBytes(batch.counts(Counting.PLAIN));
        List<String> centre = direct.items();
        List<String> some = centre.subList(0, Math.min(30, centre.size()));

        assertThat(batch.arrivals()).isEqualTo(sent);
        assertThat(counts.items()).isEqualTo(centre);
        assertThat(counts.headToHead(some)).isEqualTo(direct.headToHead(some));
        assertThat(counts.against(centre)).usingRecursiveComparison().isEqualTo(direct.against(centre));
        assertThat(List.of(batch.weight(), batch.placements(), counts.ballots(), counts.placements()))
                .containsExactly(direct.ballots(), direct.placements(), direct.ballots(), direct.placements());
    }

    private Reason reason(RankingEvent event) {
        take(event, 0);
        List<Step> sent = new ArrayList<>();
        reader.send(sent::add);
        return ((Step.Refusal) sent.get(0)).reason();
    }

    private SchemaId take(RankingEvent event, long offset) {
        byte[] value = avro.serializer().serialize("rankings", event);
        return reader.read(new SourceRecord(0, offset, NOW, null, new RecordHeaders(), value), NOW);
    }

    /** Each is in one piece, so the shuffle needs no store. */
    private List<Batch> batches() {
        List<Batch> batches = new ArrayList<>();
        reader.closeBatches();
        reader.send(step -> batches.add(new Shuffle(null)
                .receive(((Step.Shuffled) step).poll(), ((Step.Shuffled) step).bytes())
                .batch()));
        return batches;
    }
}
