package io.rankstream.streams.internal.cli;

import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.report.Text;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ScopeType;

/** The command line. A subcommand reaches its {@link Terminal} through {@code @ParentCommand Main}. */
@Command(
        name = "rankstream",
        description = "Turns a live feed of rankings into a consensus that stays current.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        commandListHeading = "%nCommands:%n",
        optionListHeading = "%n",
        synopsisSubcommandLabel = "COMMAND")
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            ServeCommand.class,
            SendCommand.class,
            WatchCommand.class,
            PollCommand.class,
            FitCommand.class,
            ConvertCommand.class,
            SimulateCommand.class,
            DeadLettersCommand.class,
            TopicsCommand.class,
            CommandLine.HelpCommand.class);

    private final Terminal terminal;

    private Main(Terminal terminal) {
        this.terminal = terminal;
    }

    public static void main(String[] args) {
        System.exit(run(Terminal.system(), args));
    }

    /** Runs one command and gives its exit status: 0 done, 1 failed, 2 bad usage or input. */
    static int run(Terminal terminal, String... args) {
        CommandLine line = commandsFor(terminal, args)
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((e, given) -> UsageMistakes.explain(e, terminal.err()))
                .setExecutionExceptionHandler((e, command, parsed) -> explain(e, terminal));
        try {
            if (args.length == 0) {
                line.usage(terminal.err());
                return ExitCode.USAGE;
            }
            int status = line.execute(args);
            boolean readerLeft =
                    terminal.outputIsLost() && terminal.out() instanceof StandardOutput out && out.hasLostItsReader();
            return status == ExitCode.OK && terminal.outputIsLost() && !readerLeft
                    ? explain(new FailureException("standard output is closed or full"), terminal)
                    : status;
        } catch (OutOfMemoryError e) {
            return explain(new FailureException("out of memory; give Java more, as with JAVA_OPTS=-Xmx8g"), terminal);
        } finally {
            terminal.out().flush();
            terminal.err().flush();
        }
    }

    Terminal terminal() {
        return terminal;
    }

    static CommandLine commands(Terminal terminal) {
        return setUp(terminal, COMMANDS);
    }

    /** Picocli is slow to take in a command's flags, so a command that the arguments name is the only one set up. */
    private static CommandLine commandsFor(Terminal terminal, String... args) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(type -> args.length > 0
                        && type.getAnnotation(Command.class).name().equals(args[0]))
                .toList();
        return named.isEmpty() || named.contains(CommandLine.HelpCommand.class)
                ? commands(terminal)
                : setUp(terminal, named);
    }

    private static CommandLine setUp(Terminal terminal, List<Class<?>> commands) {
        CommandLine line = new CommandLine(new Main(terminal));
        commands.forEach(line::addSubcommand);
        // Set here, since the annotation's would pass down to every command.
        line.getCommandSpec()
                .usageMessage()
                .footer(
                        "",
                        "Start with 'rankstream demo', or 'rankstream fit FILE' for your own ballots.",
                        "'rankstream COMMAND --help' lists a command's flags.");
        return line;
    }

    private static int explain(Exception e, Terminal terminal) {
        terminal.out().flush();
        if (e instanceof UserException || e instanceof FailureException) {
            terminal.err().println("rankstream: " + Text.safe(String.valueOf(e.getMessage())));
        } else {
            terminal.err().println("rankstream: an internal fault; please report it with this trace");
            e.printStackTrace(terminal.err());
        }
        return e instanceof UserException ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"rankstream " + Objects.toString(version, "(not packaged)")};
        }
    }
}
