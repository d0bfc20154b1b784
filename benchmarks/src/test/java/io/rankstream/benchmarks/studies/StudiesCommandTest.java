package io.rankstream.benchmarks.studies;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class StudiesCommandTest {
    private final StringWriter output = new StringWriter();

    @TempDir
    private Path folder;

    @Test
    void shouldGiveTheTablesThatThePublishedPageShows() throws IOException {
        String published = Files.readString(Prerequisites.projectRoot().resolve("docs/studies.md"));
        String emptied = Page.replace(Page.replace(published, "apa", ""), "size", "");
        Path page = Files.writeString(folder.resolve("page.md"), emptied);

        int status = run(Prerequisites.referenceData("").toString(), "--only", "apa,size", "--page", page.toString());

        assertThat(status).isZero();
        assertThat(Files.readString(page)).isNotEqualTo(emptied).isEqualTo(published);
    }

    @Test
    void shouldScoreASmallSearchAsWorkedByHand() throws IOException {
        Path runs = Files.createDirectories(folder.resolve("search/runs"));
        writeRun(runs, "one", "a", "b", "c");
        writeRun(runs, "two", "a", "b", "c");
        writeRun(runs, "three", "d", "b", "c");
        Files.writeString(folder.resolve("search/qrels.txt"), "7 0 a 0\n7 0 c 2\n7 0 d 1\n");

        assertThat(run(folder.toString(), "--only", "search")).isZero();

        // Borda gives a 6, b 6, c 3 and d 3. Reciprocal ranks reward being listed, and put b and c first.
        assertThat(output.toString())
                .contains("| Borda | 3.0 (3) | 0.200 |", "| Reciprocal rank fusion | 2.0 (2) | 0.200 |");
    }

    @Test
    void shouldSayWhatIsMissingBeforeAnyLongRun() throws IOException {
        Path page = Files.writeString(folder.resolve("page.md"), "No tables here.");

        assertThat(run()).isEqualTo(2);
        assertThat(run(folder.toString())).isEqualTo(2);
        assertThat(run("--only", "ties", "--page", page.toString())).isEqualTo(2);
        assertThat(run(page.toString(), "--only", "search")).isEqualTo(2);
        assertThat(run("--page", folder.toString())).isEqualTo(2);
        assertThat(output.toString())
                .contains("give the data folder", "apa-1980.soi", "cannot read or write", "lacks <!-- ties -->");
    }

    private static void writeRun(Path runs, String system, String... documents) throws IOException {
        StringBuilder lines = new StringBuilder();
        for (int rank = 1; rank <= documents.length; rank++) {
            lines.append("7 Q0 " + documents[rank - 1] + " " + rank + " " + (10.0 - rank) + " " + system + "\n");
        }
        Files.writeString(runs.resolve(system + ".run"), lines);
    }

    private int run(String... args) {
        return new CommandLine(new StudiesCommand())
                .setOut(new PrintWriter(output))
                .setErr(new PrintWriter(output))
                .execute(args);
    }
}
