package io.rankstream.streams.internal.service;

import io.rankstream.streams.internal.cluster.CheckedTopics;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.cluster.TaskGuard;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.refit.RefitPool;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.tasks.Activity;
import io.rankstream.streams.internal.tasks.Faults;
import io.rankstream.streams.internal.topology.Engine;
import io.rankstream.streams.internal.topology.Flow;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.errors.TaskAssignmentException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the topology in Kafka Streams, watches it, and starts it again after a fault that may pass. */
final class Processing implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Processing.class);

    /** Kafka keeps a changelog's tombstones for a day, so an older copy of a store could bring deleted polls back. */
    private static final Duration LONGEST_AWAY = Duration.ofHours(23);

    /** Opening a store takes more than this. */
    private static final long LEAST_FREE_BYTES = 8 << 20;

    private final Path stateFolder;
    private final Path lastRun;
    private final KafkaStreams streams;
    private final ClusterWatch watch;
    private final Faults faults;
    private final Consumer<RuntimeException> onFailure;
    private volatile boolean running;

    /** {@code onFailure} hears of a fault that running on would not mend. */
    Processing(
            Cluster cluster,
            CheckedTopics topics,
            Path stateFolder,
            Activity activity,
            Consumer<RuntimeException> onFailure) {
        this.watch = new ClusterWatch(cluster, topics);
        this.faults = activity.faults();
        this.onFailure = onFailure;
        Map<String, Object> config = Engine.config(cluster.settings());
        config.putIfAbsent(StreamsConfig.STATE_DIR_CONFIG, stateFolder.toString());
        this.stateFolder = Path.of(String.valueOf(config.get(StreamsConfig.STATE_DIR_CONFIG)));
        StreamsBuilder builder = new StreamsBuilder();
        streams = Cluster.client(() -> {
            Flow.addTo(
                    builder,
                    cluster.settings(),
                    new RefitPool(activity::hasBacklog),
                    new TaskGuard(cluster.settings(), topics),
                    activity);
            StreamsConfig checked = new StreamsConfig(config);
            Duration commitInterval = Duration.ofMillis(checked.getLong(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG));
            return new KafkaStreams(
                    builder.build(),
                    checked,
                    cluster.settings()
                                    .passThrough(StreamsConfig.DEFAULT_CLIENT_SUPPLIER_CONFIG)
                                    .isPresent()
                            ? checked.getKafkaClientSupplier()
                            : new ServiceClients(
                                    config,
                                    cluster.settings().get(Setting.TOPIC_RANKINGS),
                                    commitInterval,
                                    () -> !running || activity.hasTickers()));
        });
        lastRun = stateFolder.resolve("last-run");
        if (!topics.hadWork() || hasBeenAwayLong()) {
            streams.cleanUp();
        }
        noteRun();
        streams.setUncaughtExceptionHandler(this::respondTo);
        streams.setStateListener((now, before) -> {
            LOG.debug("Processing is {}", now);
            running = now == KafkaStreams.State.RUNNING;
            faults.stateChanged();
            if (now == KafkaStreams.State.ERROR) {
                onFailure.accept(new FailureException("processing has stopped; log.level=debug shows more"));
            }
        });
    }

    void start() {
        streams.start();
        watch.start();
    }

    Optional<String> notReady() {
        KafkaStreams.State state = streams.state();
        return watch.notReady()
                .or(() -> faults.notReady(state == KafkaStreams.State.RUNNING))
                .or(() -> switch (state) {
                    case RUNNING -> Optional.empty();
                    case CREATED, REBALANCING -> Optional.of("taking on partitions and restoring their counts");
                    default -> Optional.of("processing has stopped");
                });
    }

    /** Records on the input and repartition topics that this instance has yet to read, as of its last fetch. */
    long lag() {
        return streams.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("records-lag"))
                .filter(metric -> !metric.metricName()
                        .tags()
                        .getOrDefault("client-id", "")
                        .endsWith("restore-consumer"))
                .mapToLong(metric -> ((Number) metric.metricValue()).longValue())
                .sum();
    }

    /** Leaving the group hands the partitions on at once, rather than when the session times out. */
    @Override
    public void close() {
        watch.close();
        streams.close(CloseOptions.timeout(Duration.ofSeconds(watch.brokerAnswers() ? 30 : 3))
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
        noteRun();
    }

    private boolean hasBeenAwayLong() {
        long modified = lastRun.toFile().lastModified();
        return modified > 0 && System.currentTimeMillis() - modified > LONGEST_AWAY.toMillis();
    }

    private void noteRun() {
        try {
            Files.createDirectories(Objects.requireNonNull(lastRun.getParent()));
            Files.writeString(lastRun, Instant.now() + "\n");
        } catch (IOException e) {
            throw FailureException.because("cannot write " + lastRun, e);
        }
    }

    private StreamThreadExceptionResponse respondTo(Throwable fault) {
        // The fault is reported here. Streams throws it on, and Java would print its whole trace.
        Thread.currentThread().setUncaughtExceptionHandler((thread, reported) -> {});
        File disk = stateFolder.toFile();
        if (disk.getTotalSpace() > 0 && disk.getUsableSpace() < LEAST_FREE_BYTES) {
            // An instance that kept trying would keep its tasks from the instances that have room.
            onFailure.accept(FailureException.because(
                    "the disk that holds " + disk + " is full; free some space and start again", fault));
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        }
        for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
            // A check that Kafka did not answer in time has found nothing wrong.
            if (cause instanceof UserException
                    || (cause instanceof FailureException && !(cause.getCause() instanceof RetriableException))) {
                onFailure.accept((RuntimeException) cause);
                return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
            }
            if (isLasting(cause)) {
                onFailure.accept(explain(cause));
                return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
            }
        }
        if (faults.processingFailed()) {
            LOG.error("Processing keeps failing, through no fault of any ballot, and starts again each time", fault);
        } else {
            LOG.warn("Processing starts again from its last commit, after a fault", fault);
        }
        Utils.sleep(1_000);
        return StreamThreadExceptionResponse.REPLACE_THREAD;
    }

    private static boolean isLasting(Throwable cause) {
        return cause instanceof Error
                || cause instanceof AuthenticationException
                || cause instanceof AuthorizationException
                || cause instanceof RecordTooLargeException
                || cause instanceof MissingSourceTopicException
                || cause instanceof TaskAssignmentException
                // Bytes in a store or on the repartition topic that cannot be read.
                || cause instanceof IllegalArgumentException;
    }

    private FailureException explain(Throwable cause) {
        FailureException stopped = FailureException.because("processing has stopped", cause);
        try {
            return cause instanceof MissingSourceTopicException || cause instanceof TaskAssignmentException
                    ? watch.inspect().orElse(stopped)
                    : stopped;
        } catch (KafkaException e) {
            return stopped;
        }
    }
}
