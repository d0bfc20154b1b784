package io.rankstream.benchmarks.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.schemas.RankingEvent;
import io.rankstream.streams.internal.service.Service;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.PublishedSnapshot;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;

/** Passes short-lived polls through the service as fast as it takes them, and watches what it holds meanwhile. */
final class Expiry {
    static final int BALLOTS = 2;
    static final String TTL = "10s";

    private static final String TOPIC = "expiry";
    private static final int SAMPLES = 10;

    /** Polls that are sent and not yet published. With more, a poll could expire before its first snapshot. */
    private static final int MOST_IN_FLIGHT = 3_000;

    private final Set<String> complete = ConcurrentHashMap.newKeySet();
    private final AtomicLong published = new AtomicLong();
    private final AtomicLong deleted = new AtomicLong();

    /**
     * Gives the seconds that it took, and then three figures after each tenth of the polls and once all have expired: the
     * heap that is live and the stores' size on disk, in MiB, and the polls in the catalogue.
     */
    double[] measure(Site site, int polls) throws IOException {
        site.createTopic(TOPIC);
        Settings settings = site.newApplication(TOPIC).with(Setting.POLL_TTL.key(), TTL);
        DoubleStream.Builder samples = DoubleStream.builder();
        Sampler sampler = Sampler.closed(6, StageLaw.geometrics(0.5), 1);
        try (Service service = Service.start(settings, false, this::see);
                KafkaProducer<String, RankingEvent> producer = site.producer()) {
            double start = until(service, () -> service.notReady().isEmpty());
            for (int poll = 1; poll <= polls; poll++) {
                long sent = poll;
                until(service, () -> sent - published.get() <= MOST_IN_FLIGHT);
                String name = Long.toHexString(poll * 0x9E3779B97F4A7C15L);
                // Both ballots have one time, so that a poll has one window and one tombstone.
                long now = System.currentTimeMillis();
                for (int ballot = 0; ballot < BALLOTS; ballot++) {
                    List<String> items =
                            sampler.nextBallot(4, item -> name + "/" + item).items();
                    Feed.send(
                            producer,
                            TOPIC,
                            (poll + ballot) % Site.PARTITIONS,
                            now,
                            new RankingEvent(name, items, 1L, null));
                }
                if (poll % Math.max(1, polls / SAMPLES) == 0) {
                    sample(service, settings, samples);
                }
            }
            double seconds = until(service, () -> deleted.get() == polls) - start;
            sample(service, settings, samples);
            return DoubleStream.concat(DoubleStream.of(seconds), samples.build())
                    .toArray();
        }
    }

    /** A poll counts as deleted only if it has had a snapshot of all its ballots. */
    private void see(PublishedSnapshot record) {
        ModelSnapshot snapshot = record.snapshot();
        if (snapshot == null && complete.remove(record.key().poll())) {
            deleted.incrementAndGet();
        } else if (snapshot != null && snapshot.getBallots() == BALLOTS && complete.add(snapshot.getPoll())) {
            published.incrementAndGet();
        }
    }

    private static double until(Service service, BooleanSupplier condition) {
        return Waiting.until(() -> {
            service.throwIfFailed();
            return condition.getAsBoolean();
        });
    }

    private static void sample(Service service, Settings settings, DoubleStream.Builder samples) throws IOException {
        System.gc();
        samples.add((Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) / 1048576.0);
        samples.add(size(settings.get(Setting.DATA_DIR).toFile()) / 1048576.0);
        URI list = URI.create(service.url() + "/api/polls?limit=1");
        try (InputStream answer = list.toURL().openStream()) {
            samples.add(Double.parseDouble(
                    new String(answer.readAllBytes(), UTF_8).replaceFirst("(?s).*\"total\":(\\d+).*", "$1")));
        }
    }

    /** A file that RocksDB deletes meanwhile counts as empty. */
    private static long size(File file) {
        File[] inside = file.listFiles();
        return inside == null
                ? file.length()
                : Stream.of(inside).mapToLong(Expiry::size).sum();
    }
}
