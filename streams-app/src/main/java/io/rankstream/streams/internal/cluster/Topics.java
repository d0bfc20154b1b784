package io.rankstream.streams.internal.cluster;

import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.state.StoreNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks topics up, and creates those that are missing. */
public final class Topics {
    private static final Logger LOG = LoggerFactory.getLogger(Topics.class);

    private final Cluster cluster;

    /** A topic as the cluster has it. One that is deleted and made again has another id. */
    record Found(Uuid id, int partitions) {}

    public Topics(Cluster cluster) {
        this.cluster = cluster;
    }

    public void createRankings() {
        create(Set.of(TopicPlan.Role.INPUT));
    }

    public void createOutputs() {
        create(Set.of(TopicPlan.Role.DEAD_LETTERS, TopicPlan.Role.SNAPSHOTS));
    }

    /** Whether a service with this {@code application.id} has run here, and the user may see its polls' rules. */
    public boolean hasRules() {
        String name = TopicPlan.changelogTopic(cluster.applicationId(), StoreNames.POLL_RULES);
        try {
            return !find(cluster.plan(1).stream()
                            .filter(plan -> plan.name().equals(name))
                            .toList())
                    .isEmpty();
        } catch (FailureException e) {
            return false;
        }
    }

    /** Creates the topics that are missing, and returns every planned topic as the cluster then has it. */
    Map<String, Found> create(List<TopicPlan> plans) {
        // Asked first, since a user who may not create topics is refused even for one that exists.
        Map<String, Found> found = find(plans);
        List<TopicPlan> missing =
                plans.stream().filter(plan -> !found.containsKey(plan.name())).toList();
        List<TopicPlan> refused = create(missing, true);
        if (!refused.isEmpty()) {
            create(refused, false);
            LOG.info("This cluster does not let segment sizes and the like be chosen, so its own are used");
        }
        // A new topic takes a moment to reach every broker.
        for (int attempt = 0; attempt < 100 && found.size() < plans.size(); attempt++) {
            Utils.sleep(attempt == 0 ? 0 : 100);
            found.putAll(find(missing));
        }
        if (found.size() < plans.size()) {
            throw new FailureException("Kafka does not list the topics that it has just created");
        }
        return found;
    }

    /** Returns the planned topics that exist, by name. */
    Map<String, Found> find(List<TopicPlan> plans) {
        Map<String, Found> found = new TreeMap<>();
        List<String> names = plans.stream().map(TopicPlan::name).toList();
        cluster.admin().describeTopics(names).topicNameValues().forEach((name, answer) -> {
            try {
                TopicDescription topic = describe(name, answer);
                found.put(name, new Found(topic.topicId(), topic.partitions().size()));
            } catch (UnknownTopicOrPartitionException e) {
                LOG.debug("There is no topic '{}'", name);
            } catch (AuthorizationException e) {
                throw FailureException.because("cannot look up the topic '" + name + "'", e);
            }
        });
        return found;
    }

    /** Asks again after a timeout. An answer that there is no such topic is final, and is thrown at once. */
    private TopicDescription describe(String name, Future<TopicDescription> first) {
        Future<TopicDescription> answer = first;
        for (int attempt = 1; ; attempt++) {
            try {
                return Cluster.await(answer);
            } catch (TimeoutException e) {
                if (attempt == Cluster.MOST_ATTEMPTS) {
                    throw e;
                }
                answer = Objects.requireNonNull(cluster.admin()
                        .describeTopics(List.of(name))
                        .topicNameValues()
                        .get(name));
            }
        }
    }

    private void create(Set<TopicPlan.Role> roles) {
        create(cluster.plan(cluster.settings().get(Setting.TOPIC_PARTITIONS)).stream()
                .filter(plan -> roles.contains(plan.role()))
                .toList());
    }

    /**
     * Tries to create the topics. Returns the ones that the cluster refused, and may accept without their optional
     * settings.
     */
    private List<TopicPlan> create(List<TopicPlan> plans, boolean withOptional) {
        List<NewTopic> topics = plans.stream()
                .map(plan -> new NewTopic(plan.name(), Optional.of(plan.partitions()), cluster.replicas())
                        .configs(withOptional ? plan.wholeConfig() : plan.config()))
                .toList();
        Map<String, ? extends Future<Void>> answers =
                cluster.admin().createTopics(topics).values();
        List<TopicPlan> refused = new ArrayList<>();
        for (TopicPlan plan : plans) {
            try {
                Cluster.await(Objects.requireNonNull(answers.get(plan.name())));
            } catch (TopicExistsException e) {
                // Another instance was quicker.
            } catch (KafkaException e) {
                boolean forSettings = e instanceof PolicyViolationException
                        || e instanceof InvalidConfigurationException
                        || e instanceof InvalidRequestException;
                if (!forSettings || !withOptional || plan.optional().isEmpty()) {
                    throw FailureException.because(
                            "cannot create the topic '" + plan.name()
                                    + "' ('rankstream topics' lists those to make beforehand)",
                            e);
                }
                refused.add(plan);
            }
        }
        return refused;
    }
}
