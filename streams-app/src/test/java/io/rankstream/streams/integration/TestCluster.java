package io.rankstream.streams.integration;

import io.rankstream.streams.internal.embedded.EmbeddedBroker;
import io.rankstream.streams.internal.embedded.EmbeddedRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.ConfluentKafkaContainer;

/**
 * The broker and registry that the integration tests share: the embedded ones or, with {@code -Dcluster=containers},
 * Confluent's in Docker. Either lasts as long as the test process.
 */
record TestCluster(String bootstrap, String registry) {
    private static final String CONFLUENT_VERSION = "8.1.0";
    private static TestCluster shared;

    static {
        Logger.getLogger("").setLevel(Level.SEVERE);
    }

    static synchronized TestCluster shared() {
        if (shared == null) {
            String kind = System.getProperty("cluster", "embedded");
            shared = switch (kind) {
                case "embedded" -> embedded();
                case "containers" -> containers();
                default -> throw new IllegalArgumentException("-Dcluster takes embedded or containers, not " + kind);
            };
        }
        return shared;
    }

    /** A new folder under target, where it can be looked at after a failure. */
    static Path folder(String name) {
        try {
            return Files.createTempDirectory(
                    Files.createDirectories(Path.of("target", "it").toAbsolutePath()), name + "-");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static TestCluster embedded() {
        Path folder = folder("cluster");
        return new TestCluster(
                EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of()).address(),
                EmbeddedRegistry.start(folder.resolve("schemas.json"), 0).url());
    }

    private static TestCluster containers() {
        Network network = Network.newNetwork();
        ConfluentKafkaContainer kafka = new ConfluentKafkaContainer("confluentinc/cp-kafka:" + CONFLUENT_VERSION)
                .withListener("kafka:19092")
                .withNetwork(network);
        kafka.start();
        GenericContainer<?> registry = new GenericContainer<>("confluentinc/cp-schema-registry:" + CONFLUENT_VERSION)
                .withNetwork(network)
                .withExposedPorts(8081)
                .withEnv("SCHEMA_REGISTRY_HOST_NAME", "registry")
                .withEnv("SCHEMA_REGISTRY_LISTENERS", "http://0.0.0.0:8081")
                .withEnv("SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS", "PLAINTEXT://kafka:19092")
                .waitingFor(Wait.forHttp("/subjects"));
        registry.start();
        return new TestCluster(
                kafka.getBootstrapServers(), "http://" + registry.getHost() + ":" + registry.getMappedPort(8081));
    }
}
