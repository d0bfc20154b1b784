package io.rankstream.benchmarks.stream;

import static io.rankstream.benchmarks.stream.Report.format;
import static io.rankstream.benchmarks.stream.Report.times;

import io.rankstream.benchmarks.stream.Trials.Trial;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Fills topics on a broker in its own process, runs the trials on them, and prints a row for each measure. */
@Command(name = "stream", description = "Times the whole service on a real broker, and checks its results.")
public final class StreamCommand implements Callable<Integer> {
    private static final int SMALL = 100_000;

    @Spec
    private CommandSpec spec;

    @Option(names = "--only", split = ",", paramLabel = "PART", description = "Some of: ${COMPLETION-CANDIDATES}.")
    private List<Part> only = new ArrayList<>();

    @Option(names = "--ballots", paramLabel = "N", description = "In the hot poll. Default: ${DEFAULT-VALUE}.")
    private long ballots = 30_000_000;

    @Option(names = "--polls", paramLabel = "N", description = "The larger number. Default: ${DEFAULT-VALUE}.")
    private int polls = 100_000;

    @Option(names = "--expiring", paramLabel = "N", description = "Short-lived polls. Default: ${DEFAULT-VALUE}.")
    private int expiring = 1_000_000;

    @Option(names = "--jvm", paramLabel = "OPTION", description = "For the trials' processes, such as a profiler's.")
    private List<String> jvmOptions = new ArrayList<>();

    @Option(
            names = "--labelled",
            paramLabel = "N",
            description = "Ballots with an id and a voter. Default: ${DEFAULT-VALUE}.")
    private long labelled = 2_000_000;

    private enum Part {
        HOT,
        PANES,
        TAIL,
        IDENTITY,
        LATENCY,
        POLLS,
        EXPIRY;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Report.begin(spec.commandLine().getOut());
        Site.during(site -> {
            for (Part part : only.isEmpty() ? List.of(Part.values()) : only) {
                switch (part) {
                    case HOT -> hot(site);
                    case PANES -> panes(site);
                    case TAIL -> tail(site);
                    case IDENTITY -> identity(site);
                    case LATENCY -> latency(site);
                    case POLLS -> polls(site);
                    case EXPIRY -> expiry(site);
                }
            }
        });
        return ExitCode.OK;
    }

    private void hot(Site site) throws IOException, InterruptedException {
        Feed large = Feed.hot(site, ballots);
        Feed small = Feed.hot(site, SMALL);
        double[] rate = run(site, "512m", Trial.THROUGHPUT, large);
        String events = "%,.0f against %,.0f events a second";
        row(
                "The hot poll, beside only reading",
                times(rate[1] / rate[0]),
                events + "; single rounds from %.2f× to %.2f×",
                rate[1],
                rate[0],
                rate[3],
                rate[4]);
        double textbook = run(site, "512m", Trial.TEXTBOOK, small)[0];
        row("The hot poll, beside the textbook topology", times(rate[1] / textbook), events, rate[1], textbook);
        row("The hot poll on two stream threads, beside one", times(rate[2] / rate[1]), events, rate[2], rate[1]);
    }

    private void panes(Site site) throws IOException, InterruptedException {
        Feed large = Feed.hotInPanes(site, 100L * SMALL);
        double[] refit = run(site, "512m", Trial.REFIT, Feed.hotInPanes(site, SMALL), large);
        row(
                format("A refit of eight panes at %,d ballots, beside %,d", large.ballots(), SMALL),
                times(refit[1] / refit[0]),
                "%.2f against %.2f ms, in a 512 MiB heap",
                refit[1],
                refit[0]);
    }

    private void tail(Site site) throws IOException, InterruptedException {
        Feed large = Feed.longTail(site, 10L * SMALL);
        double[] seconds = run(site, "2g", Trial.TAIL, Feed.longTail(site, SMALL), large);
        row(
                format("A long tail: from a ballot to its snapshot at %,d ballots, beside %,d", large.ballots(), SMALL),
                times(seconds[1] / seconds[0]),
                "%.2f against %.2f s, in a 2 GiB heap",
                seconds[1],
                seconds[0]);
    }

    private void identity(Site site) throws IOException, InterruptedException {
        double[] rate = run(site, "512m", Trial.IDENTITY, Feed.labelled(site, labelled));
        for (int at = 1; at <= 2; at++) {
            row(
                    "The hot poll with identity " + (at == 1 ? "id" : "voter") + ", beside only keeping keys",
                    times(rate[at] / rate[0]),
                    "%,.0f against %,.0f events a second",
                    rate[at],
                    rate[0]);
        }
    }

    private void latency(Site site) throws IOException, InterruptedException {
        double[] seconds = run(site, "512m", Trial.LATENCY);
        row(
                format("Event to committed snapshot at %,d a second, p99", Latency.EVENTS_PER_SECOND),
                format("%.2f s", seconds[1]),
                "median %.2f s, longest %.2f s, refit.interval 1 s",
                seconds[0],
                seconds[2]);
    }

    private void polls(Site site) throws IOException, InterruptedException {
        Feed fewer = Feed.searches(site, polls / 10);
        double[] figures = run(site, "1g", Trial.POLLS, fewer, Feed.searches(site, polls));
        row(
                format("%,d polls, beside %,d", polls, fewer.polls()),
                times(figures[1] / figures[0]),
                "%.0f against %.1f s, in a 1 GiB heap; at most %,.0f against %,.0f MiB resident",
                figures[1],
                figures[0],
                figures[3],
                figures[2]);
    }

    private void expiry(Site site) throws IOException, InterruptedException {
        double[] figures = run(site, "1g", Trial.EXPIRY, new Feed("", expiring, Expiry.BALLOTS, 0, 0));
        row(
                format("%,d polls with a ttl of %s", expiring, Expiry.TTL),
                format("%.0f s", figures[0]),
                "%,.0f polls a second, in a 1 GiB heap",
                expiring / figures[0]);
        List<String> measures =
                List.of("Live heap, MiB", "Stores and catalogue on disk, MiB", "Polls in the catalogue");
        for (int measure = 0; measure < measures.size(); measure++) {
            String samples = IntStream.iterate(1 + measure, at -> at < figures.length, at -> at + measures.size())
                    .mapToObj(at -> format("%.0f", figures[at]))
                    .collect(Collectors.joining(", "));
            row(measures.get(measure), samples, "After each tenth of them, and once all have expired");
        }
    }

    private double[] run(Site site, String heap, Trial trial, Feed... feeds) throws IOException, InterruptedException {
        List<String> options = new ArrayList<>(List.of("-Xmx" + heap, "-XX:+ExitOnOutOfMemoryError"));
        jvmOptions.forEach(option -> options.add(option.replace("%trial", trial.name())));
        Process process = Jvm.start(
                options,
                Trials.class,
                Stream.concat(Stream.of(site.bootstrap(), site.registry(), site.folder(), trial), Stream.of(feeds)));
        try {
            return Arrays.stream(Jvm.firstLine(process))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
        } finally {
            if (!process.waitFor(1, TimeUnit.MINUTES)) {
                process.destroyForcibly();
            }
        }
    }

    private void row(String measure, String result, String from, Object... figures) {
        new Report(spec.commandLine().getOut()).row(measure, result, from, figures);
    }
}
