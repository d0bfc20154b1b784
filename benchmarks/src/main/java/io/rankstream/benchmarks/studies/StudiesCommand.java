package io.rankstream.benchmarks.studies;

import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.streams.internal.faults.UserException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the studies, and prints their tables or puts them in the page. */
@Command(name = "studies", description = "Repeats the paper's experiments, and measures false calls and drift.")
public final class StudiesCommand implements Callable<Integer> {
    /** Those that read files come first, so that a wrong folder shows at once. */
    enum Study {
        APA,
        SEARCH,
        SIZE,
        ACCURACY,
        BIAS,
        CONVERGENCE,
        TIES,
        DRIFT,
        ALARMS,
        REVISIONS,
        SHOWN,
        RECOVERY;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "DATA", arity = "0..1", description = "The data folder, for the apa and search studies.")
    private @Nullable Path data;

    @Option(names = "--only", split = ",", paramLabel = "STUDY", description = "Some of: ${COMPLETION-CANDIDATES}.")
    private List<Study> only = new ArrayList<>();

    @Option(names = "--page", paramLabel = "FILE", description = "Replaces the tables in this page: docs/studies.md.")
    private @Nullable Path page;

    @Option(names = "--seed", paramLabel = "N", description = "Each study starts from it. Default: 1.")
    private long seed = 1;

    @Override
    public Integer call() {
        try {
            List<Study> studies = only.isEmpty() ? List.of(Study.values()) : only;
            if (page != null) {
                String text = Files.readString(page);
                studies.forEach(study -> Page.replace(text, study.toString(), ""));
            }
            for (Study study : studies) {
                spec.commandLine().getErr().println("Running " + study + "...");
                report(study, run(study, new Random(seed)));
            }
            return ExitCode.OK;
        } catch (NoSuchFileException e) {
            return refuse(e.getFile() + ": there is no such file");
        } catch (IOException e) {
            return refuse("cannot read or write a file: " + e);
        } catch (UserException | BadFile e) {
            return refuse(String.valueOf(e.getMessage()));
        }
    }

    private String run(Study study, Random random) throws IOException {
        return switch (study) {
            case APA -> ElectionStudy.run(folder());
            case SEARCH -> SearchStudy.run(folder());
            case SIZE -> SyntheticStudy.modelSize(random);
            case ACCURACY -> SyntheticStudy.accuracy(random);
            case BIAS -> BiasStudy.run(random);
            case CONVERGENCE -> ConvergenceStudy.run(random);
            case TIES -> FalseCallStudy.run(random);
            case DRIFT -> DriftStudy.power(random);
            case ALARMS -> DriftStudy.falseAlarms(random);
            case REVISIONS -> RevisionStudy.run(random);
            case SHOWN -> ShownStudy.run(random);
            case RECOVERY -> RecoveryStudy.run(random);
        };
    }

    private void report(Study study, String results) throws IOException {
        if (page == null) {
            spec.commandLine().getOut().println(results);
        } else {
            Files.writeString(page, Page.replace(Files.readString(page), study.toString(), results));
        }
    }

    private DataFolder folder() {
        if (data == null) {
            throw new UserException("give the data folder, or choose simulated studies with --only");
        }
        return new DataFolder(data);
    }

    private int refuse(String message) {
        spec.commandLine().getErr().println("studies: " + message);
        return ExitCode.USAGE;
    }
}
