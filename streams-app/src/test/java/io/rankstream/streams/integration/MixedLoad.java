package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.internal.events.DeadLetter;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;

/**
 * The load of the fault run. A plain producer feeds long-lived polls of every kind, and {@link Organiser}s hold short
 * votes through HTTP. Whatever is acknowledged, and whatever is published, goes to the {@link Checker}.
 */
final class MixedLoad implements AutoCloseable {
    private static final int PROBE_POLLS = 16;

    final Checker checker = new Checker();
    private final Fleet fleet;
    private final Site site;
    private final Random random;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Future<?>> organisers = new ArrayList<>();
    /** Each source is here once for each hundredth of the ballots that it gives. */
    private final List<BallotSource> shares = new ArrayList<>();

    private final List<BallotSource> probes = new ArrayList<>();
    private volatile boolean ending;
    private long sent;
    private int probed;

    MixedLoad(Fleet fleet, long seed) {
        this.fleet = fleet;
        site = fleet.site;
        random = new Random(seed);
        site.follow(checker::read);
        shares.addAll(Collections.nCopies(50, begin("hot", BallotSource.Kind.PLAIN)));
        IntStream.range(0, 10)
                .forEach(
                        each -> shares.addAll(Collections.nCopies(3, begin("small-" + each, BallotSource.Kind.PLAIN))));
        IntStream.range(0, PROBE_POLLS).forEach(each -> probes.add(begin("probe-" + each, BallotSource.Kind.PLAIN)));
    }

    /** Adds the polls that need a definition, which the first release does not know. */
    void addDefinedPolls() {
        shares.addAll(Collections.nCopies(14, begin("sliding", BallotSource.Kind.SLIDING)));
        shares.addAll(Collections.nCopies(2, begin("revised", BallotSource.Kind.REVISED)));
        shares.addAll(Collections.nCopies(2, begin("retried", BallotSource.Kind.RETRIED)));
        shares.addAll(Collections.nCopies(2, begin("subsets", BallotSource.Kind.SUBSETS)));
        for (int number = 0; number < 3; number++) {
            Organiser organiser = new Organiser(fleet.instances, checker, threads, number, random.nextLong());
            organisers.add(threads.submit(() -> {
                while (!ending) {
                    organiser.holdAVote();
                }
                return null;
            }));
        }
    }

    /**
     * Keeps ballots flowing from before {@code fault} until it has returned, and sends at least {@code ballots} in all.
     * The fault comes while some acknowledged ballots are in no snapshot yet.
     */
    void castThrough(long ballots, Runnable fault) {
        long target = sent + ballots;
        long lead = 500 + random.nextInt(1_000);
        AtomicBoolean over = new AtomicBoolean();
        CompletableFuture<Void> flow = CompletableFuture.runAsync(
                () -> {
                    while (!over.get()) {
                        cast(1 + ballots / (sent < target ? 400 : 4_000));
                        Utils.sleep(50);
                    }
                },
                threads);
        try {
            Utils.sleep(lead);
            Site.await()
                    .alias("work is pending at the fault")
                    .until(() -> !differences("hot"::equals).isEmpty());
            fault.run();
        } finally {
            over.set(true);
            flow.join();
        }
        cast(target - sent);
    }

    /** Sends a ballot down every partition for each of several polls, and says if all were published in time. */
    boolean isFreshWithin(Duration patience) {
        probes.forEach(probe -> IntStream.range(0, Site.PARTITIONS).forEach(partition -> send(probe, partition)));
        probed += Site.PARTITIONS;
        long deadline = System.nanoTime() + patience.toNanos();
        while (!probes.stream().allMatch(probe -> site.ballots(probe.tally.poll) >= probed)) {
            if (System.nanoTime() > deadline) {
                return false;
            }
            Utils.sleep(100);
        }
        return true;
    }

    /** Waits until every poll that is not being voted in equals its direct fit, on the topic and on every instance. */
    void awaitExact() {
        awaitExact(poll -> !poll.startsWith(Organiser.NAME_PREFIX));
    }

    /** Lets the organisers finish their votes, and compares every poll. */
    void finish() {
        ending = true;
        Site.await().until(() -> organisers.stream().allMatch(Future::isDone));
        awaitExact(poll -> true);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }

    private void awaitExact(Predicate<String> chosen) {
        site.flush();
        Site.await()
                .pollInterval(Duration.ofMillis(500))
                .untilAsserted(() -> assertThat(differences(chosen)).isEmpty());
        organisers.stream()
                .filter(Future::isDone)
                .forEach(organiser -> assertThat(organiser).succeedsWithin(Duration.ZERO));
        assertThat(checker.violations()).isEmpty();
        for (Machine instance : fleet.instances) {
            for (String poll : List.of("hot", "small-0", "small-1", "small-2")) {
                Site.await()
                        .pollDelay(Duration.ZERO)
                        .untilAsserted(() -> assertThat(instance.process()
                                        .get("/api/polls/" + poll)
                                        .body())
                                .isEqualToIgnoringNewLines(
                                        SnapshotJson.write(site.newest(poll).orElseThrow())));
            }
        }
        // Only a ballot that came as its poll closed may be a dead letter.
        assertThat(site.deadLetters()).allSatisfy(letter -> {
            assertThat(letter.headers().lastHeader(DeadLetter.REASON).value())
                    .asString()
                    .isEqualTo("closed");
            assertThat(letter.value()).asString().contains(Organiser.NAME_PREFIX);
        });
    }

    private List<String> differences(Predicate<String> chosen) {
        site.snapshots();
        return checker.differences(chosen);
    }

    private BallotSource begin(String poll, BallotSource.Kind kind) {
        if (!kind.definition.isEmpty()) {
            Child instance = fleet.instances.get(0).process();
            Site.await()
                    .pollDelay(Duration.ZERO)
                    .until(() -> instance.call("PUT", "/api/polls/" + poll + "/definition", kind.definition)
                                    .statusCode()
                            == 200);
        }
        return new BallotSource(checker.begin(poll, kind.rules), kind, "p", random.nextLong());
    }

    private void cast(long ballots) {
        for (long i = 0; i < ballots; i++) {
            send(shares.get(random.nextInt(shares.size())), random.nextInt(Site.PARTITIONS));
            sent++;
        }
    }

    private void send(BallotSource source, int partition) {
        Event event = source.next();
        site.send(partition, site.avro(event), () -> checker.acknowledge(source.tally, event));
    }
}
