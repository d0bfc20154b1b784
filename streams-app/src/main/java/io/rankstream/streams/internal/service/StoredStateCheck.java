package io.rankstream.streams.internal.service;

import io.rankstream.streams.internal.settings.FailureException;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.state.PollStates;
import io.rankstream.streams.internal.state.StoreNames;
import io.rankstream.streams.internal.time.Windows;
import io.rankstream.streams.internal.wire.ByteReader;
import io.rankstream.streams.internal.wire.Format;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Refuses to start, before anything is written, on stored state that would give wrong counts. The first record of the
 * topic {@code <application.id>-layout} says how the state cuts time:
 *
 * <pre>
 * version, 1 byte | advance | panes in a window
 * </pre>
 */
final class StoredStateCheck {
    private static final Format FORMAT = new Format("layout of the counts", 1);

    private final Cluster cluster;
    private final Topics topics;
    private final String applicationId;

    StoredStateCheck(Cluster cluster, String applicationId) {
        this.cluster = cluster;
        this.topics = new Topics(cluster);
        this.applicationId = applicationId;
    }

    void run() {
        checkLayout();
        checkOffsets();
        checkPartitions();
    }

    private void checkLayout() {
        String topic = applicationId + "-layout";
        Windows wanted = cluster.settings().windows();
        topics.create(topic, 1, Map.of(TopicConfig.RETENTION_MS_CONFIG, "-1"));
        // If two new instances both write one, the first holds for both.
        byte[] layout = first(topic).orElseGet(() -> {
            write(topic, wanted);
            return first(topic).orElseThrow();
        });
        PollStates.checkWindows(windowsOf(layout), wanted);
    }

    static Windows windowsOf(byte[] layout) {
        ByteReader in = FORMAT.reader(layout);
        return new Windows(in.readLong(), in.readLong());
    }

    /** A cluster forgets the offsets of a group that stands still, by default after a week, but keeps its counts. */
    private void checkOffsets() {
        String changelog = applicationId + "-" + StoreNames.POLL_STATES + "-changelog";
        // Asked again last, since another instance's first commit may bring both counts and offsets meanwhile.
        if (topics.exists(changelog) && !hasOffsets() && first(changelog).isPresent() && !hasOffsets()) {
            throw refusal("has counts but no longer its offsets, so ballots would count twice");
        }
        if (hasOffsets() && !topics.exists(changelog)) {
            throw refusal("has offsets but no longer its counts, so earlier ballots would be missing");
        }
    }

    private void checkPartitions() {
        int stored = topics.partitions(applicationId + "-" + StoreNames.AWAITING_SCHEMA + "-changelog");
        int input = topics.partitions(cluster.settings().get(Setting.TOPIC_RANKINGS));
        if (stored > 0 && input > 0 && stored != input) {
            throw refusal("has its counts in " + stored + " partitions, and the input topic now has " + input);
        }
    }

    private FailureException refusal(String trouble) {
        return new FailureException("the application '" + applicationId + "' " + trouble + "; " + PollStates.RECOUNT);
    }

    private boolean hasOffsets() {
        return !Cluster.await(
                        cluster.admin().listConsumerGroupOffsets(applicationId).partitionsToOffsetAndMetadata())
                .isEmpty();
    }

    private Optional<byte[]> first(String topic) {
        List<byte[]> values = new ArrayList<>();
        try (TopicReader reader = new TopicReader(cluster, topic)) {
            while (values.isEmpty() && !reader.isCaughtUp()) {
                reader.poll(record -> values.add(record.value() == null ? new byte[1] : record.value()));
            }
        }
        return values.stream().findFirst();
    }

    private void write(String topic, Windows windows) {
        byte[] layout = FORMAT.writer()
                .writeLong(windows.advance())
                .writeLong(windows.panes())
                .toBytes();
        Map<String, Object> config = cluster.config("producer.");
        try (KafkaProducer<byte[], byte[]> producer = Cluster.client(
                () -> new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()))) {
            Cluster.await(producer.send(new ProducerRecord<>(topic, layout)));
        }
    }
}
