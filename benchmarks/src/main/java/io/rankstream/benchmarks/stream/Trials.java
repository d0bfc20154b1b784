package io.rankstream.benchmarks.stream;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.schemas.RankingEvent;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.tasks.Activity;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.utils.Utils;

/** Runs one trial in a process of its own, so that its heap can be capped, and prints its figures on one line. */
public final class Trials {
    private static final int ROUNDS = 5;
    private static final int REFITS = 100;
    private static final int TAIL_BALLOTS = 20;

    private final Site site;

    /**
     * Each constant's comment gives the feeds that the trial takes and, after the semicolon, the figures that it
     * prints.
     */
    enum Trial {
        /**
         * A large hot feed; events a second when reading only, serving, and serving on two threads; the least and the
         * greatest ratio of serving to reading in one round.
         */
        THROUGHPUT,
        /** A small hot feed; the textbook topology's events a second. */
        TEXTBOOK,
        /** Nothing; the median, the 99th percentile and the longest, in seconds. */
        LATENCY,
        /** A small and a large hot feed, which it adds to; the median milliseconds of a refit of each. */
        REFIT,
        /** A small and a large long tail, which it adds to; the median seconds from a ballot to its snapshot in each. */
        TAIL,
        /**
         * A labelled feed; events a second when only keeping keys, with the identity {@code id}, and with {@code
         * voter}.
         */
        IDENTITY,
        /** Fewer and more polls; the seconds that each takes, then the peak resident size in MiB after each. */
        POLLS,
        /** A feed that gives only a number of polls; what {@link Expiry#measure} gives. */
        EXPIRY
    }

    private Trials(Site site) {
        this.site = site;
    }

    /** Takes the broker, the registry, a folder, the trial and its feeds. */
    public static void main(String[] args) throws IOException {
        Logger.getLogger("").setLevel(Level.SEVERE);
        Trials trials = new Trials(new Site(args[0], args[1], Path.of(args[2])));
        List<Feed> feeds = Arrays.stream(args).skip(4).map(Feed::parse).toList();
        double[] figures = switch (Trial.valueOf(args[3])) {
            case THROUGHPUT -> trials.throughput(feeds.get(0));
            case TEXTBOOK -> trials.textbook(feeds.get(0));
            case LATENCY -> trials.latency();
            case REFIT -> trials.refit(feeds.get(0), feeds.get(1));
            case TAIL -> trials.tail(feeds.get(0), feeds.get(1));
            case IDENTITY -> trials.identity(feeds.get(0));
            case EXPIRY -> new Expiry().measure(trials.site, feeds.get(0).polls());
            case POLLS -> trials.polls(feeds.get(0), feeds.get(1));
        };
        System.out.println(String.join(
                " ", Arrays.stream(figures).mapToObj(Double::toString).toList()));
        System.exit(0);
    }

    private double[] throughput(Feed feed) {
        List<DoubleSupplier> contenders = List.of(
                () -> Rivals.readOnly(site.newApplication(feed.topic()), feed),
                () -> serve(site.newApplication(feed.topic()), feed),
                () -> serve(site.newApplication(feed.topic()).with("num.stream.threads", "2"), feed));
        double[][] rates = takeTurns(contenders, feed, ROUNDS);
        DoubleSummaryStatistics ratios = IntStream.range(0, ROUNDS)
                .mapToDouble(round -> rates[1][round] / rates[0][round])
                .summaryStatistics();
        return new double[] {median(rates[0]), median(rates[1]), median(rates[2]), ratios.getMin(), ratios.getMax()};
    }

    private double[] textbook(Feed feed) {
        Rivals.textbook(site.newApplication(feed.topic()), feed);
        return new double[] {feed.events() / Rivals.textbook(site.newApplication(feed.topic()), feed)};
    }

    private double[] latency() {
        double[] sorted = new Latency().measure(site);
        return new double[] {median(sorted), sorted[(int) (0.99 * sorted.length)], sorted[sorted.length - 1]};
    }

    /** Once both have caught up, each is sent a ballot in turn. The first half of the refits warm up. */
    private double[] refit(Feed small, Feed large) {
        try (Served few = new Served(eager(small), small);
                Served many = new Served(eager(large), large);
                KafkaProducer<String, RankingEvent> producer = site.producer()) {
            few.time();
            many.time();
            Sampler sampler = Feed.hotSampler();
            double[][] millis = new double[2][REFITS];
            for (int refit = 0; refit < 2 * REFITS; refit++) {
                Served served = refit % 2 == 0 ? few : many;
                Activity activity = served.activity();
                served.until(() -> activity.pollsPending() == 0);
                Duration before = activity.refitTime();
                (refit % 2 == 0 ? small : large).add(producer, Feed.hotBallot(sampler));
                served.until(() -> !activity.refitTime().equals(before));
                millis[refit % 2][refit / 2] =
                        activity.refitTime().minus(before).toNanos() / 1e6;
            }
            return Arrays.stream(millis)
                    .mapToDouble(all -> median(Arrays.copyOfRange(all, REFITS / 2, REFITS)))
                    .toArray();
        }
    }

    /**
     * Once both have caught up, each is sent a ballot in turn, at any moment of the refit interval. The first few warm
     * up.
     */
    private double[] tail(Feed small, Feed large) {
        List<Feed> feeds = List.of(small, large);
        try (Served few = new Served(longTail(small), small);
                Served many = new Served(longTail(large), large);
                KafkaProducer<String, RankingEvent> producer = site.producer()) {
            few.time();
            many.time();
            Random random = new Random(1);
            LongTail more = new LongTail();
            List<Ballot> added =
                    Stream.generate(more::next).limit(TAIL_BALLOTS + 5).toList();
            double[][] seconds = new double[2][added.size()];
            for (int round = 0; round < added.size(); round++) {
                for (int which = 0; which < 2; which++) {
                    Utils.sleep(500L + random.nextInt(1_000));
                    double start = Waiting.now();
                    feeds.get(which).add(producer, added.get(round));
                    (which == 0 ? few : many).await(feeds.get(which).ballots() + round + 1);
                    seconds[which][round] = Waiting.now() - start;
                }
            }
            checkTail(few, small, added);
            checkTail(many, large, added);
            return Arrays.stream(seconds)
                    .mapToDouble(all -> median(Arrays.copyOfRange(all, all.length - TAIL_BALLOTS, all.length)))
                    .toArray();
        }
    }

    private static void checkTail(Served served, Feed feed, List<Ballot> added) {
        Counts counts = new Counts();
        Stream.concat(Stream.generate(new LongTail()::next).limit(feed.ballots()), added.stream())
                .forEach(counts::accept);
        Estimate direct = Estimator.of(LongTail.MODEL).fit(counts);
        ModelSnapshot last = served.await(counts.ballots());
        if (last.getInversions() != direct.inversions()
                || !direct.centre().subList(0, last.getCentre().size()).equals(last.getCentre())) {
            throw new IllegalStateException("the last snapshot of " + feed.topic() + " is not that of a direct fit");
        }
    }

    private Settings longTail(Feed feed) {
        return site.newApplication(feed.topic()).with(Setting.MODEL.key(), LongTail.MODEL.id());
    }

    private double[] identity(Feed feed) {
        List<DoubleSupplier> contenders = List.of(
                () -> Rivals.keepKeys(site.newApplication(feed.topic()), feed),
                () -> serve(site.newApplication(feed.topic()).with(Setting.IDENTITY.key(), "id"), feed),
                () -> serve(site.newApplication(feed.topic()).with(Setting.IDENTITY.key(), "voter"), feed));
        return Arrays.stream(takeTurns(contenders, feed, 3))
                .mapToDouble(Trials::median)
                .toArray();
    }

    /**
     * Each contender's events a second in each round. The first two contenders warm up, and then all take turns, so
     * that a slow spell of the machine hits all of them.
     */
    private static double[][] takeTurns(List<DoubleSupplier> contenders, Feed feed, int rounds) {
        double[][] rates = new double[contenders.size()][rounds];
        for (int contender = 0; contender < 2; contender++) {
            // The first round writes over these warm-up figures.
            rates[contender][0] = contenders.get(contender).getAsDouble();
        }
        for (int round = 0; round < rounds; round++) {
            for (int contender = 0; contender < rates.length; contender++) {
                rates[contender][round] =
                        feed.events() / contenders.get(contender).getAsDouble();
            }
        }
        return rates;
    }

    /** The smaller feed is timed last, or the compiler would still be at work and flatter the ratio. */
    private double[] polls(Feed fewer, Feed more) throws IOException {
        serve(site.newApplication(fewer.topic()), fewer);
        double fewerResident = Jvm.peakResidentMebibytes(ProcessHandle.current());
        double moreSeconds = serve(site.newApplication(more.topic()), more);
        double moreResident = Jvm.peakResidentMebibytes(ProcessHandle.current());
        double fewerSeconds = serve(site.newApplication(fewer.topic()), fewer);
        return new double[] {fewerSeconds, moreSeconds, fewerResident, moreResident};
    }

    /** The interval only sets how long the trial takes. */
    private Settings eager(Feed feed) {
        return site.newApplication(feed.topic()).with(Setting.REFIT_INTERVAL.key(), "50ms");
    }

    private static double serve(Settings settings, Feed feed) {
        try (Served served = new Served(settings, feed)) {
            return served.time();
        }
    }

    static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
