package io.rankstream.streams.internal.cli;

import io.rankstream.estimator.internal.names.Names;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.report.CsvExport;
import io.rankstream.streams.internal.report.Text;
import io.rankstream.streams.internal.service.SnapshotReader;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "watch", description = "Shows each poll's newest snapshot, then follows the new ones.")
final class WatchCommand extends KafkaCommand {
    @Option(names = "--poll", paramLabel = "NAME", description = "Only this poll.")
    private @Nullable String poll;

    @Option(names = "--json", description = "Prints a snapshot a line, revisions of earlier windows included.")
    private boolean json;

    @Option(names = "--csv", description = "Prints CSV, as fit does, revisions of earlier windows included.")
    private boolean csv;

    @Option(names = "--drift", description = "Only snapshots that have drift. A list of them has the largest first.")
    private boolean drift;

    @Option(names = "--all", description = "Of many polls, lists every one rather than 20.")
    private boolean all;

    @Option(names = "--history", description = "With --json or --csv, starts with every window that is kept.")
    private boolean history;

    @Option(names = "--once", description = "Stops after what is there now.")
    private boolean once;

    private boolean seenAny;
    private boolean caughtUp;

    @Override
    void run(Terminal given, Settings settings) {
        if (json && csv) {
            throw new UserException("choose one of --json and --csv");
        }
        if (history && !json && !csv) {
            throw new UserException("--history goes with --json or --csv");
        }
        Terminal terminal = json || csv || once ? given.plain() : given;
        String only = pollName();
        try (Cluster cluster = Cluster.connect(settings);
                StopSignal stop = new StopSignal();
                SnapshotReader snapshots = new SnapshotReader(cluster, stop::isRaised)) {
            if (once) {
                snapshots.failWithoutRegistry();
            }
            if (only != null) {
                snapshots.only(only);
            }
            if (history) {
                snapshots.labelHistory();
            } else {
                snapshots.skipHistory();
            }
            follow(snapshots, terminal, stop);
        }
    }

    private void follow(SnapshotReader snapshots, Terminal terminal, StopSignal stop) {
        LiveView view = new LiveView(terminal);
        PollOverview overview = new PollOverview(drift);
        Consumer<ModelSnapshot> export = csv
                ? new CsvExport(terminal.out(), poll == null)
                : snapshot -> terminal.out().println(SnapshotJson.write(snapshot));
        while (!stop.isRaised() && !(once && caughtUp) && !terminal.outputIsLost()) {
            snapshots.poll(published -> {
                ModelSnapshot snapshot = published.snapshot();
                if (snapshot == null) {
                    view.accept(published);
                } else if (!drift || snapshot.getDrift() != null) {
                    seenAny = true;
                    if (json || csv) {
                        export.accept(snapshot);
                    } else if (caughtUp || terminal.interactive()) {
                        view.accept(published);
                    } else {
                        overview.accept(published, snapshot);
                        view.note(published.key());
                    }
                }
            });
            if (!caughtUp && snapshots.isCaughtUp()) {
                caughtUp = true;
                conclude(overview, terminal);
            }
            view.draw(List.of("Ctrl-C stops watching."));
        }
    }

    /** Says what was there at the start, unless that has been shown already. */
    private void conclude(PollOverview overview, Terminal terminal) {
        if (terminal.interactive()) {
            return;
        }
        if (!seenAny) {
            terminal.err()
                    .println((drift ? "No drift" : "No snapshots yet")
                            + (poll == null ? "." : " for " + Text.safe(poll) + "."));
        } else if (!json && !csv) {
            overview.print(terminal, all);
        }
    }

    private @Nullable String pollName() {
        try {
            return poll == null ? null : Names.poll(poll);
        } catch (IllegalArgumentException e) {
            throw new UserException("--poll: " + e.getMessage(), e);
        }
    }
}
