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
     * Sends ballots in a stream, and calls {@code fault} in mid-flow, once it has seen that some which Kafka has
     * acknowledged are in no snapshot yet.
     */
    void castThrough(long ballots, Runnable fault) {
        cast(ballots / 2);
        boolean pending = false;
        for (int attempt = 0; attempt < 100 && !pending; attempt++) {
            cast(Math.max(1, ballots / 20));
            site.flush();
            // Long enough for a transaction to open, and at times to commit.
            Utils.sleep(random.nextInt(150));
            pending = published() < site.acknowledged.get();
        }
        assertThat(pending).as("work is pending at the fault").isTrue();
        fault.run();
        cast(ballots / 2);
    }

    /** Waits until every ballot is in a snapshot, and fails if there are more. */
    void awaitPublished() {
        site.flush();
        Site.await().until(() -> published() >= sent);
        assertThat(published()).isEqualTo(sent);
    }
}
