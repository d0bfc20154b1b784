package io.rankstream.streams.integration;

import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/**
 * A plain Kafka broker and controller, without the embedded broker's tuning or workaround. Its arguments are the
 * cluster's id and then its settings, as {@code key=value}. It ends with the process that started it.
 */
public final class BrokerMain {
    private BrokerMain() {}

    public static void main(String[] args) throws Exception {
        Logger.getLogger("").setLevel(Level.SEVERE);
        Map<String, String> config = Stream.of(args)
                .skip(1)
                .map(setting -> setting.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        new Formatter()
                .setNodeId(Integer.parseInt(config.get("node.id")))
                .setClusterId(args[0])
                .addDirectory(config.get("log.dirs"))
                .setMetadataLogDirectory(config.get("log.dirs"))
                .setControllerListenerName(config.get("controller.listener.names"))
                .setIgnoreFormatted(true)
                .run();
        KafkaRaftServer server = new KafkaRaftServer(new KafkaConfig(config, false), Time.SYSTEM);
        server.startup();
        Runtime.getRuntime().addShutdownHook(new Thread(server::shutdown));
        System.out.println("Listening");
        System.in.readAllBytes();
        Runtime.getRuntime().halt(0);
    }
}
