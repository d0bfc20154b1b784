package io.rankstream.benchmarks.stream;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import io.rankstream.schemas.RankingEvent;
import io.rankstream.streams.internal.windows.Windows;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * A topic that has been filled with seeded Avro events, and what must come of them.
 *
 * @param ballots in each poll
 * @param time the latest of its records' times
 * @param inversions of the first poll, by a direct fit of its ballots
 */
record Feed(String topic, int polls, long ballots, long time, long inversions) {
    static final String FIRST_POLL = "poll 0";
    static final int HOT_DEPTH = 10;

    private static final List<String> HOT_ITEMS =
            IntStream.range(0, 50).mapToObj(item -> "item" + item).toList();

    /** One poll, of the top 10 of 50 items. So little agreement makes nearly every ballot different. */
    static Feed hot(Site site, long ballots) {
        Sampler sampler = hotSampler();
        return new Filler(site, "hot-" + ballots).fill(1, ballots, poll -> hotBallot(sampler));
    }

    /** The hot poll, spread evenly over the eight panes that drift reads. */
    static Feed hotInPanes(Site site, long ballots) {
        Sampler sampler = hotSampler();
        Filler filler = new Filler(site, "panes-" + ballots);
        filler.panes = Windows.DRIFT_PANES;
        return filler.fill(1, ballots, poll -> hotBallot(sampler));
    }

    /**
     * The hot poll in one pane, where each event has an id and a voter of its own, and the key that our producers give
     * it.
     */
    static Feed labelled(Site site, long ballots) {
        Sampler sampler = hotSampler();
        Filler filler = new Filler(site, "labelled-" + ballots);
        filler.labelled = true;
        return filler.fill(1, ballots, poll -> hotBallot(sampler));
    }

    static Feed longTail(Site site, long ballots) {
        LongTail tail = new LongTail();
        Filler filler = new Filler(site, "tail-" + ballots);
        filler.model = LongTail.MODEL;
        return filler.fill(1, ballots, poll -> tail.next());
    }

    /** Polls of 20 lists of 30 URLs, from a pool of 200 of each poll's own. */
    static Feed searches(Site site, int polls) {
        Sampler sampler = Sampler.closed(200, StageLaw.geometrics(0.04), 1);
        return new Filler(site, "searches-" + polls)
                .fill(polls, 20, poll -> sampler.nextBallot(30, place -> url(poll, place)));
    }

    static Sampler hotSampler() {
        return Sampler.closed(HOT_ITEMS.size(), StageLaw.geometrics(0.1), 1);
    }

    static Ballot hotBallot(Sampler sampler) {
        return sampler.nextBallot(HOT_DEPTH, HOT_ITEMS::get);
    }

    static Feed parse(String text) {
        String[] parts = text.split(",", -1);
        return new Feed(
                parts[0],
                Integer.parseInt(parts[1]),
                Long.parseLong(parts[2]),
                Long.parseLong(parts[3]),
                Long.parseLong(parts[4]));
    }

    long events() {
        return polls * ballots;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A trial fails unless it finds every event.
    static void send(
            KafkaProducer<String, RankingEvent> producer, String topic, int partition, long time, RankingEvent event) {
        producer.send(new ProducerRecord<>(topic, partition, time, null, event));
    }

    /** Sends a ballot to the first poll, dated now. */
    static void send(KafkaProducer<String, RankingEvent> producer, String topic, int partition, List<String> items) {
        send(producer, topic, partition, System.currentTimeMillis(), new RankingEvent(FIRST_POLL, items, 1L, null));
    }

    /** Sends a ballot to the first poll, in the feed's last pane. */
    void add(KafkaProducer<String, RankingEvent> producer, Ballot ballot) {
        send(producer, topic, 0, time, new RankingEvent(FIRST_POLL, ballot.items(), 1L, null));
    }

    /** The form that {@link #parse} reads. */
    @Override
    public String toString() {
        return topic + "," + polls + "," + ballots + "," + time + "," + inversions;
    }

    /** Makes a topic and fills it. */
    private static final class Filler {
        private final Site site;
        private final String topic;
        private int panes = 1;
        private boolean labelled;
        private Model model = Model.IGM;

        Filler(Site site, String topic) {
            this.site = site;
            this.topic = topic;
        }

        /** Sends poll after poll, with each poll's ballots dealt round all the partitions. */
        @SuppressWarnings("FutureReturnValueIgnored") // A trial fails unless it finds every event.
        Feed fill(int polls, long ballots, IntFunction<Ballot> next) {
            site.createTopic(topic);
            long last = System.currentTimeMillis();
            Counts first = new Counts();
            try (KafkaProducer<String, RankingEvent> producer = site.producer()) {
                for (int poll = 0; poll < polls; poll++) {
                    for (long i = 0; i < ballots; i++) {
                        Ballot ballot = next.apply(poll);
                        if (poll == 0) {
                            first.accept(ballot);
                        }
                        RankingEvent event = new RankingEvent("poll " + poll, ballot.items(), 1L, null);
                        String key = null;
                        if (labelled) {
                            String label = Long.toHexString(i * 0x9E3779B97F4A7C15L);
                            event.setId(label);
                            event.setVoter(label);
                            key = event.getPoll() + "/" + label;
                        }
                        long time = last - TimeUnit.MINUTES.toMillis((ballots - 1 - i) * panes / ballots);
                        producer.send(new ProducerRecord<>(topic, (int) (i % Site.PARTITIONS), time, key, event));
                    }
                }
            }
            return new Feed(
                    topic, polls, ballots, last, Estimator.of(model).fit(first).inversions());
        }
    }

    private static String url(int poll, int place) {
        return "https://example.org/" + Long.toHexString((200L * poll + place + 1) * 0x9E3779B97F4A7C15L) + ".html";
    }
}
