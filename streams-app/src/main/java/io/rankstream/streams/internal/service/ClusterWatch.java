package io.rankstream.streams.internal.service;

import io.rankstream.streams.internal.cluster.CheckedTopics;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.threads.Background;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps asking whether the cluster answers and whether its topics are still sound. Streams stays RUNNING either way. */
final class ClusterWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterWatch.class);
    /** Longer than one request may take, so that one silent broker does not pass for a silent cluster. */
    private static final Duration BROKER_PATIENCE = Duration.ofSeconds(7);

    private static final long INSPECTION_MILLIS = 5_000;

    private final Cluster cluster;
    private final CheckedTopics topics;

    // Two threads, since an inspection may wait for a minute on a broker that has just gone.
    private final List<Thread> threads = List.of(
            Background.thread("watch-broker", this::watchBroker), Background.thread("watch-topics", this::watchTopics));
    private volatile boolean brokerAnswers = true;
    private volatile Optional<String> trouble = Optional.empty();
    private volatile boolean closing;

    ClusterWatch(Cluster cluster, CheckedTopics topics) {
        this.cluster = cluster;
        this.topics = topics;
    }

    void start() {
        threads.forEach(Thread::start);
    }

    boolean brokerAnswers() {
        return brokerAnswers;
    }

    Optional<String> notReady() {
        return brokerAnswers ? trouble : Optional.of("Kafka does not answer");
    }

    /** What is wrong with the topics now, which says more than the way in which Streams fails for it. */
    Optional<FailureException> inspect() {
        try {
            topics.inspect();
            return Optional.empty();
        } catch (FailureException e) {
            return Optional.of(e);
        }
    }

    @Override
    public void close() {
        closing = true;
        threads.forEach(Thread::interrupt);
    }

    private void watchBroker() {
        while (!closing) {
            boolean answers = cluster.answersWithin(BROKER_PATIENCE);
            if (answers != brokerAnswers && !closing) {
                LOG.warn(
                        answers ? "Kafka at {} answers again" : "Kafka at {} does not answer; waiting",
                        cluster.address());
            }
            brokerAnswers = answers;
            Utils.sleep(answers ? INSPECTION_MILLIS : 1_000);
        }
    }

    private void watchTopics() {
        for (Utils.sleep(INSPECTION_MILLIS); !closing; Utils.sleep(INSPECTION_MILLIS)) {
            try {
                Optional<String> found = inspect().map(FailureException::getMessage);
                if (!found.equals(trouble) && !closing) {
                    found.ifPresentOrElse(
                            cause -> LOG.error("Not ready: {}", cause),
                            () -> LOG.info("The topics are sound, and are being read again"));
                }
                trouble = found;
            } catch (KafkaException e) {
                LOG.debug("Cannot inspect the topics now", e);
            }
        }
    }
}
