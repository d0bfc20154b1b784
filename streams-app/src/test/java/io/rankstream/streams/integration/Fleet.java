package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.internal.cli.Main;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.embedded.EmbeddedRegistry;
import io.rankstream.streams.internal.embedded.Loopback;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.common.ElectionType;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;

/** What operators have: three brokers that keep three replicas, and three instances, each a real process. */
final class Fleet implements AutoCloseable {
    private static final List<String> BROKERS = List.of("broker-0", "broker-1", "broker-2");

    final List<Machine> brokers = new ArrayList<>();
    final List<Machine> instances = new ArrayList<>();
    final Network network;
    final RegistryProxy registryProxy;
    final Site site;

    private final int port;
    private final int controllerPort;
    /** The port by which the test itself reaches the brokers, whatever links are cut. */
    private final int outsidePort;

    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final Admin admin;

    /** Starts the brokers, and creates the input and output topics. Each setting is {@code key=value}. */
    Fleet(String... settings) throws IOException {
        int[] ports = IntStream.generate(() -> Loopback.claim(0, ""))
                .distinct()
                .limit(3)
                .toArray();
        port = ports[0];
        controllerPort = ports[1];
        outsidePort = ports[2];
        try {
            network = keep(new Network(BROKERS, List.of(port, controllerPort)));
            for (String name : BROKERS) {
                instances.add(keep(new Machine("instance-" + brokers.size(), network)));
                brokers.add(keep(new Machine(name, network)));
            }
            String clusterId = Uuid.randomUuid().toString();
            brokers.forEach(broker -> startBroker(broker, clusterId));
            EmbeddedRegistry registry =
                    keep(EmbeddedRegistry.start(TestCluster.folder("registry").resolve("schemas.json"), 0));
            registryProxy = keep(new RegistryProxy(registry.url()));
            brokers.forEach(broker -> broker.process().awaitOutput("Listening"));
            String outside = eachBroker(name -> network.address(name) + ":" + outsidePort);
            admin = keep(Admin.create(Map.of("bootstrap.servers", outside, "request.timeout.ms", 5_000)));
            Site.await()
                    .until(() -> Cluster.await(admin.describeCluster().nodes()).size() == BROKERS.size());
            site = keep(new Site(new TestCluster(outside, registry.url()), settings));
        } catch (IOException | RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    /** Starts {@code serve} from the jar of this build or of a release. */
    void serve(Machine instance, Path jar) {
        Map<String, String> settings = new TreeMap<>(site.settings);
        settings.put("bootstrap.servers", eachBroker(name -> name + ":" + port));
        settings.put("schema.registry.url", registryProxy.url());
        settings.put("data.dir", instance.disk.resolve("data").toString());
        settings.put("client.id", instance.name);
        // An instance that comes back takes its share of the tasks at once, and not after a warm-up of minutes.
        settings.put("acceptable.recovery.lag", Integer.toString(Integer.MAX_VALUE));
        Stream<String> flags = settings.entrySet().stream().map(setting -> "--set=" + setting);
        instance.start(
                jar,
                Stream.concat(Stream.of(Main.class.getName(), "serve"), flags).toArray(String[]::new));
    }

    /** Starts this build on the instances that have no process yet, and waits until all is well. */
    void serveEverywhere() {
        instances.stream()
                .filter(instance -> instance.process() == null)
                .forEach(instance -> serve(instance, Child.JAR));
        awaitHealthy();
    }

    /** The instances that have tasks now. Harm to any other would prove little. */
    List<Machine> workingInstances() {
        Collection<MemberDescription> members = Cluster.await(
                        admin.describeConsumerGroups(List.of(site.name)).all())
                .get(site.name)
                .members();
        return instances.stream()
                .filter(instance -> members.stream()
                        .anyMatch(member -> member.clientId().startsWith(instance.name)
                                && !member.assignment().topicPartitions().isEmpty()))
                .toList();
    }

    /** Waits until every process is up, every replica is in sync, and each broker leads its share again. */
    void awaitHealthy() {
        brokers.forEach(broker -> broker.process().awaitOutput("Listening"));
        Site.await()
                .ignoreExceptionsInstanceOf(KafkaException.class)
                .alias("every replica is in sync")
                .until(() -> {
                    List<TopicPartitionInfo> partitions = partitions();
                    if (partitions.stream()
                            .anyMatch(partition -> partition.isr().size() < BROKERS.size())) {
                        return false;
                    }
                    boolean balanced = partitions.stream()
                            .allMatch(partition -> partition.replicas().get(0).equals(partition.leader()));
                    if (!balanced) {
                        Cluster.await(
                                admin.electLeaders(ElectionType.PREFERRED, null).partitions());
                    }
                    return balanced;
                });
        for (Machine instance : instances) {
            Child process = instance.process();
            Site.await()
                    .failFast(() ->
                            assertThat(process.isAlive()).as(process::output).isTrue())
                    .ignoreExceptionsInstanceOf(CompletionException.class)
                    .untilAsserted(() -> {
                        HttpResponse<String> ready = process.get("/readyz");
                        assertThat(ready.statusCode())
                                .as("%s: %s", instance.name, ready.body())
                                .isEqualTo(200);
                    });
        }
    }

    @Override
    public void close() {
        parts.forEach(part -> Utils.closeQuietly(part, "part of the fleet"));
    }

    private List<TopicPartitionInfo> partitions() {
        Set<String> topics = Cluster.await(
                admin.listTopics(new ListTopicsOptions().listInternal(true)).names());
        return new TreeMap<>(Cluster.await(admin.describeTopics(topics).allTopicNames()))
                .values().stream().flatMap(topic -> topic.partitions().stream()).toList();
    }

    /** Every timeout is Kafka's default. */
    private void startBroker(Machine broker, String clusterId) {
        String address = network.address(broker.name);
        String outside = "OUTSIDE://" + address + ":" + outsidePort;
        String inside = "INSIDE://%1$s:" + port + ",CONTROLLER://%1$s:" + controllerPort + "," + outside;
        broker.start(
                Child.JAR,
                BrokerMain.class.getName(),
                clusterId,
                "process.roles=broker,controller",
                "node.id=" + BROKERS.indexOf(broker.name),
                "log.dirs=" + broker.disk.resolve("kafka"),
                "listeners=" + inside.formatted(address),
                "advertised.listeners=" + inside.formatted(broker.name),
                "listener.security.protocol.map=INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT,OUTSIDE:PLAINTEXT",
                "inter.broker.listener.name=INSIDE",
                "controller.listener.names=CONTROLLER",
                "controller.quorum.voters="
                        + eachBroker(name -> BROKERS.indexOf(name) + "@" + name + ":" + controllerPort),
                "auto.create.topics.enable=false",
                "default.replication.factor=3",
                "min.insync.replicas=2",
                // Six processes share a few cores and little heap.
                "offsets.topic.num.partitions=3",
                "transaction.state.log.num.partitions=3",
                "log.cleaner.dedupe.buffer.size=" + (16 << 20),
                "num.network.threads=1",
                "num.io.threads=2");
    }

    private static String eachBroker(UnaryOperator<String> text) {
        return BROKERS.stream().map(text).collect(Collectors.joining(","));
    }

    private <T extends AutoCloseable> T keep(T part) {
        parts.push(part);
        return part;
    }
}
