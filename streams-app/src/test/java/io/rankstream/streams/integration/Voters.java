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
    /** A window of this size holds every pane, so that a poll's newest window has all its ballots. */
    static final String WINDOW = "window.size=5m";

    final DirectFit direct;
    private final Site site;
    private final Random random;
    private final Sampler sampler;
    private long sent;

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
            Event event = new Event(
                    random.nextBoolean() ? "hot" : "poll " + random.nextInt(SMALL_POLLS),
                    sampler.nextBallot(1 + random.nextInt(8), item -> "item " + item),
                    START.plusSeconds(random.nextInt(300)));
            direct.accept(event);
            site.send(random.nextInt(Site.PARTITIONS), event);
            sent++;
        }
    }

    /** The ballots in committed snapshots. */
    long published() {
        Map<String, Long> byPoll = new HashMap<>();
        site.snapshots()
                .values()
                .forEach(snapshot -> byPoll.merge(snapshot.getPoll(), snapshot.getBallots(), Math::max));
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
        CompletableFuture<Void> flow = CompletableFuture.runAsync(() -> {
            while (!over.get()) {
                cast(1 + ballots / 1_500);
                Utils.sleep(10);
            }
        });
        try {
            Utils.sleep(lead);
            Site.await().alias("work is pending at the fault").until(() -> site.acknowledged.get() > published());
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
        Site.await().until(() -> published() >= sent);
        assertThat(published()).isEqualTo(sent);
    }
}
