package io.rankstream.streams;

import io.rankstream.streams.internal.refit.RefitPool;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.topology.Activity;
import io.rankstream.streams.internal.topology.Engine;
import io.rankstream.streams.internal.topology.Flow;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.streams.StreamsBuilder;

/**
 * Rankstream's topology, for a Kafka Streams app of your own. Its three topics must exist, and the snapshot topic should
 * be compacted.
 *
 * <pre>{@code
 * Rankstream rankstream = Rankstream.of(Map.of(
 *         "bootstrap.servers", "localhost:9092", "schema.registry.url", "http://localhost:8081"));
 * StreamsBuilder builder = new StreamsBuilder();
 * rankstream.addTo(builder);
 * new KafkaStreams(builder.build(), rankstream.streamsProperties()).start();
 * }</pre>
 */
public final class Rankstream {
    private final Settings settings;

    private Rankstream(Settings settings) {
        this.settings = settings;
    }

    /**
     * Takes the same settings as {@code rankstream serve}.
     *
     * @throws IllegalArgumentException for a misspelt key or a bad value
     */
    public static Rankstream of(Map<String, String> settings) {
        return new Rankstream(Settings.of(settings));
    }

    /**
     * Adds the topology. Fits run on daemon threads of its own, which end when idle.
     *
     * @throws IllegalArgumentException if snapshots are to be Avro and no registry is set
     */
    public void addTo(StreamsBuilder builder) {
        Flow.addTo(builder, settings, new RefitPool(), new Activity());
    }

    /**
     * A new set of properties for {@code KafkaStreams}: the Kafka settings that were given, over defaults that suit the
     * topology. Change what you like, but for {@code processing.guarantee}.
     */
    public Properties streamsProperties() {
        Properties properties = new Properties();
        properties.putAll(Engine.config(settings));
        return properties;
    }
}
