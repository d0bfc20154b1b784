package io.rankstream.benchmarks.stream;

import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.schemas.FirstChoiceCount;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.schemas.RankingEvent;
import io.rankstream.streams.internal.service.Service;
import io.rankstream.streams.internal.snapshots.PublishedSnapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.utils.Utils;

/**
 * The time from when an event is due to be sent until a committed snapshot that holds it has been read. Each partition's
 * ballots begin with an item of its own, so a snapshot's first choices say just how far into each partition it goes.
 */
final class Latency {
    static final int EVENTS_PER_SECOND = 50_000;

    private static final String TOPIC = "paced";
    private static final String MARK = "partition ";
    private static final int WARM_UP_EVENTS = 15 * EVENTS_PER_SECOND;
    private static final int EVENTS = WARM_UP_EVENTS + 30 * EVENTS_PER_SECOND;

    private final double[] publishedAt = new double[EVENTS];
    private final int[] published = new int[Site.PARTITIONS];

    /** The latencies after the warm-up, in seconds and in order of size. */
    double[] measure(Site site) {
        site.createTopic(TOPIC);
        try (Service service = Service.start(site.newApplication(TOPIC), false, this::see);
                KafkaProducer<String, RankingEvent> producer = site.producer()) {
            double start = Waiting.until(() -> service.notReady().isEmpty());
            Sampler sampler = Feed.hotSampler();
            for (int event = 0; event < EVENTS; event++) {
                while (Waiting.now() < due(event, start)) {
                    Utils.sleep(1);
                }
                List<String> items = new ArrayList<>(Feed.hotBallot(sampler).items());
                items.set(0, MARK + event % Site.PARTITIONS);
                Feed.send(producer, TOPIC, event % Site.PARTITIONS, items);
            }
            Waiting.until(this::isComplete);
            double[] latencies = new double[EVENTS - WARM_UP_EVENTS];
            Arrays.setAll(latencies, i -> publishedAt[WARM_UP_EVENTS + i] - due(WARM_UP_EVENTS + i, start));
            Arrays.sort(latencies);
            return latencies;
        }
    }

    private static double due(int event, double start) {
        return start + (double) event / EVENTS_PER_SECOND;
    }

    private synchronized boolean isComplete() {
        return Arrays.stream(published).sum() == EVENTS;
    }

    private synchronized void see(PublishedSnapshot record) {
        double now = Waiting.now();
        ModelSnapshot snapshot = record.snapshot();
        for (FirstChoiceCount first : snapshot == null ? List.<FirstChoiceCount>of() : snapshot.getFirstChoices()) {
            int partition = Integer.parseInt(first.getItem().substring(MARK.length()));
            while (published[partition] < first.getBallots()) {
                publishedAt[published[partition]++ * Site.PARTITIONS + partition] = now;
            }
        }
    }
}
