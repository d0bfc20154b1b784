package io.rankstream.streams.internal.topology;

import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.cluster.ProbingClients;
import io.rankstream.streams.internal.settings.KafkaSettings;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.state.BoundedMemory;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.streams.StreamsConfig;

/** How Kafka Streams is set up to run the topology. */
public final class Engine {
    private Engine() {}

    /** The user's own Kafka settings, over defaults that suit the topology. */
    public static Map<String, Object> config(Settings settings) {
        Map<String, Object> config = new HashMap<>(settings.passThrough());
        config.putIfAbsent(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        KafkaSettings.requireExact(config);
        config.putIfAbsent(StreamsConfig.APPLICATION_ID_CONFIG, KafkaSettings.applicationId(config));
        config.putIfAbsent(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedMemory.class);
        config.putIfAbsent(StreamsConfig.DEFAULT_CLIENT_SUPPLIER_CONFIG, ProbingClients.class);
        config.putIfAbsent(StreamsConfig.METADATA_MAX_AGE_CONFIG, Cluster.METADATA_AGE_MILLIS);
        // A commit stalls the thread and cuts the batches short, but a ballot waits for three on its way to a reader.
        long quarter = settings.get(Setting.REFIT_INTERVAL).toMillis() / 4;
        config.putIfAbsent(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, Math.max(100, Math.min(quarter, 1_000)));
        // This is how often a stream thread that has no records looks for finished fits.
        config.putIfAbsent(StreamsConfig.POLL_MS_CONFIG, 50);
        // Kafka's 45 s would be most of the time from a kill to fresh snapshots.
        if (config.putIfAbsent("session.timeout.ms", 10_000) == null) {
            config.putIfAbsent("heartbeat.interval.ms", 1_000);
        }
        // A broker that has been cut off gives no answer, and a recovery may wait for it several times over.
        if (config.keySet().stream().noneMatch(key -> key.matches(".*(request.timeout|fetch.max.wait).ms"))) {
            config.put(StreamsConfig.REQUEST_TIMEOUT_MS_CONFIG, 10_000);
            // A slow link must be able to carry a whole fetch in that time.
            config.putIfAbsent("fetch.max.bytes", 16 << 20);
        }
        // Nothing is compressed unless asked for: some clients, such as KafkaJS, could not read the snapshots.
        config.putIfAbsent("batch.size", 128 << 10);
        // Left to the system, the buffers grow to hold a whole fetch or batch, which then travels while work goes on.
        config.putIfAbsent(StreamsConfig.SEND_BUFFER_CONFIG, -1);
        config.putIfAbsent(StreamsConfig.RECEIVE_BUFFER_CONFIG, -1);
        // Each task has one input, so there is nothing to wait for.
        config.putIfAbsent(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, -1);
        config.putIfAbsent(StreamsConfig.ENABLE_METRICS_PUSH_CONFIG, false);
        return config;
    }
}
