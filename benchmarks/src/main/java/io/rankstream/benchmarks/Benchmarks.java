package io.rankstream.benchmarks;

import io.rankstream.benchmarks.hall.HallCommand;
import io.rankstream.benchmarks.speed.EstimatorCommand;
import io.rankstream.benchmarks.stream.JarsCommand;
import io.rankstream.benchmarks.stream.StreamCommand;
import io.rankstream.benchmarks.studies.StudiesCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** What {@code benchmarks/run} starts: one subcommand for each benchmark. */
@Command(
        name = "benchmarks/run",
        description = "Speed benchmarks, and the studies that reproduce the paper.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        usageHelpWidth = 100,
        subcommands = {
            StudiesCommand.class,
            EstimatorCommand.class,
            StreamCommand.class,
            JarsCommand.class,
            HallCommand.class,
            CommandLine.HelpCommand.class,
        })
public final class Benchmarks {
    private Benchmarks() {}

    public static void main(String[] args) {
        System.exit(new CommandLine(new Benchmarks()).execute(args));
    }
}
