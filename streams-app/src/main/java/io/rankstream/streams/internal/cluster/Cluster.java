package io.rankstream.streams.internal.cluster;

import io.rankstream.streams.internal.embedded.Loopback;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.settings.KafkaSettings;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;

/** A Kafka cluster that has answered, and the settings that reach it. */
public final class Cluster implements AutoCloseable {
    private static final int REQUEST_MILLIS = 5_000;
    private static final int FIRST_ANSWER_MILLIS = 10_000;
    private static final int LOCAL_ANSWER_MILLIS = 3_000;

    /** As long as Streams itself bears with a task that gets no answer. */
    private static final int APP_ANSWER_MILLIS = 300_000;

    /**
     * How often each client looks up the partitions' leaders. A deposed leader gives its clients no error, so with
     * Kafka's default they would stay with it for five minutes.
     */
    public static final int METADATA_AGE_MILLIS = 10_000;

    static final int MOST_ATTEMPTS = 5;

    private final Settings settings;
    private final Map<String, ?> kafka;
    private final Admin admin;
    private final String id;

    private Cluster(Settings settings, Map<String, ?> kafka, Admin admin, String id) {
        this.settings = settings;
        this.kafka = kafka;
        this.admin = admin;
        this.id = id;
    }

    /**
     * Connects to the user's cluster or, if none is set, to the broker that {@code serve} or {@code demo} runs on this
     * machine.
     */
    public static Cluster connect(Settings settings) {
        if (settings.passThrough(Settings.BOOTSTRAP_SERVERS).isPresent()) {
            return connect(
                    settings,
                    settings.passThrough(),
                    FIRST_ANSWER_MILLIS,
                    "check bootstrap.servers and security.protocol");
        }
        int port = settings.get(Setting.EMBEDDED_KAFKA_PORT);
        Settings local = settings.with(Settings.BOOTSTRAP_SERVERS, Loopback.HOST + ":" + port)
                .withDefault(
                        Settings.REGISTRY_URL,
                        "http://" + Loopback.HOST + ":" + settings.get(Setting.EMBEDDED_REGISTRY_PORT));
        return connect(
                local,
                local.passThrough(),
                Loopback.isFree(port) ? LOCAL_ANSWER_MILLIS : FIRST_ANSWER_MILLIS,
                "start 'rankstream serve', or set bootstrap.servers");
    }

    /**
     * Connects to the cluster of a running Streams app, with the app's own Kafka settings in place of those in {@code
     * settings}.
     */
    static Cluster ofApp(Settings settings, Map<String, ?> kafka) {
        return connect(settings, kafka, APP_ANSWER_MILLIS, "check the app's admin settings");
    }

    private static Cluster connect(Settings settings, Map<String, ?> kafka, int patience, String advice) {
        Object address = kafka.get(Settings.BOOTSTRAP_SERVERS);
        Map<String, Object> config = config(kafka, "admin.");
        // Within one call there is then time to give up on a broker that has been cut off, and to ask another.
        config.putIfAbsent(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, REQUEST_MILLIS);
        config.putIfAbsent(CommonClientConfigs.SOCKET_CONNECTION_SETUP_TIMEOUT_MS_CONFIG, REQUEST_MILLIS);
        Admin admin = client(() -> Admin.create(config));
        try {
            return new Cluster(settings, kafka, admin, await(clusterId(admin, patience)));
        } catch (KafkaException e) {
            admin.close(Duration.ZERO);
            throw e instanceof TimeoutException
                    ? new FailureException("no Kafka broker answers at " + address + "; " + advice, e)
                    : FailureException.because("Kafka at " + address + " does not let us in", e);
        }
    }

    /** The settings, in which {@code bootstrap.servers} is always set. */
    public Settings settings() {
        return settings;
    }

    public String address() {
        return String.valueOf(kafka.get(Settings.BOOTSTRAP_SERVERS));
    }

    /** The offset before which every transaction of a partition has ended. */
    public long committedEnd(TopicPartition partition, Duration patience) {
        ListOffsetsOptions committed =
                new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs((int) Math.max(1, patience.toMillis()));
        return await(admin.listOffsets(Map.of(partition, OffsetSpec.latest()), committed)
                        .partitionResult(partition))
                .offset();
    }

    /** Returns a new probe, which the caller must close. */
    public EndProbe endProbe() {
        return new EndProbe(admin, kafka);
    }

    public String applicationId() {
        return KafkaSettings.applicationId(kafka);
    }

    /** Every topic that the topology needs, where its input has this many partitions. */
    List<TopicPlan> plan(int partitions) {
        return TopicPlan.all(settings, kafka, partitions);
    }

    Set<String> topicNames() {
        return awaitPatiently(() -> admin.listTopics().names());
    }

    /** A timeout of one kind of client. Both timeouts that are asked for are 10 s unless the user sets them. */
    Duration timeout(String prefix, String key) {
        String millis = String.valueOf(config(prefix).get(key));
        return Duration.ofMillis(millis.matches("\\d{1,9}") ? Long.parseLong(millis) : 10_000);
    }

    Optional<Short> replicas() {
        return TopicPlan.replicas(kafka);
    }

    Admin admin() {
        return admin;
    }

    public String id() {
        return id;
    }

    public boolean answersWithin(Duration patience) {
        try {
            return !await(clusterId(admin, (int) patience.toMillis())).isEmpty();
        } catch (KafkaException e) {
            return false;
        }
    }

    /**
     * Empties the application's group. After a kill of the all-in-one service its dead member is still in the group, and the
     * new one would wait a whole session for it.
     */
    public void dismissMembers() {
        try {
            await(admin.removeMembersFromConsumerGroup(applicationId(), new RemoveMembersFromConsumerGroupOptions())
                    .all());
        } catch (KafkaException | IllegalArgumentException e) {
            // There is no such group yet, or it is empty. At worst the wait is not saved.
        }
    }

    /**
     * The settings for one kind of client. As in Streams, a key with the client's prefix overrides the same key without
     * it.
     */
    public Map<String, Object> config(String prefix) {
        return config(kafka, prefix);
    }

    /** A producer that loses and doubles nothing. {@code patience} is how long a record may take to be acknowledged. */
    public KafkaProducer<byte[], byte[]> producer(Duration patience) {
        return producer(kafka, patience, Map.of());
    }

    static KafkaProducer<byte[], byte[]> producer(Map<String, ?> kafka, Duration patience, Map<String, ?> overrides) {
        Map<String, Object> config = config(kafka, "producer.");
        config.putAll(overrides);
        config.put(ProducerConfig.ACKS_CONFIG, "all");
        config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        config.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
        config.putIfAbsent(ProducerConfig.MAX_BLOCK_MS_CONFIG, patience.toMillis());
        if (config.putIfAbsent(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, (int) patience.toMillis() / 2) == null) {
            config.putIfAbsent(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, (int) patience.toMillis());
        }
        return client(() -> new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()));
    }

    /**
     * Makes a Kafka client. A constructor fails only for bad settings, so its failure becomes a {@link UserException}.
     */
    public static <T> T client(Supplier<T> constructor) {
        try {
            return constructor.get();
        } catch (KafkaException e) {
            throw new UserException(
                    String.valueOf(
                            FailureException.because("bad Kafka settings", e).getMessage()),
                    e);
        }
    }

    /** The result of a Kafka call, or its failure as Kafka threw it. */
    public static <T> T await(Future<T> call) {
        try {
            return call.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException kafka ? kafka : new KafkaException(e.getCause());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** Waits for a Kafka call, and repeats it a few times if the cluster is away or has yet to hear of a new topic. */
    static <T> T awaitPatiently(Supplier<Future<T>> call) {
        for (int attempt = 1; ; attempt++) {
            try {
                return await(call.get());
            } catch (RetriableException e) {
                if (attempt == MOST_ATTEMPTS) {
                    throw e;
                }
                Utils.sleep(200L * attempt);
            }
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private static Future<String> clusterId(Admin admin, int patience) {
        return admin.describeCluster(new DescribeClusterOptions().timeoutMs(patience))
                .clusterId();
    }

    private static Map<String, Object> config(Map<String, ?> kafka, String prefix) {
        Map<String, Object> config = new HashMap<>(kafka);
        kafka.forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                config.put(key.substring(prefix.length()), value);
            }
        });
        // These would have a second client of ours taken for the topology's own.
        config.keySet()
                .removeIf(key -> key.matches("client\\.id|group\\.(id|instance\\.id|protocol)|transactional\\.id"));
        config.putIfAbsent("enable.metrics.push", false);
        config.putIfAbsent(CommonClientConfigs.METADATA_MAX_AGE_CONFIG, METADATA_AGE_MILLIS);
        return config;
    }
}
