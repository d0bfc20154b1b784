package io.rankstream.streams.internal.cluster;

import io.rankstream.streams.internal.faults.FailureException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps an instance from joining instances of format version 1, which cannot read what it would write. Every later
 * release lists its topics in the {@link LayoutTopic} before it joins the group, so while there is no such list, any
 * member of the group is older.
 */
public final class EarlierRelease {
    private static final Logger LOG = LoggerFactory.getLogger(EarlierRelease.class);
    private static final Duration MARGIN = Duration.ofSeconds(2);

    private EarlierRelease() {}

    /** Waits as long as a killed instance stays in the group, and throws {@link FailureException} if any is left. */
    public static void requireStopped(Cluster cluster) {
        Duration patience = cluster.timeout("consumer.", "session.timeout.ms").plus(MARGIN);
        long deadline = System.nanoTime() + patience.toNanos();
        Set<String> hosts = olderMembers(cluster);
        if (!hosts.isEmpty()) {
            LOG.info("Waiting for the instances of an earlier release to stop");
        }
        for (; !hosts.isEmpty(); hosts = olderMembers(cluster)) {
            if (System.nanoTime() - deadline > 0) {
                throw new FailureException("the application '" + cluster.applicationId()
                        + "' still has instances of an earlier release, at " + String.join(", ", hosts)
                        + ", and the two cannot run together; stop them all, then start this release."
                        + " Nothing has been changed");
            }
            Utils.sleep(500);
        }
    }

    private static Set<String> olderMembers(Cluster cluster) {
        // In this order, since a new instance may list the topics and join between the two questions.
        Set<String> hosts = members(cluster);
        return hosts.isEmpty() || hasListOfTopics(cluster) ? Set.of() : hosts;
    }

    private static Set<String> members(Cluster cluster) {
        try {
            return Cluster.awaitPatiently(() -> cluster.admin()
                            .describeConsumerGroups(List.of(cluster.applicationId()))
                            .all())
                    .values()
                    .stream()
                    .flatMap(group -> group.members().stream())
                    .map(member -> member.host().replaceFirst("^/", ""))
                    .collect(Collectors.toCollection(TreeSet::new));
        } catch (GroupIdNotFoundException e) {
            return Set.of();
        }
    }

    private static boolean hasListOfTopics(Cluster cluster) {
        String layout = TopicPlan.layoutTopic(cluster.applicationId());

        return !new LayoutTopic(cluster, layout, cluster.topicNames().contains(layout))
                .topics()
                .isEmpty();
    }
}
