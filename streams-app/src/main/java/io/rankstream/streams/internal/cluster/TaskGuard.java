package io.rankstream.streams.internal.cluster;

import io.rankstream.streams.internal.settings.KafkaSettings;
import io.rankstream.streams.internal.settings.Settings;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * Makes the checks that must pass before a task of the topology may work. In a user's own app they are the only checks,
 * so it connects for itself, as the app does, and stays connected while any task is open. Thread-safe.
 */
public final class TaskGuard {
    private final Settings settings;
    private final Set<TaskId> tasks = new HashSet<>();
    private @Nullable Cluster ownConnection;
    private @Nullable CheckedTopics topics;

    /** Makes a guard for a user's own app. It connects and checks the topics when the first task starts. */
    public TaskGuard(Settings settings) {
        this.settings = settings;
    }

    /** Makes a guard for the service, which has checked its topics already. */
    public TaskGuard(Settings settings, CheckedTopics topics) {
        this.settings = settings;
        this.topics = topics;
    }

    /**
     * Runs a processor's {@code init}, or throws if its task's work would not be exact. The processor must call
     * {@link #leave} when it closes.
     *
     * @param init is given the topics, or nothing under Kafka's test driver, which has no cluster
     */
    public void enter(ProcessingContext context, Consumer<Optional<CheckedTopics>> init) {
        // A user's own app need not have taken our properties.
        Map<String, Object> kafka = context.appConfigsWithPrefix("");
        KafkaSettings.requireExact(kafka);
        boolean onStreamThread = Thread.currentThread().getClass().getName().startsWith("org.apache.kafka.streams.");
        try {
            init.accept(onStreamThread ? Optional.of(check(context.taskId(), kafka)) : Optional.empty());
        } catch (RuntimeException e) {
            // Streams closes no processor of a task that has failed to start.
            leave(context);
            throw e;
        }
    }

    public synchronized void leave(ProcessingContext context) {
        tasks.remove(context.taskId());
        if (tasks.isEmpty() && ownConnection != null) {
            ownConnection.close();
            ownConnection = null;
            topics = null;
        }
    }

    private synchronized CheckedTopics check(TaskId task, Map<String, Object> kafka) {
        if (topics == null) {
            topics = connect(kafka);
        }
        if (tasks.add(task)) {
            topics.requireSame();
        }
        return topics;
    }

    private CheckedTopics connect(Map<String, Object> kafka) {
        Cluster cluster = Cluster.ofApp(settings, kafka);
        try {
            CheckedTopics checked = new CheckedTopics(cluster, CheckedTopics.Host.USERS_APP);
            ownConnection = cluster;
            return checked;
        } catch (RuntimeException e) {
            cluster.close();
            throw e;
        }
    }
}
