package io.rankstream.streams.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.schemas.ModelSnapshotSerde;
import io.rankstream.schemas.RankingEvent;
import io.rankstream.schemas.RankingEventSerde;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.cluster.Topics;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.service.Service;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.PublishedSnapshot;
import io.rankstream.streams.internal.topology.DirectFit;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** One installation's topics on a cluster, seen from outside through Kafka's plain producer and consumer. */
final class Site implements AutoCloseable {
    static final int PARTITIONS = 4;
    /** A long run must be able to outwait a stuck rebalance, which Kafka gives up only after five minutes. */
    private static final Duration PATIENCE = Duration.ofMinutes(System.getProperty("faults") == null ? 4 : 12);

    final String name = "t" + UUID.randomUUID().toString().substring(0, 8);
    final Map<String, String> settings = new TreeMap<>();
    final AtomicLong acknowledged = new AtomicLong();

    /** Set where voters withdraw. */
    boolean countsMayFall;

    private final Map<String, ModelSnapshot> finals = new HashMap<>();
    private BiConsumer<String, ModelSnapshot> follower = (key, snapshot) -> {};
    private final RankingEventSerde events = new RankingEventSerde();
    private final ModelSnapshotSerde snapshotSerde = new ModelSnapshotSerde();
    private final KafkaProducer<byte[], byte[]> producer;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final AtomicReference<Exception> sendFailure = new AtomicReference<>();
    private final Map<String, ModelSnapshot> snapshots = new TreeMap<>();
    private final Map<String, Integer> partitionOfPoll = new HashMap<>();
    private final List<ConsumerRecord<byte[], byte[]>> deadLetters = new ArrayList<>();

    /** Each setting is {@code key=value}. */
    Site(String... given) {
        this(TestCluster.shared(), given);
    }

    Site(TestCluster cluster, String... given) {
        settings.putAll(Map.of(
                "bootstrap.servers",
                cluster.bootstrap(),
                "schema.registry.url",
                cluster.registry(),
                "application.id",
                name,
                "topic.rankings",
                name + "-rankings",
                "topic.snapshots",
                name + "-snapshots",
                "topic.dead.letters",
                name + "-dead",
                "refit.interval",
                "200ms",
                "http.port",
                "0"));
        Stream.of(given).map(each -> each.split("=", 2)).forEach(pair -> settings.put(pair[0], pair[1]));
        try (Cluster connected = Cluster.connect(Settings.of(settings))) {
            new Topics(connected).createRankings();
            new Topics(connected).createOutputs();
        }
        events.configure(Map.of("schema.registry.url", cluster.registry()), false);
        snapshotSerde.configure(Map.of("schema.registry.url", cluster.registry()), false);
        Map<String, Object> client = new HashMap<>(Settings.of(settings).passThrough());
        client.putAll(Map.of("isolation.level", "read_committed", "auto.offset.reset", "earliest"));
        client.putAll(Map.of("delivery.timeout.ms", 600_000, "max.block.ms", 600_000, "compression.type", "lz4"));
        client.put("max.request.size", 16 << 20);
        // The test must soon leave a broker that has been cut off, or the times that it reports would be its own.
        client.putAll(Map.of("metadata.max.age.ms", 2_000, "request.timeout.ms", 5_000));
        producer = new KafkaProducer<>(client, new ByteArraySerializer(), new ByteArraySerializer());
        consumer = new KafkaConsumer<>(client, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        consumer.assign(Stream.concat(
                        IntStream.range(0, PARTITIONS)
                                .mapToObj(p -> new TopicPartition(settings.get("topic.snapshots"), p)),
                        Stream.of(new TopicPartition(settings.get("topic.dead.letters"), 0)))
                .toList());
    }

    /** Waits far longer than anything should take: speed is not what these tests judge. */
    static ConditionFactory await() {
        return Awaitility.await()
                .dontCatchUncaughtExceptions()
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(100))
                .atMost(PATIENCE);
    }

    /** The service in this process, with a new data folder. */
    Service serve() {
        return serve(each -> {});
    }

    Service serve(Consumer<PublishedSnapshot> listener) {
        return Service.start(
                Settings.of(settings)
                        .with(Setting.DATA_DIR.key(), TestCluster.folder(name).toString()),
                false,
                listener);
    }

    /** A command line with these settings. */
    String[] command(String... words) {
        return Stream.concat(Stream.of(words), settings.entrySet().stream().map(setting -> "--set=" + setting))
                .toArray(String[]::new);
    }

    DirectFit directFit() {
        return new DirectFit(Settings.of(settings));
    }

    String rankings() {
        return settings.get("topic.rankings");
    }

    byte[] avro(Event event) {
        RankingEvent record = new RankingEvent(
                event.poll(), event.ballot().items(), event.ballot().weight(), event.timestamp());
        record.setId(event.labels().id());
        record.setVoter(event.labels().voter());
        record.setTiers(event.ballot().hasTies() ? event.ballot().tiers() : null);
        return events.serialize(rankings(), record);
    }

    void send(int partition, Event event) {
        send(partition, avro(event));
    }

    void send(int partition, byte[] value) {
        send(partition, value, acknowledged::incrementAndGet);
    }

    void send(int partition, byte[] value, Runnable onAcknowledged) {
        producer.send(new ProducerRecord<>(rankings(), partition, null, value), (place, failure) -> {
            if (failure == null) {
                onAcknowledged.run();
            } else {
                sendFailure.compareAndSet(null, failure);
            }
        });
    }

    /** Sends ballots to the poll {@code p}, over all the partitions in turn. */
    void vote(int ballots) {
        for (int i = 0; i < ballots; i++) {
            send(i % PARTITIONS, new Event("p", Ballot.of("A", "i" + i % 3), null));
        }
        flush();
    }

    /** Starts the service, and stops it once the poll {@code p} has exactly this many ballots. */
    void serveUntil(long ballots) {
        try (Service service = serve()) {
            awaitBallots("p", ballots);
            service.throwIfFailed();
        }
    }

    /** Why the service does not start, or stops of its own accord. */
    String refusal() {
        try (Service service = serve()) {
            await().until(() -> {
                service.throwIfFailed();
                return false;
            });
            throw new AssertionError("unreachable");
        } catch (FailureException e) {
            return e.getMessage();
        }
    }

    /** Returns once Kafka has acknowledged all that was sent. */
    void flush() {
        producer.flush();
        assertThat(sendFailure.get()).isNull();
    }

    /** Hands over each record of the snapshot topic as it is read, to a checker that allows counts to fall. */
    void follow(BiConsumer<String, ModelSnapshot> reader) {
        follower = reader;
        countsMayFall = true;
    }

    /** The last committed value of each key so far. */
    Map<String, ModelSnapshot> snapshots() {
        ConsumerRecords<byte[], byte[]> records;
        do {
            records = consumer.poll(Duration.ofMillis(20));
            records.records(settings.get("topic.dead.letters")).forEach(deadLetters::add);
            records.records(settings.get("topic.snapshots")).forEach(this::take);
        } while (!records.isEmpty());
        return snapshots;
    }

    List<ConsumerRecord<byte[], byte[]>> deadLetters() {
        snapshots();
        return deadLetters;
    }

    Optional<ModelSnapshot> newest(String poll) {
        return snapshots().values().stream()
                .filter(snapshot -> snapshot.getPoll().equals(poll))
                .max(Comparator.comparing(snapshot -> Instant.parse(snapshot.getWindowEnd())));
    }

    long ballots(String poll) {
        return newest(poll).map(ModelSnapshot::getBallots).orElse(0L);
    }

    ModelSnapshot awaitBallots(String poll, long ballots) {
        flush();
        await().until(() -> ballots(poll) >= ballots);
        assertThat(ballots(poll)).isEqualTo(ballots);
        return newest(poll).orElseThrow();
    }

    void awaitEqual(DirectFit direct) {
        flush();
        Map<String, String> expected = direct.expected();
        await().pollInterval(Duration.ofMillis(400))
                .untilAsserted(
                        () -> assertThat(direct.comparable(snapshots())).containsExactlyInAnyOrderEntriesOf(expected));
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
        consumer.close();
    }

    private void take(ConsumerRecord<byte[], byte[]> record) {
        String key = new String(record.key(), UTF_8);
        String poll = key.substring(0, key.lastIndexOf('@'));
        assertThat(partitionOfPoll.computeIfAbsent(poll, each -> record.partition()))
                .isEqualTo(record.partition());
        ModelSnapshot now = snapshotSerde.deserialize(record.topic(), record.headers(), record.value());
        follower.accept(key, now);
        ModelSnapshot before = now == null ? snapshots.remove(key) : snapshots.put(key, now);
        if (now != null && now.getFinal$()) {
            assertThat(finals.computeIfAbsent(poll, each -> now))
                    .as("a final snapshot never changes")
                    .isEqualTo(now);
        } else if (now != null && finals.containsKey(poll)) {
            assertThat(Instant.parse(now.getWindowEnd()))
                    .isBefore(Instant.parse(finals.get(poll).getWindowEnd()));
        } else if (before != null && before.getFinal$()) {
            finals.remove(poll);
        }
        if (before != null && now != null && !countsMayFall) {
            assertThat(now.getBallots())
                    .as("a published count never falls")
                    .isGreaterThanOrEqualTo(before.getBallots());
        }
    }
}
