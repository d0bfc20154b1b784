package io.rankstream.streams.internal.cluster;

import io.rankstream.streams.internal.settings.KafkaSettings;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.state.StoreNames;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;

/**
 * One topic that Rankstream needs, and how it is made. Whatever could delete or compact a record is set outright, so
 * that no default of the broker's decides it.
 *
 * @param config what it is made with, the user's own {@code topic.*} keys included
 * @param optional what only helps, and is left out on a cluster that does not let it be set
 */
public record TopicPlan(
        String name, Role role, int partitions, Map<String, String> config, Map<String, String> optional) {
    /** The repartition topic's name within the topology. */
    public static final String SHUFFLE = "by-poll";

    /** Only a closed segment is compacted or purged. This is the least that Confluent Cloud allows. */
    private static final Map<String, String> SMALL_SEGMENTS =
            Map.of(TopicConfig.SEGMENT_BYTES_CONFIG, Integer.toString(50 << 20));

    /** Kafka's keys for a topic, after the prefix of Streams. An app's settings may hold other keys with that prefix. */
    private static final Pattern TOPIC_KEY =
            Pattern.compile("topic\\.((cleanup|compression|confluent|delete|file|flush|index|local"
                    + "|max|message|min|remote|retention|segment|unclean)\\..+|preallocate)");

    /** Keys whose {@code topic.*} values are for the internal topics alone. */
    private static final Pattern INTERNAL_ONLY = Pattern.compile("(local\\.)?retention\\..*|message\\.timestamp\\..*");

    /** What a topic is for. */
    public enum Role {
        INPUT,
        DEAD_LETTERS,
        SNAPSHOTS,
        LAYOUT,
        SHUFFLE,
        CHANGELOG;

        /** Whether its name starts with the application's id, and it is Rankstream's to manage. */
        boolean isInternal() {
            return this == LAYOUT || this == SHUFFLE || this == CHANGELOG;
        }

        boolean isCompacted() {
            return this == SNAPSHOTS || this == CHANGELOG;
        }

        /** Whether it has a partition for each of the input's. */
        public boolean followsInput() {
            return this == SHUFFLE || this == CHANGELOG;
        }
    }

    /** Plans every topic for an input with this many partitions. The input comes first. */
    public static List<TopicPlan> all(Settings settings, Map<String, ?> kafka, int partitions) {

        long retention =
                settings.get(Setting.TOPIC_RETENTION).map(Duration::toMillis).orElse(-1L);
        List<TopicPlan> all = new ArrayList<>(List.of(
                of(settings.get(Setting.TOPIC_RANKINGS), Role.INPUT, partitions, kafka, deleting(retention), Map.of()),
                of(
                        settings.get(Setting.TOPIC_DEAD_LETTERS),
                        Role.DEAD_LETTERS,
                        1,
                        kafka,
                        deleting(retention),
                        Map.of()),
                of(
                        settings.get(Setting.TOPIC_SNAPSHOTS),
                        Role.SNAPSHOTS,
                        settings.get(Setting.TOPIC_PARTITIONS),
                        kafka,
                        compacted(),
                        SMALL_SEGMENTS),
                of(layoutTopic(KafkaSettings.applicationId(kafka)), Role.LAYOUT, 1, kafka, deleting(-1), Map.of()),
                of(shuffleTopic(kafka), Role.SHUFFLE, partitions, kafka, deleting(-1), SMALL_SEGMENTS)));
        StoreNames.ALL.forEach(store -> all.add(changelog(kafka, store, partitions)));
        return all;
    }

    static String layoutTopic(String applicationId) {
        return applicationId + "-layout";
    }

    public static String shuffleTopic(Map<String, ?> kafka) {
        return KafkaSettings.applicationId(kafka) + "-" + SHUFFLE + "-repartition";
    }

    public static String changelogTopic(String applicationId, String store) {
        return applicationId + "-" + store + "-changelog";
    }

    public static TopicPlan changelog(Map<String, ?> kafka, String store, int partitions) {
        Map<String, String> optional = new HashMap<>(SMALL_SEGMENTS);
        // The broker's own time keeps it from refusing a change for the timestamp of the record that caused it.
        optional.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
        if (store.equals(StoreNames.AWAITING_SCHEMA)) {
            // An instance that comes back with an old copy of the store must learn which records have been counted.
            optional.put(
                    TopicConfig.DELETE_RETENTION_MS_CONFIG,
                    Long.toString(Duration.ofDays(365).toMillis()));
        }
        return of(
                changelogTopic(KafkaSettings.applicationId(kafka), store),
                Role.CHANGELOG,
                partitions,
                kafka,
                compacted(),
                optional);
    }

    /** The number of replicas that the user has asked for, or nothing to take the broker's default. */
    public static Optional<Short> replicas(Map<String, ?> kafka) {
        String key = StreamsConfig.REPLICATION_FACTOR_CONFIG;
        return Optional.ofNullable(kafka.get(key))
                .map(Object::toString)
                .filter(text -> !text.isEmpty())
                .map(text -> Cluster.client(() -> (Short) ConfigDef.parseType(key, text, ConfigDef.Type.SHORT)))
                .filter(replicas -> replicas != -1);
    }

    /** The config and the optional settings together. */
    public Map<String, String> wholeConfig() {
        Map<String, String> whole = new TreeMap<>(optional);
        whole.putAll(config);
        return whole;
    }

    /** The settings that keep its records. */
    Map<String, String> keeping() {
        Map<String, String> keeping = new TreeMap<>(config);
        keeping.keySet().retainAll((role.isCompacted() ? compacted() : deleting(-1)).keySet());
        return keeping;
    }

    /** The same plan for a lone broker, which must have each ballot on disk before it acknowledges the ballot. */
    TopicPlan synced() {
        Map<String, String> synced = new TreeMap<>(config);
        synced.put(TopicConfig.FLUSH_MESSAGES_INTERVAL_CONFIG, "1");
        return new TopicPlan(name, role, partitions, synced, optional);
    }

    private static TopicPlan of(
            String name,
            Role role,
            int partitions,
            Map<String, ?> kafka,
            Map<String, String> needed,
            Map<String, String> helpful) {
        Map<String, String> config = new TreeMap<>();
        kafka.forEach((key, value) -> {
            String topicKey = key.replaceFirst("^topic\\.", "");

            if (TOPIC_KEY.matcher(key).matches()
                    && (role.isInternal() || !INTERNAL_ONLY.matcher(topicKey).matches())) {
                config.put(topicKey, String.valueOf(value));
            }
        });
        config.putAll(needed);
        Map<String, String> optional = new TreeMap<>(helpful);
        optional.keySet().removeAll(config.keySet());
        return new TopicPlan(name, role, partitions, config, optional);
    }

    private static Map<String, String> compacted() {
        return Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
    }

    private static Map<String, String> deleting(long afterMillis) {
        return Map.of(
                TopicConfig.CLEANUP_POLICY_CONFIG,
                TopicConfig.CLEANUP_POLICY_DELETE,
                TopicConfig.RETENTION_MS_CONFIG,
                Long.toString(afterMillis),
                TopicConfig.RETENTION_BYTES_CONFIG,
                "-1");
    }
}
