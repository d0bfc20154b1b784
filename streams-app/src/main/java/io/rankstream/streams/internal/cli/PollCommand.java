package io.rankstream.streams.internal.cli;

import io.rankstream.estimator.internal.names.Names;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.cluster.Topics;
import io.rankstream.streams.internal.desk.PollDesk;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.http.catalogue.PollSummary;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.report.SnapshotTable;
import io.rankstream.streams.internal.report.Text;
import io.rankstream.streams.internal.service.SnapshotReader;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import io.rankstream.streams.internal.text.Json;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "poll",
        description = "Defines, shares, lists, shows, closes, deletes and exports polls.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            PollDefineCommand.class,
            PollLinksCommand.class,
            PollCommand.ListAll.class,
            PollCommand.Show.class,
            PollCommand.Close.class,
            PollCommand.Delete.class,
            PollExportCommand.class
        })
final class PollCommand implements Runnable {
    @Override
    public void run() {
        throw new UserException(
                "poll needs one of define, links, list, show, close, delete and export; see 'rankstream poll --help'");
    }

    /** What the commands on one poll share. */
    abstract static class OnePoll extends KafkaCommand {
        @Parameters(index = "0", paramLabel = "NAME", description = "The poll.")
        private String name = "";

        abstract void run(Terminal terminal, Cluster cluster, String poll);

        /** What can be refused before Kafka is asked. */
        void prepare(Terminal terminal) {}

        @Override
        final void run(Terminal terminal, Settings settings) {
            String poll;
            try {
                poll = Names.poll(name);
            } catch (IllegalArgumentException e) {
                throw new UserException(String.valueOf(e.getMessage()), e);
            }
            prepare(terminal);
            try (Cluster cluster = Cluster.connect(settings)) {
                run(terminal, cluster, poll);
            }
        }
    }

    static PollDesk desk(Cluster cluster) {
        if (!new Topics(cluster).hasRules()) {
            throw new FailureException(
                    "no service with the application.id '" + cluster.applicationId() + "' has run at "
                            + cluster.address() + "; start 'rankstream serve', or give this command its settings");
        }
        return new PollDesk(cluster);
    }

    /** The poll's newest snapshot. With {@code awaitFinal}, it waits for the final one. */
    static Optional<ModelSnapshot> newest(Cluster cluster, String poll, boolean awaitFinal) {
        long deadline = System.nanoTime() + PollDesk.PATIENCE.toNanos();

        NavigableMap<Instant, ModelSnapshot> windows = new TreeMap<>();
        try (SnapshotReader snapshots = new SnapshotReader(cluster, () -> false)) {
            snapshots.failWithoutRegistry();
            snapshots.only(poll);
            snapshots.skipHistory();
            while (!snapshots.isCaughtUp()
                    || (awaitFinal
                            && (windows.isEmpty()
                                    || !windows.lastEntry().getValue().getFinal$()))) {
                if (System.nanoTime() - deadline > 0) {
                    throw new FailureException("the poll's snapshot has yet to come; ask again");
                }
                snapshots.poll(
                        published -> windows.compute(published.key().windowEnd(), (end, old) -> published.snapshot()));
            }
        }
        return Optional.ofNullable(windows.lastEntry()).map(Map.Entry::getValue);
    }

    private static void print(ModelSnapshot snapshot, PrintWriter out) {
        SnapshotTable.lines(snapshot, SnapshotTable.DEFAULT_ROWS).forEach(out::println);
    }

    @Command(name = "list", description = "Lists the polls that have ballots or a definition.")
    static final class ListAll extends KafkaCommand {
        @Option(names = "--json", description = "Prints a poll a line, as GET /api/polls gives them.")
        private boolean json;

        @Override
        void run(Terminal terminal, Settings settings) {
            Map<String, PollSummary> polls = new TreeMap<>();
            try (Cluster cluster = Cluster.connect(settings);
                    PollDesk desk = desk(cluster);
                    SnapshotReader snapshots = new SnapshotReader(cluster, () -> false)) {
                snapshots.failWithoutRegistry();
                desk.definitions().forEach((poll, defined) -> polls.put(poll, PollSummary.unvoted(poll, defined)));
                snapshots.skipHistory();
                while (!snapshots.isCaughtUp()) {
                    snapshots.poll(published -> Optional.ofNullable(published.snapshot())
                            .map(snapshot -> PollSummary.of(published.key(), published.publishedAt(), snapshot))
                            .ifPresent(summary -> polls.merge(summary.poll(), summary, PollSummary::newer)));
                }
            }
            polls.values().forEach(poll -> terminal.out().println(json ? Json.text(poll::writeTo) : line(poll)));
            terminal.out().flush();
            terminal.err().println(Text.count(polls.size(), "poll") + ".");
        }

        private static String line(PollSummary poll) {
            return SnapshotTable.summary(poll.poll(), poll.ballots(), poll.leader(), poll.settled(), poll.isFinal())
                    + (poll.title() == null ? "" : "  “" + Text.safe(poll.title()) + "”");
        }
    }

    @Command(name = "show", description = "Shows a poll's definition and its result.")
    static final class Show extends OnePoll {
        @Option(names = "--json", description = "Prints one object, with the fields poll, definition and snapshot.")
        private boolean json;

        @Override
        void run(Terminal terminal, Cluster cluster, String poll) {
            Optional<String> definition;
            try (PollDesk desk = desk(cluster)) {
                definition = desk.definition(poll).map(Definition::json);
            }
            Optional<ModelSnapshot> snapshot = newest(cluster, poll, false);
            if (definition.isEmpty() && snapshot.isEmpty()) {
                throw new UserException("the poll '" + poll + "' has no snapshot and no definition");
            }
            PrintWriter out = terminal.out();
            if (json) {
                out.println("{\"poll\":" + Json.text(text -> text.writeString(poll)) + ",\"definition\":"
                        + definition.orElse("null") + ",\"snapshot\":"
                        + snapshot.map(SnapshotJson::write).orElse("null") + "}");
            } else {
                snapshot.ifPresentOrElse(
                        result -> print(result, out), () -> out.println(Text.safe(poll) + " has no ballots yet."));
                out.println("Definition " + definition.orElse("none"));
            }
        }
    }

    @Command(name = "close", description = "Takes no more ballots, and shows the final result. It cannot be undone.")
    static final class Close extends OnePoll {
        @Option(names = "--json", description = "Prints the final snapshot.")
        private boolean json;

        @Override
        void run(Terminal terminal, Cluster cluster, String poll) {
            try (PollDesk desk = desk(cluster)) {
                desk.closePoll(poll);
            }
            ModelSnapshot result = newest(cluster, poll, true).orElseThrow();
            if (json) {
                terminal.out().println(SnapshotJson.write(result));
            } else {
                print(result, terminal.out());
            }
        }
    }

    @Command(name = "delete", description = "Deletes a poll's counts, voters, definition and snapshots.")
    static final class Delete extends OnePoll {
        @Option(names = "--yes", description = "Does not ask first. It asks only on a terminal.")
        private boolean yes;

        @Override
        void prepare(Terminal terminal) {
            if (!yes
                    && terminal.interactive()
                    && !terminal.agrees("Delete " + Text.safe(super.name) + " and its results for good?")) {
                throw new UserException("nothing was deleted");
            }
        }

        @Override
        void run(Terminal terminal, Cluster cluster, String poll) {
            try (PollDesk desk = desk(cluster)) {
                desk.delete(poll);
            }
            terminal.err()
                    .println("Deleted " + Text.safe(poll) + ". Its ballots stay on the topic "
                            + cluster.settings().get(Setting.TOPIC_RANKINGS)
                            + " until its retention removes them, and never count again.");
        }
    }
}
