package io.rankstream.streams.internal.cluster;

import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.state.StoreNames;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Another application that has counted the same input, and so knows of commands that retention has since deleted. */
public final class Predecessor {
    private static final Logger LOG = LoggerFactory.getLogger(Predecessor.class);
    private static final String RULES_SUFFIX = TopicPlan.changelogTopic("", StoreNames.POLL_RULES);

    private final Cluster cluster;
    private final String applicationId;
    private final List<Long> starts;

    private Predecessor(Cluster cluster, String applicationId, List<Long> starts) {
        this.cluster = cluster;
        this.applicationId = applicationId;
        this.starts = starts;
    }

    /**
     * Finds the other application that has read the input furthest. An input that has lost no record still has every
     * command, so it needs no predecessor.
     */
    static Optional<Predecessor> find(Cluster cluster, Offsets offsets, String input, Topics.Found found) {
        if (!offsets.hasDeletedAny(input, found.partitions())) {
            return Optional.empty();
        }
        List<Long> starts = IntStream.range(0, found.partitions())
                .mapToObj(partition -> offsets.start(new TopicPartition(input, partition)))
                .toList();
        Set<String> topics = cluster.topicNames();
        Map<String, Long> progress = new TreeMap<>();
        for (String topic : topics) {
            String id = topic.substring(0, Math.max(0, topic.length() - RULES_SUFFIX.length()));
            if (!topic.endsWith(RULES_SUFFIX) || id.equals(cluster.applicationId())) {
                continue;
            }
            try {
                String layout = TopicPlan.layoutTopic(id);
                Topics.Found theirs = new LayoutTopic(cluster, layout, topics.contains(layout))
                        .topics()
                        .get(input);
                if (theirs != null && theirs.id().equals(found.id())) {
                    progress.put(id, offsets.readBy(id, input));
                }
            } catch (AuthorizationException | FailureException e) {
                LOG.debug("Cannot look at the application '{}'", id, e);
            }
        }
        Optional<String> furthest =
                progress.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
        furthest.ifPresent(id -> LOG.info(
                "Taking from the application '{}' any definitions and final results that the input no longer has", id));
        return furthest.map(id -> new Predecessor(cluster, id, starts));
    }

    /** Whether retention has deleted any copy of a command that lay at these offsets. */
    public boolean hasLost(List<Long> offsets) {
        return IntStream.range(0, Math.min(offsets.size(), starts.size()))
                .anyMatch(partition -> offsets.get(partition) < starts.get(partition));
    }

    /** Gives each record of the predecessor's {@code poll-rules} changelog to the action. */
    public void readRules(Consumer<ConsumerRecord<byte[], byte[]>> action) {
        try (TopicReader rules = new TopicReader(cluster, applicationId + RULES_SUFFIX)) {
            rules.readToEnd(action);
        }
    }
}
