package io.rankstream.streams.internal.cluster;

import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.state.PollStates;
import io.rankstream.streams.internal.state.StoreNames;
import io.rankstream.streams.internal.windows.Windows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Refuses to start, before anything is written, on topics that have lost some of what the stored counts need. */
final class StartCheck {
    private static final Logger LOG = LoggerFactory.getLogger(StartCheck.class);

    private final Cluster cluster;
    private final Offsets offsets;
    private final Map<TopicPartition, Long> committed;
    private final Map<String, Topics.Found> found;
    private final List<TopicPlan> plans;
    private final LayoutTopic layout;

    StartCheck(Cluster cluster, Offsets offsets) {
        this.cluster = cluster;
        this.offsets = offsets;
        // Before the topics, which another new instance creates before it commits anything.
        committed = offsets.committed();
        int partitions = cluster.settings().get(Setting.TOPIC_PARTITIONS);
        found = new Topics(cluster).find(cluster.plan(partitions));
        Topics.Found input = found.get(cluster.settings().get(Setting.TOPIC_RANKINGS));
        plans = cluster.plan(input == null ? partitions : input.partitions());
        String layoutTopic = named(TopicPlan.Role.LAYOUT);
        layout = new LayoutTopic(cluster, layoutTopic, found.containsKey(layoutTopic));
    }

    List<TopicPlan> plans() {
        return plans;
    }

    LayoutTopic layout() {
        return layout;
    }

    /** Makes every check, and returns whether the cluster holds any work of this application's. */
    boolean run() {
        layout.checkWindows();
        boolean hasWork = hasOffsets(named(TopicPlan.Role.INPUT))
                || hasOffsets(named(TopicPlan.Role.SHUFFLE))
                || StoreNames.ALL.stream().anyMatch(this::hasChanges);
        if (hasWork && layout.topics().isEmpty()) {
            checkUnlistedTopics();
            checkWindowsOfAPoll();
        } else if (hasWork) {
            plans.forEach(this::checkListedTopic);
        }
        checkPartitions(hasWork);
        return hasWork;
    }

    private void checkListedTopic(TopicPlan plan) {
        Topics.Found before = layout.topics().get(plan.name());
        Topics.Found now = found.get(plan.name());
        if (before == null) {
            return;
        }
        if (now == null || !now.id().equals(before.id())) {
            deleted(plan);
        } else if (plan.role() == TopicPlan.Role.SNAPSHOTS && now.partitions() != before.partitions()) {
            throw repartitioned(plan, before.partitions(), now.partitions());
        }
    }

    private void deleted(TopicPlan plan) {
        boolean bearable = switch (plan.role()) {
            case INPUT -> cluster.settings().get(Setting.ON_LOST_INPUT).equals("continue");
            case DEAD_LETTERS, SNAPSHOTS, LAYOUT -> true;
            case SHUFFLE -> false;
            // Inversions are counted again from the precedence counts.
            case CHANGELOG -> plan.name().equals(changelog(StoreNames.INVERSION_COUNTS));
        };
        if (!bearable) {
            throw deletion(plan);
        }
        LOG.warn(
                "The topic '{}' was deleted, and starts again from nothing{}",
                plan.name(),
                plan.role() == TopicPlan.Role.SNAPSHOTS
                        ? ". Each window whose panes are still stored is published again"
                        : "");
    }

    /** Format version 1 kept no list of its topics, and no positions, so only what the topics hold can tell. */
    private void checkUnlistedTopics() {
        List<String> newer = StoreNames.LATER.stream().map(this::changelog).toList();
        // Streams makes a missing changelog again, empty, before an app that uses addTo can look.
        Set<String> neverEmpty = hasOffsets(named(TopicPlan.Role.SHUFFLE))
                ? Set.of(changelog(StoreNames.POLL_STATES), changelog(StoreNames.PRECEDENCE_COUNTS))
                : Set.of();
        for (TopicPlan plan : plans) {
            Topics.Found topic = found.get(plan.name());
            boolean gone = topic == null
                    || (neverEmpty.contains(plan.name()) && !offsets.holdsChanges(plan.name(), topic.partitions()));
            if (gone && plan.role().followsInput() && !newer.contains(plan.name())) {
                deleted(plan);
            }
        }
        // Such as an app that read the input itself, and has only now been given the topology.
        if (hasOffsets(named(TopicPlan.Role.INPUT))
                && !hasOffsets(named(TopicPlan.Role.SHUFFLE))
                && !wasWritten(named(TopicPlan.Role.SHUFFLE))
                && StoreNames.ALL.stream().noneMatch(this::hasChanges)
                && cluster.settings().get(Setting.ON_LOST_INPUT).equals("stop")) {
            throw new FailureException("the application '" + cluster.applicationId() + "' has offsets but no counts, so"
                    + " earlier ballots would be missing; reset its offsets to the earliest, or set"
                    + " on.lost.input=continue to count from where they are");
        }
        // The offsets are asked for again, since another instance's first commit may have brought both meanwhile.
        if (hasChanges(StoreNames.POLL_STATES)
                && !hasChanges(StoreNames.INPUT_POSITION)
                && offsets.committed().keySet().stream()
                        .allMatch(read -> read.topic().equals(named(TopicPlan.Role.SHUFFLE)))) {
            throw new FailureException("the application '" + cluster.applicationId()
                    + "' has counts but no longer its offsets, so ballots would count twice; "
                    + FailureException.RECOUNT);
        }
    }

    /** An app that uses addTo had no layout topic in version 1, and wrong windows must not be written there for good. */
    private void checkWindowsOfAPoll() {
        List<Windows> stored = new ArrayList<>();
        try (TopicReader states = new TopicReader(cluster, changelog(StoreNames.POLL_STATES))) {
            while (stored.isEmpty() && !states.isCaughtUp()) {
                states.poll(record -> Optional.ofNullable(record.value())
                        .flatMap(PollStates::windowsOfTheSettings)
                        .ifPresent(stored::add));
            }
        }
        stored.forEach(
                windows -> PollStates.checkWindows(windows, cluster.settings().windows()));
    }

    private void checkPartitions(boolean hasWork) {
        for (TopicPlan plan : plans) {
            Topics.Found topic = found.get(plan.name());
            if (topic != null && plan.role().followsInput() && topic.partitions() != plan.partitions()) {
                throw new FailureException("the topic '" + plan.name() + "' has " + topic.partitions()
                        + " partitions, and the input topic now has " + plan.partitions() + "; "
                        + (hasWork ? FailureException.RECOUNT : "make it again with as many"));
            }
        }
    }

    /** The refusal for a topic that was deleted, whether or not it has been made again. */
    static FailureException deletion(TopicPlan plan) {
        return new FailureException("the topic '" + plan.name() + "' was deleted"
                + switch (plan.role()) {
                    case INPUT ->
                        ", with any ballots that had not been read; set on.lost.input=continue to keep the counts"
                                + " and add a new topic's ballots to them, or " + FailureException.RECOUNT;
                    case DEAD_LETTERS, SNAPSHOTS, LAYOUT -> "; restart every instance, which makes it again";
                    case SHUFFLE, CHANGELOG -> ", so earlier ballots would be missing; " + FailureException.RECOUNT;
                });
    }

    static FailureException repartitioned(TopicPlan plan, int before, int now) {
        return new FailureException("the topic '" + plan.name() + "' had " + before + " partitions and now has " + now
                + (plan.role() == TopicPlan.Role.SNAPSHOTS
                        ? ", so an old snapshot could pass for the newest; delete the topic or set another topic.snapshots, and restart"
                        : ", and the counts are split as it was; " + FailureException.RECOUNT));
    }

    private boolean hasOffsets(String topic) {
        return committed.entrySet().stream()
                .anyMatch(read -> read.getKey().topic().equals(topic) && read.getValue() > 0);
    }

    private boolean wasWritten(String name) {
        Topics.Found topic = found.get(name);
        return topic != null && offsets.wasEverWritten(name, topic.partitions());
    }

    private boolean hasChanges(String store) {
        Topics.Found topic = found.get(changelog(store));
        return topic != null && offsets.holdsChanges(changelog(store), topic.partitions());
    }

    private String changelog(String store) {
        return TopicPlan.changelogTopic(cluster.applicationId(), store);
    }

    private String named(TopicPlan.Role role) {
        return plans.stream()
                .filter(plan -> plan.role() == role)
                .findFirst()
                .orElseThrow()
                .name();
    }
}
