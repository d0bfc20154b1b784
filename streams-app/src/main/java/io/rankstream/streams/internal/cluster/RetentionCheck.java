package io.rankstream.streams.internal.cluster;

import io.rankstream.streams.internal.bytes.Pieces;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.settings.Setting;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the topics whose settings would have Kafka remove records that are still needed. An internal topic that has
 * lost nothing yet is mended, and the user's own topics are left as they are.
 */
final class RetentionCheck {
    private static final Logger LOG = LoggerFactory.getLogger(RetentionCheck.class);

    /** A value of the largest size, with room for its key and headers. */
    private static final int LARGEST_RECORD = Pieces.LARGEST_VALUE + 110_000;

    private final Cluster cluster;
    private final Offsets offsets;
    private final boolean servesSnapshots;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    /** A process that serves no snapshots needs no old ones, so it only warns if their topic deletes records. */
    RetentionCheck(Cluster cluster, Offsets offsets, boolean servesSnapshots) {
        this.cluster = cluster;
        this.offsets = offsets;
        this.servesSnapshots = servesSnapshots;
    }

    /** Throws {@link FailureException} for the first topic that cannot be used. They must all exist. */
    void run(List<TopicPlan> plans) {
        Map<ConfigResource, Future<Config>> answers = new HashMap<>(describe(plans));
        for (TopicPlan plan : plans) {
            try {
                // The first answer is to one request for all the topics. A broker may not have heard of a new one yet.
                Config config = Cluster.awaitPatiently(() -> Objects.requireNonNullElseGet(
                        answers.remove(resource(plan)),
                        () -> Objects.requireNonNull(describe(List.of(plan)).get(resource(plan)))));
                check(plan, config);
                advise(plan, config);
            } catch (AuthorizationException e) {
                warn(plan, "cannot be checked for settings that lose records; allow DescribeConfigs on it");
            }
        }
    }

    private Map<ConfigResource, ? extends Future<Config>> describe(List<TopicPlan> plans) {
        return cluster.admin()
                .describeConfigs(plans.stream().map(RetentionCheck::resource).toList())
                .values();
    }

    private void check(TopicPlan plan, Config config) {
        boolean compacts =
                value(config, TopicConfig.CLEANUP_POLICY_CONFIG).contains(TopicConfig.CLEANUP_POLICY_COMPACT);
        Optional<String> deletion = deletion(config);
        if (compacts && !plan.role().isCompacted()) {
            if (!plan.role().isInternal() || offsets.wasEverWritten(plan.name(), plan.partitions())) {
                throw refusal(
                        plan, "is compacted, so Kafka keeps only the last record of each key", "cleanup.policy=delete");
            }
            mend(plan, "is compacted");
        } else if (deletion.isPresent() && plan.role().isInternal()) {
            // Streams itself purges what it has read of the shuffle, and its position shows whether more is gone.
            if (plan.role() == TopicPlan.Role.CHANGELOG && offsets.hasDeletedAny(plan.name(), plan.partitions())) {
                throw new FailureException(
                        about(plan, deletion.get() + ", and some of the counts are gone; " + FailureException.RECOUNT));
            }
            mend(plan, deletion.get());
        } else if (deletion.isPresent() && plan.role() == TopicPlan.Role.SNAPSHOTS) {
            FailureException refusal = refusal(
                    plan, deletion.get() + ", so the result of a quiet poll would vanish", "cleanup.policy=compact");
            if (servesSnapshots) {
                throw refusal;
            }
            warn(String.valueOf(refusal.getMessage()));
        } else if (deletion.isPresent()
                && cluster.settings().get(Setting.TOPIC_RETENTION).isEmpty()) {
            warn(
                    plan,
                    deletion.get() + ", whether they were read or not, and those cannot be counted again;"
                            + " set topic.retention if that is meant");
        }
    }

    private void advise(TopicPlan plan, Config config) {
        if (value(config, TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG).equals("true")) {
            warn(plan, "has unclean.leader.election.enable=true, so a broker's failure can lose acknowledged records");
        }
        String largest = value(config, TopicConfig.MAX_MESSAGE_BYTES_CONFIG);
        if (largest.matches("\\d{1,9}") && Integer.parseInt(largest) < LARGEST_RECORD) {
            warn(plan, "has max.message.bytes=" + largest + ", and a larger record would stop processing; allow 1 MiB");
        }
    }

    /** How the topic deletes old records, if it does. */
    private static Optional<String> deletion(Config config) {
        if (!value(config, TopicConfig.CLEANUP_POLICY_CONFIG).contains(TopicConfig.CLEANUP_POLICY_DELETE)) {
            return Optional.empty();
        }
        return Stream.of(TopicConfig.RETENTION_MS_CONFIG, TopicConfig.RETENTION_BYTES_CONFIG)
                .filter(key -> value(config, key).matches("\\d+")
                        && !value(config, key).equals(Long.toString(Long.MAX_VALUE)))
                .findFirst()
                .map(key -> "deletes old records (" + key + "=" + value(config, key) + ")");
    }

    private void mend(TopicPlan plan, String trouble) {
        List<AlterConfigOp> changes = plan.keeping().entrySet().stream()
                .map(entry ->
                        new AlterConfigOp(new ConfigEntry(entry.getKey(), entry.getValue()), AlterConfigOp.OpType.SET))
                .toList();
        String wanted = plan.keeping().entrySet().stream().map(Object::toString).collect(Collectors.joining(","));
        try {
            Cluster.await(cluster.admin()
                    .incrementalAlterConfigs(Map.of(resource(plan), changes))
                    .all());
        } catch (RetriableException e) {
            throw e;
        } catch (ApiException e) {
            throw refusal(
                    plan,
                    trouble + ", which would lose counts, and Kafka will not change that (" + e.getMessage() + ")",
                    wanted);
        }
        warn(plan, trouble + ", which would lose counts, so it has been given " + wanted);
    }

    private static FailureException refusal(TopicPlan plan, String trouble, String wanted) {
        return new FailureException(about(
                plan,
                trouble + "; change it with 'kafka-configs.sh --alter --topic " + plan.name() + " --add-config "
                        + wanted + "'"));
    }

    private void warn(TopicPlan plan, String trouble) {
        warn(about(plan, trouble));
    }

    private void warn(String message) {
        if (warned.add(message)) {
            LOG.warn("Note that {}", message);
        }
    }

    private static String about(TopicPlan plan, String trouble) {
        return "the topic '" + plan.name() + "' " + trouble;
    }

    /** The key's value, or an empty string if the cluster does not show the key. */
    private static String value(Config config, String key) {
        ConfigEntry entry = config.get(key);
        return entry == null ? "" : Objects.toString(entry.value(), "");
    }

    private static ConfigResource resource(TopicPlan plan) {
        return new ConfigResource(ConfigResource.Type.TOPIC, plan.name());
    }
}
