package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.internal.embedded.EmbeddedRegistry;
import io.rankstream.streams.internal.embedded.Loopback;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.kafka.common.utils.Utils;

/** A broker and up to three instances, each a real process, and the harm that can be done to them. */
final class Fleet implements AutoCloseable {
    enum Fault {
        KILL,
        KILL_AND_DELETE_STATE,
        JOIN,
        LEAVE,
        /** One instance is killed and stays away. */
        LOSE,
        /** One instance stops for longer than its session and its transaction, then runs on as if nothing had happened. */
        FREEZE,
        BROKER_RESTART,
        BROKER_KILL,
        /** An instance is killed and comes back, with no schema cached, to a registry that is down. */
        REGISTRY_DOWN
    }

    final Site site;
    private final Path folder = TestCluster.folder("fleet");
    private final int brokerPort = Loopback.claim(0, "");
    private final EmbeddedRegistry registry = EmbeddedRegistry.start(folder.resolve("schemas.json"), 0);
    private final RegistryProxy proxy = new RegistryProxy(registry.url());
    private final List<Instance> instances = new ArrayList<>();
    private final Random random;
    private Child broker;
    private int started;

    private record Instance(Child process, Path data) {}

    Fleet(Random random) throws IOException {
        this.random = random;
        startBroker();
        site = new Site(
                new TestCluster(Loopback.HOST + ":" + brokerPort, registry.url()), Voters.WINDOW, "refit.interval=1s");
        site.settings.put("schema.registry.url", proxy.url());
        start(folder.resolve("app-" + started++));
    }

    List<Child> instances() {
        return instances.stream().map(Instance::process).toList();
    }

    /** The fault itself if there are the instances for it, or else the one that makes room. */
    Fault possible(Fault wanted) {
        return switch (wanted) {
            case JOIN -> instances.size() < 3 ? wanted : Fault.LEAVE;
            case LEAVE, LOSE -> instances.size() > 1 ? wanted : Fault.JOIN;
            default -> wanted;
        };
    }

    /** Does the harm, and returns once what it stopped has been started again. */
    void suffer(Fault fault) {
        Instance victim = instances.get(random.nextInt(instances.size()));
        switch (fault) {
            case KILL -> start(kill(victim));
            case KILL_AND_DELETE_STATE -> start(delete(kill(victim)));
            case JOIN -> start(folder.resolve("app-" + started++));
            case LEAVE -> {
                assertThat(victim.process().stop())
                        .as(victim.process().output())
                        .isZero();
                instances.remove(victim);
            }
            case LOSE -> kill(victim);
            case FREEZE -> {
                victim.process().signal("STOP");
                Utils.sleep(13_000);
                victim.process().signal("CONT");
            }
            case BROKER_RESTART, BROKER_KILL -> {
                if (fault == Fault.BROKER_RESTART) {
                    broker.stop();
                }
                broker.close();
                Site.await().until(() -> victim.process().get("/readyz").statusCode() == 503);
                startBroker();
            }
            case REGISTRY_DOWN -> {
                proxy.set(RegistryProxy.Mode.DROPPING);
                start(kill(victim));
                Site.await().until(() -> proxy.failed.get() > 60);
                proxy.set(RegistryProxy.Mode.UP);
            }
        }
    }

    void awaitReady() {
        for (Child instance : instances()) {
            instance.awaitOutput("Dashboard");
            Site.await().until(() -> {
                assertThat(instance.isAlive()).as(instance.output()).isTrue();
                return instance.get("/readyz").statusCode() == 200;
            });
        }
    }

    @Override
    public void close() {
        instances().forEach(Child::close);
        site.close();
        broker.close();
        proxy.close();
        registry.close();
    }

    private void startBroker() {
        broker = Child.main(BrokerMain.class, folder.resolve("kafka").toString(), Integer.toString(brokerPort));
        broker.awaitOutput("Listening");
    }

    private void start(Path data) {
        instances.add(new Instance(Child.rankstream(site.command("serve", "--set=data.dir=" + data)), data));
    }

    private Path kill(Instance instance) {
        instance.process().close();
        instances.remove(instance);
        return instance.data();
    }

    private static Path delete(Path data) {
        try {
            Utils.delete(data.toFile());
            return data;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
