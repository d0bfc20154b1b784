package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.internal.embedded.EmbeddedBroker;
import io.rankstream.streams.internal.embedded.Loopback;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.metadata.storage.Formatter;
import org.junit.jupiter.api.Test;

/**
 * A transaction commits while one of its partitions has no leader. A lone broker is in that state for a moment as it
 * restarts, which no test could hit at will, so here the partition is on a second broker that is stopped.
 */
class HalfCommittedIT {
    private static final TopicPartition COUNTS = new TopicPartition("counts", 0);

    @Test
    void shouldFinishTheCommitOnceThePartitionIsBack() throws Exception {
        String controller = "127.0.0.1:" + Loopback.claim(0, "");
        int firstPort = Loopback.claim(0, "");
        int secondPort = Loopback.claim(0, "");
        Map<String, String> first = Map.of(
                "controller.quorum.voters", "1@" + controller,
                "listeners", "BROKER://127.0.0.1:" + firstPort + ",CONTROLLER://" + controller);
        Map<String, String> second = Map.of(
                "controller.quorum.voters",
                "1@" + controller,
                "listeners",
                "BROKER://127.0.0.1:" + secondPort,
                "process.roles",
                "broker",
                "node.id",
                "2");
        Map<String, Object> client = Map.of(
                "bootstrap.servers",
                "127.0.0.1:" + firstPort,
                "transactional.id",
                "t",
                "isolation.level",
                "read_committed");
        try (EmbeddedBroker coordinator = EmbeddedBroker.start(TestCluster.folder("first"), firstPort, first);
                Admin admin = Admin.create(client);
                KafkaProducer<String, String> producer =
                        new KafkaProducer<>(client, new StringSerializer(), new StringSerializer())) {
            // Before there is a second broker for the transaction log to land on.
            producer.initTransactions();
            Path folder = formatSecond(admin.describeCluster().clusterId().get());
            try (EmbeddedBroker leader = EmbeddedBroker.start(folder, secondPort, second)) {
                admin.createTopics(List.of(new NewTopic(COUNTS.topic(), Map.of(0, List.of(2)))))
                        .all()
                        .get();
                producer.beginTransaction();
                producer.send(new ProducerRecord<>(COUNTS.topic(), "committed")).get();
            }
            Site.await().until(() -> admin.describeCluster().nodes().get().size() == 1);
            producer.commitTransaction();

            try (EmbeddedBroker leader = EmbeddedBroker.start(folder, secondPort, second);
                    KafkaConsumer<String, String> consumer =
                            new KafkaConsumer<>(client, new StringDeserializer(), new StringDeserializer())) {
                Site.await()
                        .until(() -> admin.describeTransactions(List.of("t"))
                                        .description("t")
                                        .get()
                                        .state()
                                == TransactionState.COMPLETE_COMMIT);
                assertThat(consumer.endOffsets(List.of(COUNTS)).get(COUNTS))
                        .as("the last stable offset")
                        .isPositive();
                consumer.assign(List.of(COUNTS));
                consumer.seek(COUNTS, 0);
                assertThat(consumer.poll(Duration.ofMinutes(1)))
                        .extracting(r -> r.value())
                        .containsExactly("committed");
            }
        }
    }

    private static Path formatSecond(String clusterId) throws Exception {
        Path folder = TestCluster.folder("second");
        new Formatter()
                .setNodeId(2)
                .setClusterId(clusterId)
                .addDirectory(folder.toString())
                .setMetadataLogDirectory(folder.toString())
                .setControllerListenerName("CONTROLLER")
                .run();
        return folder;
    }
}
