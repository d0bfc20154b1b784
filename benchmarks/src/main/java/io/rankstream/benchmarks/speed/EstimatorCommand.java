package io.rankstream.benchmarks.speed;

import io.rankstream.streams.internal.faults.UserException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs {@link EstimatorBenchmark}, and prints a row for each case. */
@Command(name = "estimator", description = "Times fits with JMH, from ballots in memory, and checks their results.")
public final class EstimatorCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "DATA",
            description = "The data folder, which holds synthetic/, search/, pairs/ and elections/.")
    private Path data = Path.of("");

    @Option(names = "--only", split = ",", paramLabel = "CASE", description = "Some of: ${COMPLETION-CANDIDATES}.")
    private List<EstimatorCase> only = new ArrayList<>();

    @Option(
            names = "--peer",
            split = ",",
            paramLabel = "CASE=SECONDS",
            description = "What another tool has just taken on this machine, to print the ratio.")
    private Map<EstimatorCase, Double> peers = new EnumMap<>(EstimatorCase.class);

    @Override
    public Integer call() throws IOException, RunnerException {
        List<EstimatorCase> cases = only.isEmpty() ? List.of(EstimatorCase.values()) : only;
        List<String> claims = new ArrayList<>();
        try {
            // Here a wrong folder is one line; in a forked JVM it would be a stack trace.
            for (EstimatorCase timed : cases) {
                claims.add(timed.load(data).claim());
            }
        } catch (UserException e) {
            spec.commandLine().getErr().println("estimator: cannot read the data: " + e.getMessage());
            return ExitCode.USAGE;
        }
        PrintWriter out = spec.commandLine().getOut();
        out.println("| Case | Milliseconds (99.9% interval) | Peer's time over ours | Checked |");
        out.println("| --- | --- | --- | --- |");
        for (int i = 0; i < cases.size(); i++) {
            Result<?> time = time(cases.get(i));
            Double peer = peers.get(cases.get(i));
            out.printf(
                    Locale.ROOT,
                    "| %s | %.2f ± %.2f | %s | %s |%n",
                    cases.get(i),
                    time.getScore(),
                    time.getScoreError(),
                    peer == null ? "" : String.format(Locale.ROOT, "%,.1f×", 1000 * peer / time.getScore()),
                    claims.get(i));
        }
        return ExitCode.OK;
    }

    private Result<?> time(EstimatorCase timed) throws RunnerException {
        return new Runner(new OptionsBuilder()
                        .include(EstimatorBenchmark.class.getName())
                        .param("timed", timed.name())
                        .param("folder", data.toAbsolutePath().toString())
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .runSingle()
                .getPrimaryResult();
    }
}
