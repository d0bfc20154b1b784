package io.rankstream.streams.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class FitCommandTest {
    private static final String DAYS = """
            date,rank1,rank2,count
            2026-03-04,Bo,Ada,9
            2026-03-01,Ada,Bo,5
            2026-03-02,Bo,Ada,2
            """;

    @TestFactory
    Stream<DynamicTest> shouldMatchEveryReferenceEstimate() throws IOException {
        JsonNode files = new ObjectMapper()
                .readTree(Prerequisites.referenceData("expected.json").toFile());
        return files.propertyStream()
                .flatMap(file -> file.getValue()
                        .get("fits")
                        .valueStream()
                        .map(fit -> DynamicTest.dynamicTest(
                                file.getKey() + " " + fit.get("model").asText(),
                                () -> check(file.getKey(), file.getValue(), fit))));
    }

    @Test
    void shouldOrderBurlingtonAlikeInEveryFormat() {
        List<List<String>> centres = Stream.of(
                        "elections/burlington-2009.toi",
                        "preflib-legacy/00005-00000002.toi",
                        "abif/burl2009.abif",
                        "abif/burl2009-withratings.abif")
                .map(file -> snapshots(Run.of(
                                "fit", Prerequisites.referenceData(file).toString(), "--json", "--model", "mallows"))
                        .get(0)
                        .getCentre()
                        .stream()
                        .map(name -> name.replaceFirst(" \\(.*", "").replace("-in", "-In"))
                        .toList())
                .toList();
        assertThat(centres).containsOnly(centres.get(0));
        assertThat(centres.get(0)).hasSize(6).startsWith("Andy Montroll");
    }

    @Test
    void shouldPrintOneUnboundedSnapshotForEachPollInTheFilesOrder() {
        String table = IntStream.range(0, 50)
                .mapToObj(i -> "q" + i + ",i" + i + ",x\n")
                .collect(Collectors.joining());
        List<ModelSnapshot> snapshots = snapshots(fit("poll,rank1,rank2\n" + table, "--json"));
        assertThat(snapshots.stream()
                        .map(one -> one.getPoll() + "," + String.join(",", one.getCentre()) + "\n")
                        .collect(Collectors.joining()))
                .isEqualTo(table);
        assertThat(snapshots).allMatch(one -> one.getWindowStart() == null && one.getWindowEnd() == null);
        assertThat(fit("poll,rank1,rank2\n" + table).out()).hasLineCount(50);
    }

    @Test
    void shouldGiveASnapshotForEachWindowThatEndsWithBallots() {
        assertThat(windows("--window-size", "2d", "--window-advance", "1d"))
                .containsExactly(
                        "2026-02-28T00:00:00Z 2026-03-02T00:00:00Z 5 Ada",
                        "2026-03-01T00:00:00Z 2026-03-03T00:00:00Z 7 Ada",
                        "2026-03-03T00:00:00Z 2026-03-05T00:00:00Z 9 Bo");
        assertThat(windows("--window-advance", "1d")).hasSize(3).endsWith("null 2026-03-05T00:00:00Z 16 Bo");
        assertThat(fit(DAYS, "--window-advance", "1d").out()).containsPattern("2026-03-03T00:00:00Z +7  Ada > Bo");
    }

    @Test
    void shouldWriteCsvInWhichAFormulaStaysText() {
        Run run = fit(
                "{\"poll\":\"@p\",\"items\":[\"=1+1\",\"Lee, Ada\",\"a;-2\",\"+1\"]}", "--csv", "--model", "mallows");
        assertThat(run.out().lines().map(line -> line.replaceFirst("(,\\d+){3},mallows,3$", "")))
                .containsExactly(
                        "poll,windowStart,windowEnd,rank,item,low,high,ballots,model,t",
                        "'@p,,,1,'=1+1",
                        "'@p,,,2,\"Lee, Ada\"",
                        "'@p,,,3,a;'-2",
                        "'@p,,,4,'+1");
    }

    @Test
    void shouldWriteATrecRunThatReadsBackInTheSameOrder() {
        String run = fit("query,rank1,rank2,rank3\nred hat,a b,z,m\n", "--trec", "--model", "igm-tied")
                .out();
        assertThat(run).startsWith("red%20hat Q0 a%20b 1 3 rankstream-igm-tied\n");
        assertThat(snapshots(fit(run, "--json")).get(0).getCentre()).containsExactly("a%20b", "z", "m");
    }

    @Test
    void shouldWriteAReportButNeverOverData(@TempDir Path folder) throws IOException {
        Path page = folder.resolve("page.html");
        assertThat(fit("Zebulon > Bo", "--report", page.toString()).status()).isZero();
        assertThat(page).content(UTF_8).contains("Zebulon");
        Path data = Files.writeString(folder.resolve("votes.csv"), DAYS);
        assertRefused(fit(DAYS, "--report", data.toString()), "overwrite");
        assertRefused(Run.of("fit", page.toString(), "--report", folder + "/./page.html"), "overwrite");
        assertThat(data).hasContent(DAYS);
    }

    @Test
    void shouldPutEveryWindowInTheReport(@TempDir Path folder) throws IOException {
        Path page = folder.resolve("page.html");

        Run run = fit(DAYS, "--json", "--window-size", "1d", "--window-advance", "1d", "--report", page.toString());

        assertThat(run.out()).hasLineCount(3);
        assertThat(page).content(UTF_8).contains("type=\"application/x-ndjson\">\n" + run.out() + "</script>");
    }

    @Test
    void shouldRefuseWhatCannotBeFitted() {
        assertRefused(Run.of("fit"), "FILE");
        assertRefused(fit("rank1,rank2\novervote,Ada\n"), "blank");
        assertRefused(fit("Ada > Bo", "--window-size", "1h"), "line 1: the ballot has no time");
        assertRefused(fit(DAYS, "--json", "--csv"), "one of");
        assertRefused(fit(DAYS, "--trec", "--window-size", "1d"), "windows");
    }

    private static void check(String file, JsonNode facts, JsonNode fit) {
        Run run = Run.of(
                "fit",
                Prerequisites.referenceData(file).toString(),
                "--json",
                "--model",
                fit.get("model").asText());
        ModelSnapshot snapshot = snapshots(run).get(0);
        assertThat(run.err()).contains("; " + facts.get("blank") + " blank");
        assertThat(snapshot.getBallots()).isEqualTo(facts.get("ballots").asLong());
        assertThat(snapshot.getItems()).isEqualTo(facts.get("items").asInt());
        assertThat(snapshot.getTMax()).isEqualTo(facts.get("tMax").asInt());
        assertThat(snapshot.getT()).isEqualTo(fit.get("t").asInt());
        assertThat(snapshot.getCentre())
                .isEqualTo(fit.get("centre").valueStream().map(JsonNode::asText).toList());
        assertThat(snapshot.getInversions()).isEqualTo(fit.get("inversions").asLong());
        assertThat(snapshot.getLogLikelihood())
                .isCloseTo(fit.get("logLikelihood").asDouble(), within(1e-3));
        assertThat(snapshot.getTheta())
                .zipSatisfy(
                        fit.get("theta").valueStream().toList(),
                        (theta, expected) -> assertThat(theta).isCloseTo(expected.asDouble(), within(1e-6)));
    }

    private static List<String> windows(String... flags) {
        return snapshots(fit(
                        DAYS,
                        Stream.concat(Stream.of("--json"), Stream.of(flags)).toArray(String[]::new)))
                .stream()
                .map(one -> one.getWindowStart() + " " + one.getWindowEnd() + " " + one.getBallots() + " "
                        + one.getCentre().get(0))
                .toList();
    }

    private static void assertRefused(Run run, String cause) {
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(cause);
    }

    private static Run fit(String input, String... flags) {
        return Run.of(
                input.getBytes(UTF_8),
                Map.of(),
                Stream.concat(Stream.of("fit", "-"), Stream.of(flags)).toArray(String[]::new));
    }

    private static List<ModelSnapshot> snapshots(Run run) {
        assertThat(run.status()).as(run.err()).isZero();
        return run.out()
                .lines()
                .map(line -> SnapshotJson.read(line.getBytes(UTF_8)))
                .toList();
    }
}
