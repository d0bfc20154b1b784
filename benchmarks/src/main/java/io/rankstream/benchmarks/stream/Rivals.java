package io.rankstream.benchmarks.stream;

import io.rankstream.schemas.RankingEvent;
import io.rankstream.schemas.RankingEventSerde;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.cluster.TopicReader;
import io.rankstream.streams.internal.cluster.Topics;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.topology.Engine;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** The Streams apps that Rankstream is measured beside. They get the same Kafka settings, exactly once included. */
final class Rivals {
    private Rivals() {}

    /** Seconds to read every record and do nothing with it, not even decode it. */
    static double readOnly(Settings settings, Feed feed) {
        AtomicLong seen = new AtomicLong();
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(feed.topic(), Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
                .foreach((key, value) -> seen.incrementAndGet());
        return time(builder, settings, () -> seen.get() == feed.events());
    }

    /** Seconds to keep each record's key in a logged store, unless it is there, and do nothing else. */
    static double keepKeys(Settings settings, Feed feed) {
        AtomicLong kept = new AtomicLong();
        StreamsBuilder builder = new StreamsBuilder();
        builder.addStateStore(Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore("keys"), Serdes.Bytes(), Serdes.ByteArray()));
        builder.stream(feed.topic(), Consumed.with(Serdes.Bytes(), Serdes.ByteArray()))
                .process(
                        () -> new ContextualProcessor<Bytes, byte[], Void, Void>() {
                            @Override
                            public void process(Record<Bytes, byte[]> record) {
                                KeyValueStore<Bytes, byte[]> keys = context().getStateStore("keys");
                                if (keys.putIfAbsent(record.key(), new byte[0]) == null) {
                                    kept.incrementAndGet();
                                }
                            }
                        },
                        "keys");
        return time(builder, settings, () -> kept.get() == feed.events());
    }

    /** Seconds to emit each pair of each ballot, group, window and count them, and commit counts that add up. */
    static double textbook(Settings settings, Feed feed) {
        String output = settings.get(Setting.TOPIC_SNAPSHOTS);
        RankingEventSerde avro = new RankingEventSerde();
        avro.configure(settings.passThrough(), false);
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(feed.topic(), Consumed.with(Serdes.ByteArray(), avro))
                .flatMap((key, event) -> pairs(event))
                .groupByKey(Grouped.with(Serdes.String(), Serdes.Long()))
                .windowedBy(TimeWindows.ofSizeAndGrace(Duration.ofMinutes(1), Duration.ofHours(1)))
                .count()
                .toStream((pair, count) -> pair.key() + "@" + pair.window().end())
                .to(output, Produced.with(Serdes.String(), Serdes.Long()));

        long pairs = feed.events() * Feed.HOT_DEPTH * (Feed.HOT_DEPTH - 1) / 2;
        Map<String, Long> counts = new HashMap<>();
        AtomicLong total = new AtomicLong();
        try (Cluster cluster = Cluster.connect(settings)) {
            new Topics(cluster).createOutputs();
            try (TopicReader reader = new TopicReader(cluster, output)) {
                return time(builder, settings, () -> {
                    reader.poll(record -> {
                        String key = new String(record.key(), StandardCharsets.UTF_8);
                        long count = ByteBuffer.wrap(record.value()).getLong();
                        total.addAndGet(count - counts.getOrDefault(key, 0L));
                        counts.put(key, count);
                    });
                    return total.get() == pairs;
                });
            }
        }
    }

    private static List<KeyValue<String, Long>> pairs(RankingEvent event) {
        List<KeyValue<String, Long>> pairs = new ArrayList<>();
        List<String> items = event.getItems();
        for (int later = 1; later < items.size(); later++) {
            for (String earlier : items.subList(0, later)) {
                pairs.add(KeyValue.pair(event.getPoll() + "|" + earlier + "|" + items.get(later), event.getWeight()));
            }
        }
        return pairs;
    }

    private static double time(StreamsBuilder builder, Settings settings, BooleanSupplier done) {
        Map<String, Object> config = Engine.config(FirstRead.watch(settings));
        config.put(
                StreamsConfig.STATE_DIR_CONFIG, settings.get(Setting.DATA_DIR).toString());
        try (KafkaStreams streams = new KafkaStreams(builder.build(), new StreamsConfig(config))) {
            streams.start();
            Waiting.until(done);
            return FirstRead.secondsSince(settings);
        }
    }
}
