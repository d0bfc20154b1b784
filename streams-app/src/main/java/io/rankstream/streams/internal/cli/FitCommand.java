package io.rankstream.streams.internal.cli;

import io.rankstream.estimator.LimitExceededException;
import io.rankstream.formats.internal.table.TimeOptions.Need;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.report.CsvExport;
import io.rankstream.streams.internal.report.HtmlReport;
import io.rankstream.streams.internal.report.SnapshotTable;
import io.rankstream.streams.internal.report.TableExport;
import io.rankstream.streams.internal.report.Text;
import io.rankstream.streams.internal.report.TrecExport;
import io.rankstream.streams.internal.settings.Identity;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** The stream's estimate, from files. */
@Command(
        name = "fit",
        description = {
            "Finds the consensus of a file's ballots, with no Kafka.",
            "With --window-size or --window-advance, gives the series that the stream would."
        })
final class FitCommand implements Runnable {
    /** With more polls than this, each gets a line rather than a table. */
    private static final int MOST_TABLES = 10;

    @ParentCommand
    private Main main;

    @Option(names = "--json", description = "Prints JSON: a snapshot a line.")
    private boolean json;

    @Option(names = "--csv", description = "Prints CSV: a row for each item.")
    private boolean csv;

    @Option(names = "--trec", description = "Prints a TREC run, with a topic for each poll.")
    private boolean trec;

    @Option(names = "--rows", paramLabel = "N", description = "The most items in each poll's table. Default: 20.")
    private @Nullable Integer rows;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also writes a page that needs no server.")
    private @Nullable Path report;

    @Mixin
    private ModelOptions model;

    @Mixin
    private SettingsOptions settings;

    @Mixin
    private InputOptions input;

    @Override
    public void run() {
        Terminal terminal = main.terminal();
        Settings loaded = settings.load(terminal, model.flags());
        Polls polls = new Polls(loaded, input.omissions().impliedUnseen());
        input.follow(loaded);
        checkFlags(polls);
        Identity identity = loaded.get(Setting.IDENTITY);
        read(terminal, identity, polls);
        if (polls.size() == 0) {
            throw new UserException("every ballot is blank" + (identity == Identity.NONE ? "" : " or passed over")
                    + ", so there is nothing to fit");
        }
        if (!input.omissions().impliedUnseen().isEmpty()) {
            terminal.err().println(Omissions.IMPLIED);
        }
        if (polls.ballotsAhead() > 0) {
            terminal.err()
                    .println(
                            "warning: " + Text.count(polls.ballotsAhead(), "ballot") + " in windows that have yet to"
                                    + " begin. Those windows are listed, but a poll's result is its last window that has begun");
        }
        HtmlReport page = new HtmlReport(polls.size());
        print(
                polls,
                terminal,
                report == null ? snapshot -> {} : page,
                report == null ? snapshot -> {} : page::finishPoll);
        terminal.out().flush();
        if (report != null) {
            try {
                page.write(report);
            } catch (IOException e) {
                throw FailureException.because("cannot write the report " + report, e);
            }
            terminal.err()
                    .println("Wrote " + Text.safe(report.toString())
                            + (page.windowsLeftOut() == 0
                                    ? ""
                                    : ", less the oldest " + Text.count(page.windowsLeftOut(), "window")
                                            + " for their size; fewer polls or a longer --window-advance would fit"));
        }
    }

    private void read(Terminal terminal, Identity identity, Polls polls) {
        // The times say which of a voter's ballots is the last.
        Need times = polls.isWindowed() ? Need.EVERY_BALLOT : identity == Identity.NONE ? Need.NONE : Need.IF_PRESENT;
        if (identity == Identity.NONE) {
            input.read(terminal, times, polls::accept);
            return;
        }
        FileLedgers ledgers = new FileLedgers(identity);
        input.carry(identity);
        input.read(terminal, times, ledgers::accept);
        ledgers.drainTo(event -> {
            try {
                polls.accept(event);
            } catch (LimitExceededException e) {
                throw new UserException("poll '" + event.poll() + "': " + e.getMessage(), e);
            }
        });
        terminal.err().println(ledgers.summary());
    }

    private void checkFlags(Polls polls) {
        if (Stream.of(json, csv, trec).filter(chosen -> chosen).count() > 1) {
            throw new UserException("choose one of --json, --csv and --trec");
        }
        if (trec && polls.isWindowed()) {
            throw new UserException("a TREC run has one ranking for each topic, so --trec takes no windows");
        }
        if (rows != null && rows < 1) {
            throw new UserException("--rows must be 1 or more");
        }
        if (report != null) {
            Path folder = report.toAbsolutePath().getParent();
            if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(report)) {
                throw new UserException("--report takes a file in a folder that exists, not " + report);
            }
            // "fit --report *.csv" would take the first file for the report.
            if (input.includes(report)
                    || (Files.isRegularFile(report) && !report.toString().matches("(?is).*\\.html?"))) {
                throw new UserException(
                        "--report would overwrite " + report + "; name an HTML file that is not an input");
            }
        }
    }

    private void print(Polls polls, Terminal terminal, Consumer<ModelSnapshot> window, Consumer<ModelSnapshot> newest) {
        PrintWriter out = terminal.out();
        Consumer<ModelSnapshot> each;
        Consumer<ModelSnapshot> last = snapshot -> {};
        Runnable finish = () -> {};
        if (json) {
            each = snapshot -> out.append(SnapshotJson.write(snapshot)).append('\n');
        } else if (csv || trec) {
            each = csv ? new CsvExport(out) : new TrecExport(out);
        } else {
            boolean brief = rows == null && polls.size() > MOST_TABLES;
            if (brief) {
                terminal.err().println(Text.count(polls.size(), "poll") + "; --rows N shows a table for each");
            }
            TableExport table = new TableExport(out, rows != null ? rows : brief ? 0 : SnapshotTable.DEFAULT_ROWS);
            each = polls.isWindowed() ? table::window : snapshot -> {};
            last = table::newest;
            finish = table::finish;
        }
        try (Progress progress = new Progress(terminal, "Fitting", polls.snapshotCount())) {
            polls.fit(
                    progress.around(each).andThen(window).andThen(snapshot -> progress.step()),
                    progress.around(last).andThen(newest));
        }
        finish.run();
    }
}
