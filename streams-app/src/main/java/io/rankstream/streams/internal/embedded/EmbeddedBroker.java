package io.rankstream.streams.internal.embedded;

import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.settings.Setting;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;

/** A real Kafka broker and controller in this process: one node, on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final int NODE = 1;
    private static final String CONTROLLER = "CONTROLLER";
    /** Held here because the JDK forgets the filter of a logger that nothing refers to. */
    private static final Logger REPLICATION_LOG =
            Logger.getLogger("org.apache.kafka.controller.ReplicationControlManager");

    static {
        // On a busy machine our quick heartbeats are often answered late. Kafka counts them even so, but logs an error.
        REPLICATION_LOG.setFilter(record -> !String.valueOf(record.getMessage()).contains("Timed out heartbeat"));
    }

    private final KafkaRaftServer server;
    private final String address;

    private EmbeddedBroker(KafkaRaftServer server, String address) {
        this.server = server;
        this.address = address;
    }

    /** Starts on what the folder holds, or on a new cluster. {@code overrides} are the broker's own settings. */
    public static EmbeddedBroker start(Path folder, int port, Map<String, String> overrides) {
        String key = Setting.EMBEDDED_KAFKA_PORT.key();
        int broker = Loopback.claim(port, key);
        // Neither port is held until the server starts, so the system may offer the same one again.
        int controller = IntStream.generate(() -> Loopback.claim(0, key))
                .filter(free -> free != broker)
                .findFirst()
                .orElseThrow();
        String address = Loopback.HOST + ":" + broker;
        String logs = folder.toAbsolutePath().toString();
        Map<String, String> config = config(logs, address, Loopback.HOST + ":" + controller);
        config.putAll(overrides);
        KafkaRaftServer server = null;
        try {
            if (!Files.exists(folder.resolve("meta.properties"))) {
                format(logs);
            }
            server = CommitMarkerFix.newServer(new KafkaConfig(config, false));
            server.startup();
            return new EmbeddedBroker(server, address);
        } catch (Exception e) {
            if (server != null) {
                server.shutdown();
            }
            throw FailureException.because("the embedded broker cannot start in " + folder, e);
        }
    }

    /** The value for {@code bootstrap.servers}. */
    public String address() {
        return address;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private static void format(String logs) throws Exception {
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                .setNodeId(NODE)
                .setClusterId(Uuid.randomUuid().toString())
                .addDirectory(logs)
                .setMetadataLogDirectory(logs)
                .setControllerListenerName(CONTROLLER)
                .run();
    }

    private static Map<String, String> config(String logs, String address, String controller) {
        if (logs.contains(",")) {
            throw new FailureException("Kafka cannot keep its logs in a path with a comma; set data.dir: " + logs);
        }
        Map<String, String> config = new HashMap<>();
        config.put("process.roles", "broker,controller");
        config.put("node.id", Integer.toString(NODE));
        config.put("log.dirs", logs);
        config.put("listeners", "BROKER://" + address + "," + CONTROLLER + "://" + controller);
        config.put("listener.security.protocol.map", "BROKER:PLAINTEXT," + CONTROLLER + ":PLAINTEXT");
        config.put("inter.broker.listener.name", "BROKER");
        config.put("controller.listener.names", CONTROLLER);
        config.put("controller.quorum.voters", NODE + "@" + controller);
        config.put("auto.create.topics.enable", "false");

        // One node holds the only copy of everything.
        config.put("offsets.topic.replication.factor", "1");
        config.put("offsets.topic.num.partitions", "1");
        config.put("transaction.state.log.replication.factor", "1");
        config.put("transaction.state.log.min.isr", "1");
        config.put("transaction.state.log.num.partitions", "1");
        config.put("share.coordinator.state.topic.replication.factor", "1");
        config.put("share.coordinator.state.topic.min.isr", "1");
        // After Kafka's seven days of standstill, the service would no longer know what it had counted.
        config.put("offsets.retention.minutes", Integer.toString(Integer.MAX_VALUE));

        // After a kill, the broker must wait out its own old session, and readers the old open transaction.
        config.put("broker.session.timeout.ms", "6000");
        config.put("broker.heartbeat.interval.ms", "1000");
        config.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
        config.put("group.initial.rebalance.delay.ms", "0");

        // It shares a heap and a few cores with the rest of the service.
        config.put("log.cleaner.dedupe.buffer.size", Integer.toString(16 << 20));
        config.put("log.segment.bytes", Integer.toString(128 << 20));
        // A lone controller has no followers to show that it is alive.
        config.put("metadata.max.idle.interval.ms", "0");
        config.put("num.network.threads", "2");
        config.put("num.io.threads", "4");
        return config;
    }
}
