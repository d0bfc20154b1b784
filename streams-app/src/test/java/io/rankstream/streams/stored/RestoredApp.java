package io.rankstream.streams.stored;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.cluster.TaskGuard;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import io.rankstream.streams.internal.tasks.Activity;
import io.rankstream.streams.internal.topology.Engine;
import io.rankstream.streams.internal.topology.Flow;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Properties;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.test.TestRecord;
import org.jspecify.annotations.Nullable;

/**
 * The topology under Kafka's test driver. Its stores are in memory, and are filled before any processor starts, as they
 * are when a task has been restored from its changelogs.
 */
final class RestoredApp implements AutoCloseable {
    static final String INPUT = "rankings";
    static final String SHUFFLE = "rankstream-by-poll-repartition";

    /** The time of every input record, as it was when version 2's files were made. */
    private static final Instant RECORD_TIME = Instant.parse("2026-03-01T12:00:00Z");

    final TopologyTestDriver driver;

    private final Activity activity = new Activity();
    private final NavigableMap<String, ModelSnapshot> snapshots = new TreeMap<>();

    RestoredApp(Settings settings, Instant now, List<StoredRecord> stored) {
        StreamsBuilder builder = new StreamsBuilder() {
            @Override
            public synchronized StreamsBuilder addStateStore(StoreBuilder<?> store) {
                return super.addStateStore(Stores.keyValueStoreBuilder(
                        new FilledStore(store.name(), stored), Serdes.Bytes(), Serdes.ByteArray()));
            }
        };
        Flow.addTo(builder, settings, Runnable::run, new TaskGuard(settings), activity);
        Properties properties = new Properties();
        properties.putAll(Engine.config(settings));
        properties.put(
                "state.dir",
                Path.of("target", "rig", UUID.randomUUID().toString()).toString());

        driver = new TopologyTestDriver(builder.build(), properties, now);
    }

    void pipe(String topic, byte @Nullable [] key, byte[] value, Headers headers) {
        driver.createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer())
                .pipeInput(new TestRecord<>(key, value, headers, RECORD_TIME));
    }

    /** The records that have been written to a topic since the last call. */
    List<TestRecord<byte[], byte[]>> read(String topic) {
        return driver.createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
                .readRecordsToList();
    }

    /** Lets time pass until no record waits for its schema and every change is published. Gives each poll's newest snapshot. */
    Map<String, ModelSnapshot> settle() {
        long deadline = System.nanoTime() + Duration.ofMinutes(1).toNanos();
        driver.advanceWallClockTime(Duration.ofSeconds(1));
        while (activity.awaitingSchema() + activity.pollsPending() > 0) {
            assertThat(activity.refitFailures()).as("failed refits").isZero();
            assertThat(deadline - System.nanoTime())
                    .as("the time left to settle in")
                    .isPositive();
            // The registry answers by the real clock.
            Utils.sleep(activity.awaitingSchema() > 0 ? 20 : 0);
            driver.advanceWallClockTime(Duration.ofMillis(100));
        }
        for (TestRecord<byte[], byte[]> record : read("ranking-snapshots")) {
            snapshots.compute(
                    new String(record.key(), UTF_8),
                    (key, old) -> record.value() == null ? null : SnapshotJson.read(record.value()));
        }
        Map<String, ModelSnapshot> newest = new TreeMap<>();
        snapshots.values().forEach(snapshot -> newest.put(snapshot.getPoll(), snapshot));
        return newest;
    }

    @Override
    public void close() {
        driver.close();
    }

    private record FilledStore(String name, List<StoredRecord> stored) implements KeyValueBytesStoreSupplier {
        @Override
        public KeyValueStore<Bytes, byte[]> get() {
            return StoredRecord.store(name, stored);
        }

        @Override
        public String metricsScope() {
            return "filled";
        }
    }
}
