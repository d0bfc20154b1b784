package io.rankstream.streams.internal.service;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.cluster.CheckedTopics;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.cluster.EarlierRelease;
import io.rankstream.streams.internal.desk.PollDesk;
import io.rankstream.streams.internal.desk.PollException;
import io.rankstream.streams.internal.desk.Recount;
import io.rankstream.streams.internal.embedded.EmbeddedBroker;
import io.rankstream.streams.internal.embedded.EmbeddedRegistry;
import io.rankstream.streams.internal.embedded.Loopback;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.http.Backend;
import io.rankstream.streams.internal.http.WebServer;
import io.rankstream.streams.internal.links.Signer;
import io.rankstream.streams.internal.links.Voting;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.polls.Rules;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.PublishedSnapshot;
import io.rankstream.streams.internal.snapshots.SnapshotCodec;
import io.rankstream.streams.internal.state.RuleRecords;
import io.rankstream.streams.internal.tasks.Activity;
import io.rankstream.streams.internal.topology.Engine;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the parts of the service in order, and stops them in reverse. */
public final class Service implements Backend, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);
    private static final Duration STORE_PATIENCE = Duration.ofSeconds(12);

    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final List<String> description = new ArrayList<>();
    private final Activity activity = new Activity();
    private final AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();
    private volatile @Nullable Processing processing;
    private volatile @Nullable EventProducer producer;
    private volatile @Nullable PollDesk desk;
    private volatile @Nullable SnapshotFollower follower;
    private volatile boolean closing;
    private String url = "";
    private String publicUrl = "";

    private Service() {}

    /** {@code listener} is given each committed snapshot, on a thread of its own. */
    public static Service start(Settings settings, boolean demo, Consumer<PublishedSnapshot> listener) {
        Service service = new Service();
        try {
            service.startParts(settings, demo, listener);
            return service;
        } catch (RuntimeException e) {
            service.close();
            throw e instanceof KafkaException ? FailureException.because("cannot start", e) : e;
        }
    }

    /** What the service listens on and what it uses, a line each. */
    public List<String> description() {
        return List.copyOf(description);
    }

    /** The URL at which this machine reaches the web server, with no slash at the end. */
    public String url() {
        return url;
    }

    /** The URL at which voters reach the web server. */
    public String publicUrl() {
        return publicUrl;
    }

    /** Throws the fault that has stopped the service, if there is one. */
    public void throwIfFailed() {
        RuntimeException fault = failure.get();
        if (fault != null) {
            throw fault;
        }
    }

    /** Stores events without checking their polls' rules. The future completes once Kafka has them all. */
    public CompletableFuture<?> store(List<Event> events) {
        return Objects.requireNonNull(producer).sendAll(events, System.currentTimeMillis());
    }

    @Override
    public boolean hasStarted() {
        return processing != null;
    }

    @Override
    public Posting post(String poll) {
        // One time for the whole request, so that a closesAt cannot fall inside it.
        long now = System.currentTimeMillis();
        Rules rules = desk().rulesIfOpen(poll, now);
        return new Posting() {
            @Override
            public void check(Event event) {
                EventProducer.check(event);
                rules.check(event.ballot(), event.labels());
            }

            @Override
            public long store(List<Event> events) {
                return desk().inTime(
                                poll,
                                Objects.requireNonNull(producer)
                                        .sendAll(events, now)
                                        .join());
            }
        };
    }

    @Override
    public Optional<Definition> definition(String poll) {
        return desk().definition(poll);
    }

    @Override
    public void define(String poll, Definition definition) {
        // Refused here, a bad one costs the topology nothing.
        desk().check(definition);
        desk().define(poll, definition);
    }

    @Override
    public void closePoll(String poll) {
        desk().closePoll(poll);
        // This instance may still have the final snapshot of a deleted poll of the same name.
        if (!Objects.requireNonNull(follower).catchUp(poll)) {
            throw new PollException(
                    PollException.Kind.NO_ANSWER,
                    "the poll is closed, but this instance has yet to read its snapshots; ask again");
        }
    }

    @Override
    public void delete(String poll) {
        desk().delete(poll);
        Objects.requireNonNull(follower).catchUp(poll);
    }

    @Override
    public Signer openLinks(String poll) {
        desk().openLinks(poll);
        return desk().signer(poll);
    }

    @Override
    public Optional<Voting> knownVoting(String poll) {
        return desk().knownVoting(poll);
    }

    @Override
    public void catchUp(String poll) {
        desk().catchUp(poll);
    }

    @Override
    public Export export(ModelSnapshot newest) {
        Recount recount = desk().recount(newest);
        return new Export(recount.ballots(), newest.getFinal$() || !recount.mayLackBallots());
    }

    @Override
    public Optional<String> notReady() {
        Processing started = processing;
        if (started == null || closing) {
            return Optional.of(closing ? "stopping" : "starting");
        }
        boolean caughtUp = Objects.requireNonNull(follower).isCaughtUp() && desk().isCaughtUp();
        return started.notReady().or(() -> caughtUp ? Optional.empty() : Optional.of("reading the snapshot topic"));
    }

    @Override
    public Activity activity() {
        return activity;
    }

    @Override
    public long lag() {
        Processing started = processing;
        return started == null ? 0 : started.lag();
    }

    @Override
    public void close() {
        closing = true;
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception e) {
                LOG.warn("A part of the service did not stop cleanly", e);
            }
        }
    }

    private void startParts(Settings given, boolean demo, Consumer<PublishedSnapshot> listener) {
        // What can be refused at once comes before what is slow.
        Engine.config(given);
        DataFolder data = keep(DataFolder.open(given.get(Setting.DATA_DIR)));
        WebServer web = keep(WebServer.bind(given, this, data.scratch(), demo));
        url = web.url();
        publicUrl = web.publicUrl();
        description.add("Dashboard  " + url);
        boolean embedded = given.passThrough(Settings.BOOTSTRAP_SERVERS).isEmpty();
        Settings settings =
                (embedded ? startEmbedded(given, data) : given).with(Setting.HTTP_PUBLIC_URL.key(), publicUrl);
        SnapshotCodec.checkWritable(settings);

        Cluster cluster = keep(Cluster.connect(settings));
        describe(cluster, embedded, embedded && !given.hasRegistry());
        if (embedded) {
            cluster.dismissMembers();
        }
        EarlierRelease.requireStopped(cluster);
        CheckedTopics topics = new CheckedTopics(
                cluster, embedded && !demo ? CheckedTopics.Host.SERVICE_ON_LONE_BROKER : CheckedTopics.Host.SERVICE);

        Processing started = keep(new Processing(cluster, topics, data.state(cluster.id()), activity, this::fail));
        started.start();
        producer = keep(new EventProducer(cluster, STORE_PATIENCE));
        desk = keep(new PollDesk(
                cluster,
                new PollDesk.Listener() {
                    @Override
                    public void defined(String poll, Optional<RuleRecords.Defined> definition) {
                        web.accept(poll, definition);
                    }

                    @Override
                    public void failed(FailureException fault) {
                        fail(fault);
                    }
                },
                keep(cluster.endProbe())));
        SnapshotFollower following = new SnapshotFollower(cluster, web, desk(), listener, this::fail);
        following.start();
        follower = following;
        processing = started;
        // The web server stops before the producer, so that a request in flight can still be stored.
        parts.remove(web);
        parts.push(web);
        keep(following);
    }

    private Settings startEmbedded(Settings given, DataFolder data) {
        int port = given.get(Setting.EMBEDDED_KAFKA_PORT);
        // Of the two ports that another service may hold, the broker's is the one to name.
        Loopback.claim(port, Setting.EMBEDDED_KAFKA_PORT.key());
        Settings settings = given;
        if (!given.hasRegistry()) {
            EmbeddedRegistry registry =
                    keep(EmbeddedRegistry.start(data.schemas(), given.get(Setting.EMBEDDED_REGISTRY_PORT)));
            settings = given.with(Settings.REGISTRY_URL, registry.url());
        }
        return settings.with(
                Settings.BOOTSTRAP_SERVERS,
                keep(EmbeddedBroker.start(data.kafka(), port, Map.of())).address());
    }

    private void describe(Cluster cluster, boolean ownBroker, boolean ownRegistry) {
        Settings settings = cluster.settings();
        description.add("Kafka      " + cluster.address() + (ownBroker ? " (embedded)" : ""));
        description.add("Registry   "
                + settings.passThrough(Settings.REGISTRY_URL).orElse("none").replaceAll("//[^/,]*@", "//")
                + (ownRegistry ? " (embedded)" : ""));
        description.add("Topics     " + settings.get(Setting.TOPIC_RANKINGS) + " in; "
                + settings.get(Setting.TOPIC_SNAPSHOTS) + " and " + settings.get(Setting.TOPIC_DEAD_LETTERS) + " out");
    }

    private PollDesk desk() {
        return Objects.requireNonNull(desk);
    }

    private void fail(RuntimeException fault) {
        if (!closing) {
            failure.compareAndSet(null, fault);
        }
    }

    private <T extends AutoCloseable> T keep(T part) {
        parts.push(part);
        return part;
    }
}
