package io.rankstream.streams.internal.cli;

import io.rankstream.estimator.internal.names.Names;
import io.rankstream.formats.internal.BallotFiles;
import io.rankstream.formats.internal.FileFormat;
import io.rankstream.formats.internal.ReadOptions;
import io.rankstream.formats.internal.ballots.Label;
import io.rankstream.formats.internal.table.TimeOptions;
import io.rankstream.formats.internal.table.TimeOptions.DateOrder;
import io.rankstream.formats.internal.table.TimeOptions.Need;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.settings.Identity;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files that a command reads, and the flags that say how. Reading tells the user how each file was taken. */
final class InputOptions {
    @Parameters(
            paramLabel = "FILE",
            arity = "0..*",
            description = "CSV, xlsx, A > B > C lines, JSON, PrefLib, BLT, ABIF or TREC runs, gzipped or not;"
                    + " or - for standard input. See docs/formats.md.")
    private List<String> files = new ArrayList<>();

    @Option(
            names = "--poll",
            paramLabel = "NAME",
            description = "The poll, where the file names none. Default: the file's name.")
    private @Nullable String poll;

    @ArgGroup(validate = false, heading = "%nFiles (told from their content, unless you say):%n")
    private FileFlags file = new FileFlags();

    @ArgGroup(validate = false, heading = "%nTables (a COLUMN is a header, a number from 1, or none):%n")
    private TableFlags table = new TableFlags();

    @ArgGroup(validate = false, heading = "%nTies, repeats, skipped ranks and spellings:%n")
    private MarkFlags marks = new MarkFlags();

    private @Nullable ZoneId windowZone;

    private Identity identity = Identity.NONE;
    private final Omissions omissions = new Omissions();

    /** Makes each event keep its id or its voter, and refuses an event that has none. */
    void carry(Identity identity) {
        this.identity = identity;
    }

    Omissions omissions() {
        return omissions;
    }

    /**
     * Follows what the settings say of omitted items. Times that name no zone are read in {@code window.zone}, if that is set, so that a date stays in its own day.
     */
    void follow(Settings settings) {
        omissions.follow(settings);
        windowZone = settings.isSet(Setting.WINDOW_ZONE) ? settings.get(Setting.WINDOW_ZONE) : null;
    }

    /** Whether the user named any file. */
    boolean hasFiles() {
        return !files.isEmpty();
    }

    /** Whether this is one of the files, under any name. */
    boolean includes(Path path) {
        return files.stream().anyMatch(name -> {
            try {
                return Files.isSameFile(Path.of(name), path);
            } catch (IOException | InvalidPathException e) {
                return false;
            }
        });
    }

    /** The value of {@code --poll}, if it was given. */
    @Nullable
    String poll() {
        return poll == null ? null : parse("--poll", poll, Names::poll, "a name of 1 to 256 bytes");
    }

    /** Says so if the files have voters, who may each have been meant to count once. */
    static void warnOfIgnoredVoters(Inputs inputs, Terminal terminal) {
        if (inputs.ignoredVoters()) {
            terminal.err()
                    .println("warning: the field 'voter' is ignored, so every ballot counts;"
                            + " --identity voter is for counting only each voter's last");
        }
    }

    /** Streams every event to the consumer, which has had the earlier ones by the time that a bad row is found. */
    void read(Terminal terminal, Need times, Consumer<Event> consumer) {
        try (Inputs inputs = open(terminal, times)) {
            try (ReadingDisplay display = new ReadingDisplay(terminal)) {
                inputs.read(consumer, display);
            }
            warnOfIgnoredVoters(inputs, terminal);
        }
    }

    /**
     * Checks every row of every file, and gives them ready to {@linkplain Inputs#replay replay}.
     *
     * @param check sees each event, and may refuse it with a {@code BadRow}
     */
    Inputs check(Terminal terminal, Need times, Consumer<Event> check) {
        Inputs inputs = open(terminal, times);
        try (ReadingDisplay display = new ReadingDisplay(terminal)) {
            inputs.check(check, display);
            return inputs;
        } catch (RuntimeException e) {
            inputs.close();
            throw e;
        }
    }

    private Inputs open(Terminal terminal, Need times) {
        if (files.isEmpty()) {
            throw new UserException("name a FILE to read, or - for standard input");
        }
        if (files.indexOf("-") != files.lastIndexOf("-")) {
            throw new UserException("standard input (-) can be read only once");
        }
        Charset encoding = file.encoding == null
                ? null
                : parse("--encoding", file.encoding, Charset::forName, "a name such as UTF-8, windows-1251 or GBK");
        ZoneId zone = file.zone == null
                ? windowZone
                : parse("--time-zone", file.zone, ZoneId::of, "a zone such as Europe/Paris, UTC or +05:30");
        ReadOptions options = new ReadOptions(
                poll(),
                file.format,
                encoding,
                table.options(),
                new TimeOptions(times, file.dateOrder, zone),
                marks.rules(omissions::onTie),
                marks.skipWords(),
                marks.overvoteWords(),
                file.skipBadRows,
                Label.valueOf(identity.name()));
        return new Inputs(new BallotFiles(files, terminal.in(), options), identity, omissions::see);
    }

    private static <T> T parse(String flag, String value, Function<String, T> parser, String expected) {
        try {
            return parser.apply(value);
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new UserException(flag + " takes " + expected + ", not '" + value + "'", e);
        }
    }

    static final class FileFlags {
        @Option(
                names = "--input-format",
                paramLabel = "NAME",
                description = "preflib, blt, abif, typed, cvotes, json, trec or table.")
        private @Nullable FileFormat format;

        @Option(names = "--encoding", paramLabel = "NAME", description = "Such as windows-1251 or Shift_JIS.")
        private @Nullable String encoding;

        @Option(names = "--date-order", paramLabel = "ORDER", description = "How to read 03/04/2026: dmy, mdy or ymd.")
        private @Nullable DateOrder dateOrder;

        @Option(
                names = "--time-zone",
                paramLabel = "ZONE",
                description = "For times that name none, such as Europe/Paris. Default: window.zone, which is UTC.")
        private @Nullable String zone;

        @Option(names = "--skip-bad-rows", description = "Counts bad rows and goes on, rather than stopping.")
        private boolean skipBadRows;
    }
}
