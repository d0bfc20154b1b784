package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.topology.DirectFit;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.utils.Utils;

/** A seeded load: half for one hot poll and half for twenty small ones, out of order over five panes. */
final class Voters {
    private static final Instant START = Instant.parse("2026-03-01T12:00:00Z");
    private static final int SMALL_POLLS = 20;
    private static final int PROBE_POLLS = 16;
    /** A window of this size holds every pane, so that a poll's newest window has all its ballots. */
    static final String WINDOW = "window.size=5m";

    final DirectFit direct;
    private final Site site;
    private final Random random;
    private final Sampler sampler;
    private long sent;
    private int probes;

    Voters(Site site, long seed) {
        this.site = site;
        this.direct = site.directFit();
        this.random = new Random(seed);
        this.sampler = Sampler.closed(12, StageLaw.geometrics(0.4), seed);
    }

    long sent() {
        return sent;
    }

    /** Does not wait for Kafka. */
    void cast(long ballots) {
        for (long i = 0; i < ballots; i++) {
            String poll = random.nextBoolean() ? "hot" : "poll " + random.nextInt(SMALL_POLLS);
            cast(poll, random.nextInt(Site.PARTITIONS));
        }
    }

    /** Sends a ballot down every partition for each of several polls, and waits until all of them are published. */
    void probe() {
        for (int i = 0; i < PROBE_POLLS * Site.PARTITIONS; i++) {
            cast("probe " + i / Site.PARTITIONS, i % Site.PARTITIONS);
        }
        probes++;
        Site.await().until(() -> published("probe") >= probes * PROBE_POLLS * Site.PARTITIONS);
    }

    private synchronized void cast(String poll, int partition) {
        Event event = new Event(
                poll,
                sampler.nextBallot(1 + random.nextInt(8), item -> "item " + item),
                START.plusSeconds(random.nextInt(300)));
        direct.accept(event);
        site.send(partition, event);
        sent++;
    }

    /** The ballots in committed snapshots. */
    private long published(String pollPrefix) {
        Map<String, Long> byPoll = new HashMap<>();
        site.snapshots()
                .values()
                .forEach(snapshot -> byPoll.merge(snapshot.getPoll(), snapshot.getBallots(), Math::max));
        byPoll.keySet().removeIf(poll -> !poll.startsWith(pollPrefix));
        return byPoll.values().stream().mapToLong(Long::longValue).sum();
    }

    /**
     * Keeps ballots flowing from another thread, from before {@code fault} until it has returned, and sends at least
     * {@code ballots} in all. The fault comes once acknowledged ballots are seen to be in no snapshot yet.
     */
    void castThrough(long ballots, Runnable fault) {
        long target = sent + ballots;
        long lead = 300 + random.nextInt(1_000);
        AtomicBoolean over = new AtomicBoolean();
        Runnable load = () -> {
            while (!over.get()) {
                cast(1 + ballots / 1_500);
                Utils.sleep(10);
            }
        };
        // Not on the common pool: it may have one thread, which the wait for a killed process needs.
        CompletableFuture<Void> flow = CompletableFuture.runAsync(load, work -> new Thread(work).start());
        try {
            Utils.sleep(lead);
            Site.await().alias("work is pending at the fault").until(() -> site.acknowledged.get() > published(""));
            fault.run();
        } finally {
            over.set(true);
            flow.join();
        }
        cast(target - sent);
    }

    /** Waits until every ballot is in a snapshot, and fails if there are more. */
    void awaitPublished() {
        site.flush();
        Site.await().until(() -> published("") >= sent);
        assertThat(published("")).isEqualTo(sent);
    }
}
