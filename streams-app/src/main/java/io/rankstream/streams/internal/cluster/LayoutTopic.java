package io.rankstream.streams.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.streams.internal.bytes.ByteReader;
import io.rankstream.streams.internal.bytes.ByteWriter;
import io.rankstream.streams.internal.bytes.StoredFormat;
import io.rankstream.streams.internal.state.PollStates;
import io.rankstream.streams.internal.windows.Windows;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/**
 * The topic {@code <application.id>-layout}, which says what the stored counts rest on. Its first record, with no key,
 * says how they cut time. Its last record with the key {@code topics} says which topics they were kept in.
 *
 * <pre>
 * first:  version, 1 byte | the windows, as {@link Windows} draws them
 * topics: version, 1 byte | the cluster's id | number of topics | each: name, id as two numbers, partitions
 * </pre>
 */
final class LayoutTopic {
    private static final StoredFormat WINDOWS = new StoredFormat("layout of the counts", 2);
    private static final StoredFormat TOPICS = new StoredFormat("list of topics", 1);
    private static final byte[] TOPICS_KEY = "topics".getBytes(UTF_8);

    private final Cluster cluster;
    private final String name;
    private @Nullable Windows windows;
    private int windowsVersion;
    private Map<String, Topics.Found> topics = Map.of();

    /** Reads the topic, if it exists. */
    LayoutTopic(Cluster cluster, String name, boolean exists) {
        this.cluster = cluster;
        this.name = name;
        if (exists) {
            read();
        }
    }

    static Windows windowsOf(byte[] bytes) {
        return Windows.readFrom(WINDOWS.reader(bytes), WINDOWS.versionOf(bytes));
    }

    /**
     * Decodes the list of topics. The list of another cluster, as after a migration, is dropped, since its topics have
     * other ids.
     */
    static Map<String, Topics.Found> topicsOf(byte[] bytes, String clusterId) {
        ByteReader in = TOPICS.reader(bytes);
        Map<String, Topics.Found> topics = new TreeMap<>();
        for (int count = in.readString().equals(clusterId) ? in.readLength() : 0; count > 0; count--) {
            topics.put(
                    in.readString(),
                    new Topics.Found(new Uuid(in.readLong(), in.readLong()), in.readIndex(Integer.MAX_VALUE)));
        }
        return topics;
    }

    /**
     * The topics that the counts were kept in. The list is empty before the first start, and for the state of format
     * version 1.
     */
    Map<String, Topics.Found> topics() {
        return topics;
    }

    /** Refuses settings that cut time in another way than the counts do. */
    void checkWindows() {
        if (windows != null) {
            PollStates.checkWindows(windows, cluster.settings().windows());
        }
    }

    /** Writes the windows if the topic lacks them in the newest format, and the list of topics if that has changed. */
    void write(Map<String, Topics.Found> now) {
        boolean isCurrent = windowsVersion == WINDOWS.version();
        if (isCurrent && topics.equals(now)) {
            return;
        }
        ByteWriter out = TOPICS.writer().writeString(cluster.id()).writeLong(now.size());
        now.forEach((topic, found) -> out.writeString(topic)
                .writeLong(found.id().getMostSignificantBits())
                .writeLong(found.id().getLeastSignificantBits())
                .writeLong(found.partitions()));
        try (KafkaProducer<byte[], byte[]> producer = cluster.producer(Duration.ofMinutes(1))) {
            if (!isCurrent) {
                byte[] layout =
                        cluster.settings().windows().writeTo(WINDOWS.writer()).toBytes();
                long offset = Cluster.await(producer.send(new ProducerRecord<>(name, 0, null, layout)))
                        .offset();
                if (windows == null) {
                    // If two new instances both write one, the first holds for both.
                    read();
                    checkWindows();
                } else {
                    shutOutEarlierReleases(offset);
                }
            }
            Cluster.await(producer.send(new ProducerRecord<>(name, 0, TOPICS_KEY, out.toBytes())));
        }
    }

    /**
     * Deletes the records of an earlier format. Every release reads the first record before it touches anything else,
     * and refuses a version that it does not know, so no earlier release can then start on these counts.
     */
    private void shutOutEarlierReleases(long offset) {
        Cluster.awaitPatiently(() -> cluster.admin()
                .deleteRecords(Map.of(new TopicPartition(name, 0), RecordsToDelete.beforeOffset(offset)))
                .all());
    }

    private void read() {
        try (TopicReader reader = new TopicReader(cluster, name)) {
            reader.readToEnd(record -> {
                if (Arrays.equals(record.key(), TOPICS_KEY)) {
                    topics = topicsOf(record.value(), cluster.id());
                } else if (windows == null) {
                    windows = windowsOf(record.value());
                    windowsVersion = WINDOWS.versionOf(record.value());
                }
            });
        }
    }
}
