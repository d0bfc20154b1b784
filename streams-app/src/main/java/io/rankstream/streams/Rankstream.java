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
 *         "application.id", "my-app",
 *         "bootstrap.servers", "localhost:9092",
 *         "schema.registry.url", "http://localhost:8081"));
 * StreamsBuilder builder = new StreamsBuilder();
 * rankstream.addTo(builder);
 * new KafkaStreams(builder.build(), rankstream.streamsProperties()).start();
 * }</pre>
 */
public final class Rankstream {
    private final Settings settings;
    private final Map<String, Object> streamsConfig;

    private Rankstream(Settings settings) {
        this.settings = settings;
        this.streamsConfig = Engine.config(settings);
    }

    /**
     * Checks the settings. It reads no file and no environment variable, and connects to nothing.
     *
     * @param settings the keys of {@code rankstream serve}, Kafka's and Confluent's among them
     * @return the topology under those settings, which is immutable
     * @throws IllegalArgumentException for a misspelt key or a bad value
     */
    public static Rankstream of(Map<String, String> settings) {
        return new Rankstream(Settings.of(settings));
    }

    /**
     * Adds the topology. Fits run on daemon threads of its own, which end when idle.
     *
     * @param builder may hold streams of your own, but only one Rankstream, whose stores have fixed names
     * @throws IllegalArgumentException if snapshots are to be Avro and no registry is set
     */
    public void addTo(StreamsBuilder builder) {
        Activity activity = new Activity();
        Flow.addTo(builder, settings, new RefitPool(activity::hasBacklog), activity);
    }

    /**
     * The Kafka settings that were given, over defaults that suit the topology. Change what you like but
     * {@code processing.guarantee}: the topology runs only under {@code exactly_once_v2}. The defaults hold for your
     * own streams too, so if you join topics, set {@code max.task.idle.ms}, which is -1 here.
     *
     * @return new properties for {@code KafkaStreams}
     */
    public Properties streamsProperties() {
        Properties properties = new Properties();
        properties.putAll(streamsConfig);
        return properties;
    }
}
