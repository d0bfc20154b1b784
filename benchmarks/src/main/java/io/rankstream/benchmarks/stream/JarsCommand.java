package io.rankstream.benchmarks.stream;

import static io.rankstream.benchmarks.stream.Report.format;
import static io.rankstream.benchmarks.stream.Report.times;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.cluster.Topics;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.EventJson;
import io.rankstream.streams.internal.service.SnapshotReader;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs two builds as their users would, in turn, and checks that they agree. */
@Command(name = "jars", description = "Times one build of rankstream.jar beside another, such as an earlier release.")
public final class JarsCommand implements Callable<Integer> {
    private static final int ROUNDS = 3;
    private static final Duration SETTLING = Duration.ofSeconds(60);
    private static final Duration IDLE = Duration.ofSeconds(60);

    @Spec
    private CommandSpec spec;

    @Parameters(arity = "2", paramLabel = "JAR", description = "The build to compare with, and then the build to time.")
    private List<Path> jars = new ArrayList<>();

    @Option(names = "--only", split = ",", paramLabel = "PART", description = "Some of: ${COMPLETION-CANDIDATES}.")
    private List<Part> only = new ArrayList<>();

    @Option(names = "--polls", paramLabel = "N", description = "Polls of 20 lists. Default: ${DEFAULT-VALUE}.")
    private int polls = 100_000;

    @Option(names = "--jvm", paramLabel = "OPTION", description = "For both builds' processes, such as a profiler's.")
    private List<String> jvmOptions = new ArrayList<>();

    private enum Part {
        FIT,
        IDLE,
        POLLS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Report report = Report.begin(spec.commandLine().getOut());
        Path folder = Files.createTempDirectory("rankstream-benchmark-");
        try {
            for (Part part : only.isEmpty() ? List.of(Part.values()) : only) {
                switch (part) {
                    case FIT -> fit(folder, report);
                    case IDLE -> idle(folder, report);
                    case POLLS -> Site.during(site -> polls(site, report));
                }
            }
        } finally {
            Utils.delete(folder.toFile());
        }
        return ExitCode.OK;
    }

    private void fit(Path folder, Report report) throws IOException, InterruptedException {
        Path file = folder.resolve("tail.jsonl");
        LongTail tail = new LongTail();
        try (Writer out = Files.newBufferedWriter(file)) {
            for (int ballot = 0; ballot < 1_000_000; ballot++) {
                out.append(EventJson.write(new Event("tail", tail.next(), null)))
                        .append('\n');
            }
        }
        double[][] seconds = new double[2][ROUNDS];
        Set<List<?>> results = new HashSet<>();
        for (int run = 0; run < 2 * ROUNDS; run++) {
            double start = Waiting.now();
            Process fit = command(run % 2, List.of(), Stream.of("fit", file, "--json", "--model", LongTail.MODEL.id()))
                    .start();
            byte[] json = fit.getInputStream().readAllBytes();
            fit.waitFor();
            seconds[run % 2][run / 2] = Waiting.now() - start;
            ModelSnapshot snapshot = SnapshotJson.read(json);
            results.add(List.of(
                    snapshot.getBallots(), snapshot.getInversions(), snapshot.getCentre(), snapshot.getRanks()));
        }
        require(results.size() == 1, "the builds' fits differ");
        double before = Trials.median(seconds[0]);
        double after = Trials.median(seconds[1]);
        report.row(
                "The speed of fit on 1,000,000 ballots with a long tail",
                times(before / after),
                "%.1f against %.1f s",
                after,
                before);
    }

    /** Both builds run at once, each with its own broker. */
    private void idle(Path folder, Report report) throws IOException, InterruptedException {
        List<Process> services = new ArrayList<>();
        try {
            for (int jar = 0; jar < 2; jar++) {
                services.add(serve(
                        jar,
                        Map.of(
                                "data.dir",
                                folder.resolve("idle-" + jar).toString(),
                                "http.port",
                                "0",
                                "embedded.kafka.port",
                                "0",
                                "embedded.registry.port",
                                "0")));
            }
            Thread.sleep(SETTLING.toMillis());
            double[] before =
                    services.stream().mapToDouble(JarsCommand::processorSeconds).toArray();
            Thread.sleep(IDLE.toMillis());
            double[] share = IntStream.range(0, 2)
                    .mapToDouble(jar ->
                            100 * (processorSeconds(services.get(jar)) - before[jar]) / (double) IDLE.toSeconds())
                    .toArray();
            report.row(
                    "The processor time of an idle serve",
                    times(share[1] / share[0]),
                    "%.1f%% against %.1f%% of a core",
                    share[1],
                    share[0]);
        } finally {
            for (Process service : services) {
                stop(service);
            }
        }
    }

    private void polls(Site site, Report report) throws IOException, InterruptedException {
        Feed feed = Feed.searches(site, polls);
        double[] rate = new double[2];
        double[] resident = new double[2];
        for (int jar = 0; jar < 2; jar++) {
            Map<String, String> keys = site.newKeys(feed.topic());
            Process service = null;
            try (Cluster cluster = Cluster.connect(Settings.of(keys))) {
                new Topics(cluster).createOutputs();
                service = serve(jar, keys);
                rate[jar] = polls / secondsToFinish(cluster, feed, service);
                resident[jar] = Jvm.peakResidentMebibytes(service.toHandle());
            } finally {
                if (service != null) {
                    stop(service);
                }
            }
        }
        report.row(
                format("The rate at %,d polls", polls),
                times(rate[1] / rate[0]),
                "%,.0f against %,.0f polls a second, in a 1 GiB heap",
                rate[1],
                rate[0]);
        report.row(
                "The most memory resident meanwhile",
                times(resident[1] / resident[0]),
                "%,.0f against %,.0f MiB",
                resident[1],
                resident[0]);
    }

    /** The seconds from now, start-up included, until every poll has a committed snapshot of all its ballots. */
    private static double secondsToFinish(Cluster cluster, Feed feed, Process service) {
        double start = Waiting.now();
        Set<String> complete = new HashSet<>();
        try (SnapshotReader reader = new SnapshotReader(cluster, () -> false)) {
            return Waiting.until(() -> {
                        require(service.isAlive(), "a service has stopped");
                        reader.poll(published -> {
                            ModelSnapshot snapshot = published.snapshot();
                            if (snapshot != null && snapshot.getBallots() == feed.ballots()) {
                                require(
                                        !snapshot.getPoll().equals(Feed.FIRST_POLL)
                                                || snapshot.getInversions() == feed.inversions(),
                                        "a snapshot is not that of a direct fit");
                                complete.add(snapshot.getPoll());
                            }
                        });
                        return complete.size() == feed.polls();
                    })
                    - start;
        }
    }

    private Process serve(int jar, Map<String, String> keys) throws IOException {
        Stream<String> settings = keys.entrySet().stream().map(key -> "--set=" + key.getKey() + "=" + key.getValue());
        return command(jar, List.of("-Xmx1g"), Stream.concat(Stream.of("serve"), settings))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    private ProcessBuilder command(int jar, List<String> options, Stream<?> args) {
        return Jvm.command(Stream.of(options.stream(), jvmOptions.stream(), Stream.of("-jar", jars.get(jar)), args)
                .flatMap(part -> part));
    }

    private static double processorSeconds(Process service) {
        require(service.isAlive(), "a service has stopped");
        return (double) service.info().totalCpuDuration().orElseThrow().toMillis() / 1000;
    }

    private static void stop(Process service) throws InterruptedException {
        service.destroy();
        service.waitFor();
    }

    private static void require(boolean holds, String fault) {
        if (!holds) {
            throw new IllegalStateException(fault);
        }
    }
}
