package io.rankstream.benchmarks.stream;

import io.rankstream.schemas.RankingEvent;
import io.rankstream.schemas.RankingEventSerde;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.cluster.Topics;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;

/** The broker and the registry that a run's processes share, and a folder for their state. */
record Site(String bootstrap, String registry, Path folder) {
    static final int PARTITIONS = 4;

    /** What is done while the servers run. */
    interface Work {
        void run(Site site) throws IOException, InterruptedException;
    }

    /** Starts the servers, does the work, and deletes all that they stored. */
    static void during(Work work) throws IOException, InterruptedException {
        Logger.getLogger("").setLevel(Level.SEVERE);
        Path folder = Files.createTempDirectory("rankstream-benchmark-");
        Process servers = Jvm.start(List.of("-Xmx1g"), Servers.class, Stream.of(folder));
        try {
            String[] addresses = Jvm.firstLine(servers);
            work.run(new Site(addresses[0], addresses[1], folder));
        } finally {
            servers.getOutputStream().close();
            servers.waitFor();
            Utils.delete(folder.toFile());
        }
    }

    /** The default settings, for a new application that reads {@code topic} from its start. */
    Settings newApplication(String topic) {
        return Settings.of(newKeys(topic));
    }

    Map<String, String> newKeys(String topic) {
        String id = "run-" + UUID.randomUUID();
        return Map.of(
                "bootstrap.servers",
                bootstrap,
                "schema.registry.url",
                registry,
                "application.id",
                id,
                "topic.rankings",
                topic,
                "topic.snapshots",
                id + "-out",
                "topic.dead.letters",
                id + "-dead",
                "data.dir",
                folder.resolve(id).toString(),
                "http.port",
                "0");
    }

    void createTopic(String topic) {
        try (Cluster cluster =
                Cluster.connect(newApplication(topic).with(Setting.TOPIC_PARTITIONS.key(), "" + PARTITIONS))) {
            new Topics(cluster).createRankings();
        }
    }

    /** One request at a time, since a partition that is still being created turns the first away. */
    KafkaProducer<String, RankingEvent> producer() {
        RankingEventSerde avro = new RankingEventSerde();
        avro.configure(Map.of("schema.registry.url", registry), false);
        return new KafkaProducer<>(
                Map.of(
                        "bootstrap.servers",
                        bootstrap,
                        "batch.size",
                        128 << 10,
                        "max.in.flight.requests.per.connection",
                        1),
                new StringSerializer(),
                avro);
    }
}
