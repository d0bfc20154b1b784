package io.rankstream.streams.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code fit} makes of side-by-side results, and of a table's voters. */
class SideBySideTest {
    private static final String DUELS = "left,right,winner\nAda,Bo,left\nBo,Cy,left\nCy,Ada,tie\n";

    @Test
    void shouldTakeOmittedItemsAsUnseen() {
        Run implied = fit(DUELS, "--json");

        assertThat(implied.out())
                .contains("\"model\":\"bradley-terry\"")
                .isEqualTo(fit(DUELS, "--json", "--omitted", "unseen").out());
        assertThat(implied.err()).contains("imply --omitted unseen", "1 with ties");
    }

    @Test
    void shouldDoAsTheUserSays() {
        assertThat(fit(DUELS, "--json", "--omitted", "below").out()).contains("\"model\":\"igm\"");
        assertThat(fit(DUELS, "--json", "--model", "mallows").out()).contains("\"model\":\"mallows\"");
    }

    @Test
    void shouldCountEachPollByItsOwnFile(@TempDir Path folder) throws IOException {
        String rankings =
                Files.writeString(folder.resolve("club.txt"), "Ada > Bo > Cy\n").toString();

        assertThat(fit(DUELS, rankings, "--json").out().lines())
                .satisfiesExactly(
                        duels -> assertThat(duels).contains("\"model\":\"bradley-terry\""),
                        club -> assertThat(club).contains("\"model\":\"igm\""));
        Run joined = fit(DUELS, rankings, "--poll", "all");
        assertThat(joined.status()).isEqualTo(2);
        assertThat(joined.err()).contains("both side-by-side results and rankings", "--omitted unseen");
    }

    @ParameterizedTest
    @CsvSource({"llmfao.csv, '8,931 ballots', 59", "football-2022-2025.csv, '4,257 ballots', 262"})
    void shouldFitRealResultsWithNoFlags(String name, String ballots, int items) {
        Run run = Run.of("fit", Prerequisites.referenceData("pairs/" + name).toString(), "--csv");

        assertThat(run.err()).contains("side-by-side results of 'left', 'right'", ballots, "imply --omitted unseen");
        assertThat(run.out().lines()).hasSize(items + 1);
    }

    @Test
    void shouldCountEachVotersLatestRow() {
        String table = "Timestamp,Email,rank1,rank2\n2026-03-02,kim@x,Bo,Ada\n2026-03-01,kim@x,Ada,Bo\n";

        assertThat(fit(table, "--identity", "voter", "--json").out())
                .contains("\"centre\":[\"Bo\",\"Ada\"]")
                .doesNotContain("kim");
    }

    private static Run fit(String table, String... flags) {
        return Run.of(
                table.getBytes(UTF_8),
                Map.of(),
                Stream.concat(Stream.of("fit", "-"), Stream.of(flags)).toArray(String[]::new));
    }
}
