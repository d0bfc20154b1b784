package io.rankstream.benchmarks.stream;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import io.rankstream.schemas.RankingEvent;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * A topic that has been filled with seeded Avro events, and what must come of them.
 *
 * @param ballots in each poll
 * @param inversions of the first poll, by a direct fit of its ballots
 */
record Feed(String topic, int polls, long ballots, long inversions) {
    static final String FIRST_POLL = "poll 0";
    static final int HOT_DEPTH = 10;

    private static final List<String> HOT_ITEMS =
            IntStream.range(0, 50).mapToObj(item -> "item" + item).toList();

    /** One poll, of the top 10 of 50 items. So little agreement makes nearly every ballot different. */
    static Feed hot(Site site, long ballots) {
        Sampler sampler = hotSampler();
        return fill(site, "hot-" + ballots, 1, ballots, poll -> hotBallot(sampler));
    }

    /** Polls of 20 lists of 30 URLs, from a pool of 200 of each poll's own. */
    static Feed searches(Site site, int polls) {
        Sampler sampler = Sampler.closed(200, StageLaw.geometrics(0.04), 1);
        return fill(site, "searches-" + polls, polls, 20, poll -> sampler.nextBallot(30, place -> url(poll, place)));
    }

    static Sampler hotSampler() {
        return Sampler.closed(HOT_ITEMS.size(), StageLaw.geometrics(0.1), 1);
    }

    static Ballot hotBallot(Sampler sampler) {
        return sampler.nextBallot(HOT_DEPTH, HOT_ITEMS::get);
    }

    static Feed parse(String text) {
        String[] parts = text.split(",", -1);
        return new Feed(parts[0], Integer.parseInt(parts[1]), Long.parseLong(parts[2]), Long.parseLong(parts[3]));
    }

    long events() {
        return polls * ballots;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A trial fails unless it finds every event.
    static void send(
            KafkaProducer<String, RankingEvent> producer, String topic, int partition, long time, RankingEvent event) {
        producer.send(new ProducerRecord<>(topic, partition, time, null, event));
    }

    /** To the first poll, now. */
    static void send(KafkaProducer<String, RankingEvent> producer, String topic, int partition, List<String> items) {
        send(producer, topic, partition, System.currentTimeMillis(), new RankingEvent(FIRST_POLL, items, 1L, null));
    }

    /** For {@link #parse}. */
    @Override
    public String toString() {
        return topic + "," + polls + "," + ballots + "," + inversions;
    }

    /** Poll after poll, with each one's ballots dealt round all the partitions. */
    private static Feed fill(Site site, String topic, int polls, long ballots, IntFunction<Ballot> next) {
        site.createTopic(topic);
        // A refit reads each of the last eight panes, so feeds that are compared must not differ in how many they fill.
        long time = System.currentTimeMillis();
        Counts first = new Counts();
        try (KafkaProducer<String, RankingEvent> producer = site.producer()) {
            for (int poll = 0; poll < polls; poll++) {
                for (long i = 0; i < ballots; i++) {
                    Ballot ballot = next.apply(poll);
                    if (poll == 0) {
                        first.accept(ballot);
                    }
                    RankingEvent event = new RankingEvent("poll " + poll, ballot.items(), 1L, null);
                    send(producer, topic, (int) (i % Site.PARTITIONS), time, event);
                }
            }
        }
        return new Feed(
                topic, polls, ballots, Estimator.of(Model.IGM).fit(first).inversions());
    }

    private static String url(int poll, int place) {
        return "https://example.org/" + Long.toHexString((200L * poll + place + 1) * 0x9E3779B97F4A7C15L) + ".html";
    }
}
