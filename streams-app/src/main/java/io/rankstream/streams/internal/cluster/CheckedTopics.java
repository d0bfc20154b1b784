package io.rankstream.streams.internal.cluster;

import io.rankstream.streams.internal.faults.FailureException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;

/** The application's topics. They are created and checked at the start, and can be checked again at any time. */
public final class CheckedTopics {
    private final Cluster cluster;
    private final Offsets offsets;
    private final RetentionCheck retention;
    private final List<TopicPlan> plans;
    private final Map<String, Topics.Found> atStart;
    private final boolean hadWork;
    private final ReadingWatch reading;

    /** Who runs the topology. */
    public enum Host {
        SERVICE,
        /** The service, on a broker of its own that holds the only copy of each ballot. */
        SERVICE_ON_LONE_BROKER,
        USERS_APP
    }

    /** Creates the topics that are missing. Throws {@link FailureException} if the counts could not be exact. */
    public CheckedTopics(Cluster cluster, Host host) {
        this.cluster = cluster;
        offsets = new Offsets(cluster);
        retention = new RetentionCheck(cluster, offsets, host != Host.USERS_APP);
        StartCheck start = new StartCheck(cluster, offsets);
        hadWork = start.run();
        plans = start.plans().stream()
                .map(plan -> host == Host.SERVICE_ON_LONE_BROKER && plan.role() == TopicPlan.Role.INPUT
                        ? plan.synced()
                        : plan)
                .toList();
        atStart = new Topics(cluster).create(plans);
        retention.run(plans);
        start.layout().write(atStart);
        reading = new ReadingWatch(cluster, offsets);
    }

    /**
     * Whether the cluster held any work of this application's at the start. If it held none, a local copy of the stores
     * is left over from topics that are gone.
     */
    public boolean hadWork() {
        return hadWork;
    }

    public Offsets offsets() {
        return offsets;
    }

    public ReadingWatch reading() {
        return reading;
    }

    /** The earlier application from which a task that starts for the first time may inherit rules. */
    public Optional<Predecessor> predecessor() {
        String input = plans.get(0).name();
        return Predecessor.find(cluster, offsets, input, Objects.requireNonNull(atStart.get(input)));
    }

    public int inputPartitions() {
        return plans.get(0).partitions();
    }

    public Uuid idOf(String topic) {
        return Objects.requireNonNull(atStart.get(topic), topic).id();
    }

    /** Throws {@link FailureException} if a topic has been deleted, or given partitions, since the start. */
    public void requireSame() {
        // A broker may be a moment behind the others, so a change must be seen twice.
        if (firstChange().isPresent()) {
            Utils.sleep(1_000);
            firstChange().ifPresent(change -> {
                throw change;
            });
        }
    }

    /** Throws {@link FailureException} for whatever keeps the counts from being exact and current now. */
    public void inspect() {
        requireSame();
        retention.run(plans);
        reading.inspect();
    }

    private Optional<FailureException> firstChange() {
        Map<String, Topics.Found> found = new Topics(cluster).find(plans);
        for (TopicPlan plan : plans) {
            Topics.Found before = Objects.requireNonNull(atStart.get(plan.name()));
            Topics.Found now = found.get(plan.name());
            if (now == null || !now.id().equals(before.id())) {
                return Optional.of(StartCheck.deletion(plan));
            }
            boolean anyNumberServes =
                    plan.role() == TopicPlan.Role.DEAD_LETTERS || plan.role() == TopicPlan.Role.LAYOUT;
            if (now.partitions() != before.partitions() && !anyNumberServes) {
                return Optional.of(StartCheck.repartitioned(plan, before.partitions(), now.partitions()));
            }
        }
        return Optional.empty();
    }
}
