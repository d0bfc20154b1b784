package io.rankstream.streams.internal.cli;

import io.rankstream.estimator.Ballot;
import io.rankstream.formats.internal.text.BltExport;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.desk.PollDesk;
import io.rankstream.streams.internal.desk.Recount;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.EventJson;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.report.Text;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "export",
        description = {
            "Prints the ballots that count, so that anyone can recount them with fit.",
            "Equal ballots are put together and sorted, with no voters and no times."
        })
final class PollExportCommand extends PollCommand.OnePoll {
    @Option(names = "--blt", description = "Prints a BLT file, in place of JSON Lines.")
    private boolean blt;

    @Override
    void run(Terminal terminal, Cluster cluster, String poll) {
        Optional<ModelSnapshot> newest = PollCommand.newest(cluster, poll, false);
        if (newest.isEmpty()) {
            throw new UserException("the poll '" + poll + "' has no snapshot, and so no ballots that count");
        }
        Recount recount;
        try (PollDesk desk = PollCommand.desk(cluster)) {
            recount = desk.recount(newest.get());
        }
        List<Ballot> ballots = recount.ballots();
        Settings rules = recount.rules().settings();
        if (blt) {
            Inputs.explained(() -> BltExport.write(
                    Objects.toString(newest.get().getTitle(), poll),
                    rules.get(Setting.ITEMS),
                    ballots,
                    terminal.out()));
        } else {
            ballots.forEach(ballot -> terminal.out()
                    .append(EventJson.write(new Event(poll, ballot, null)))
                    .append('\n'));
        }
        terminal.out().flush();
        boolean isFinal = newest.get().getFinal$();
        if (!isFinal && recount.mayLackBallots()) {
            terminal.err()
                    .println(
                            "warning: retention has deleted some of the input topic, so ballots that count may be missing");
        }
        terminal.err()
                .println(Text.count(ballots.stream().mapToLong(Ballot::weight).sum(), "ballot")
                        + (isFinal ? ", those of the final snapshot" : " so far") + ". To recount: rankstream fit FILE"
                        + flags(rules, newest.get().getModel()));
    }

    /** The flags under which {@code fit} gives the poll's result. */
    static String flags(Settings rules, String model) {
        return " --model " + Text.shellWord(model)
                + Stream.of(
                                Setting.MODEL_SIZE,
                                Setting.CUTOFF,
                                Setting.EFFORT,
                                Setting.CENTRE,
                                Setting.ITEMS,
                                Setting.BLOCS)
                        .filter(rules::isSet)
                        .map(setting -> " --" + setting.key() + " " + Text.shellWord(rules.text(setting)))
                        .collect(Collectors.joining());
    }
}
