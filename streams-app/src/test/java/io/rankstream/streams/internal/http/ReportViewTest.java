package io.rankstream.streams.internal.http;

import static io.rankstream.streams.internal.http.Samples.snapshot;
import static io.rankstream.streams.internal.http.TestServer.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Model;
import io.rankstream.schemas.ItemScore;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.schemas.SizeTrial;
import io.rankstream.schemas.SnapshotWarning;
import io.rankstream.streams.internal.report.HtmlReport;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import io.rankstream.streams.internal.snapshots.SnapshotSeries;
import io.rankstream.streams.internal.snapshots.Snapshots;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the page shows of a snapshot, tried on the saved report, which draws with the same code as the live page. */
class ReportViewTest extends BrowserCase {
    private static final String[] AWKWARD = {
        MARKUP,
        "https://example.org/" + "long/".repeat(300) + "end",
        "=SUM(1,\"2\")",
        "مرحبا (1)",
        "東京",
        "a\u202Eb",
        "<!--<script>$1\\",
        "__proto__"
    };

    @Test
    void shouldDrawEveryChartFromOneFileWithNoRequests() throws IOException {
        List<ModelSnapshot> windows = Samples.swing("mayor");
        ModelSnapshot newest = windows.get(windows.size() - 1);

        open(windows);

        browser.awaitTexts("h1", "Cy leads, and that is settled on 400 ballots.");
        assertThat(browser.texts(RANKED)).containsExactly("Cy", "Ada", "Bo", "Di");
        // Cy is first on 30 + 3 × 85 of the 400 ballots, and behind Ada and Bo on the rest.
        assertThat(browser.texts("#consensus tbody tr:first-child td")).containsExactly("1", "", "1", "71%");
        assertThat(browser.texts("#matrix tbody tr:first-child td")).containsExactly("", "71", "71", "90");
        assertThat(browser.texts("#trend path")).hasSize(4);
        assertThat(browser.texts("#trend .shift")).containsExactly("drift");
        browser.awaitText("#drift", "Cy went from 30% to 85%");
        browser.awaitText(
                "#stages svg",
                String.format(Locale.ROOT, "%.2f", newest.getTheta().get(0)));
        assertThat(browser.texts("#stages .whisker")).hasSameSizeAs(newest.getTheta());
        assertThat(browser.texts("#panes .dot")).hasSize(4);
        browser.awaitText("#size .ring", "Chosen: t = " + newest.getT());
        assertThat(browser.texts(".card .how")).hasSize(6);
        assertThat(browser.evaluate("performance.getEntriesByType('resource').length"))
                .isEqualTo(0L);
        browser.checkUsable();
        browser.find("#theme").click();
        browser.checkUsable();
        browser.find("#theme").click();
    }

    @Test
    void shouldShowAnyNameAsTextAndFitAnyScreen() throws IOException {
        List<ModelSnapshot> windows = List.of(snapshot(AWKWARD[0], 1, 1, AWKWARD), snapshot(AWKWARD[0], 2, 1, AWKWARD));
        windows.get(1).setWarnings(List.of(new SnapshotWarning("tie", AWKWARD[0] + AWKWARD[1])));
        windows.get(1).setHeadToHead(List.of(List.of(0L, 1L), List.of(0L, 0L)));

        open(windows);

        browser.awaitText("h1", AWKWARD[0] + " leads");
        assertThat(browser.texts(RANKED))
                .contains(AWKWARD[2], AWKWARD[3], AWKWARD[4], "a\\u202Eb", AWKWARD[6], AWKWARD[7]);
        assertThat(browser.texts(RANKED).get(1)).startsWith("example.org/long").endsWith("/end");
        assertThat(browser.evaluate("document.images.length")).isEqualTo(0L);
        for (int width : List.of(320, 800, 3_840)) {
            browser.resize(width, 1_200);
            eventually(() -> assertThat(browser.evaluate("innerWidth === " + width
                            + " && document.documentElement.scrollWidth <= document.documentElement.clientWidth"))
                    .as("fits %d pixels", width)
                    .isEqualTo(true));
        }
    }

    @Test
    void shouldSaveExactJsonAndCsvThatASpreadsheetWillNotRun() throws IOException {
        ModelSnapshot snapshot = snapshot("../eu/2026", 1, (1L << 53) + 1, AWKWARD);
        open(List.of(snapshot));

        assertThat(SnapshotJson.read(browser.download("#json", "eu-2026.json").getBytes(UTF_8)))
                .isEqualTo(snapshot);
        String csv = browser.download("#csv", "eu-2026.csv");

        List<String> expected = new ArrayList<>(List.of(AWKWARD));
        expected.set(2, "'" + AWKWARD[2]);
        assertThat(csv).startsWith("\uFEFFrank,item,low,high,first_choices\r\n");
        assertThat(CsvReader.builder().ofNamedCsvRecord(csv).stream().map(row -> row.getField("item")))
                .containsExactlyElementsOf(expected);
    }

    @Test
    void shouldDrawEveryModelOnUnanimousOpposedAndLongBallots() throws IOException {
        List<String> many = IntStream.range(0, 60).mapToObj(i -> "item " + i).toList();
        List<List<Ballot>> cases = List.of(
                List.of(Ballot.of("a")),
                List.of(Ballot.of("a", "b", "c"), Ballot.of("a", "b", "c")),
                List.of(Ballot.of("a", "b", "c"), Ballot.of("c", "b", "a")),
                List.of(new Ballot(many.subList(0, 30), 1), new Ballot(many.subList(30, 60), 1)));
        List<ModelSnapshot> snapshots = new ArrayList<>();
        for (Model model : Model.values()) {
            for (List<Ballot> ballots : cases) {
                Settings settings = Settings.of(Map.of("model", model.id(), "effort", "quick"));
                SnapshotSeries series = new SnapshotSeries(model.id() + cases.indexOf(ballots), settings);
                for (int i = 0; i < ballots.size(); i++) {
                    series.accept(ballots.get(i), Samples.minute(i));
                }
                series.forEach(snapshots::add);
            }
        }
        open(snapshots);

        for (String poll :
                snapshots.stream().map(ModelSnapshot::getPoll).distinct().toList()) {
            browser.evaluate("location.hash = 'poll=" + poll + "'");
            browser.awaitTexts("#poll-name", poll);
            assertThat((String) browser.evaluate("document.querySelector('#result').innerHTML"))
                    .as(poll)
                    .doesNotContain("NaN", "undefined", "Infinity", "null");
        }
        assertThat(browser.texts(RANKED)).hasSize(10);
        browser.find("#more").click();
        assertThat(browser.texts(RANKED)).containsExactlyInAnyOrderElementsOf(many);
    }

    @Test
    void shouldDrawRecentWindowsUntilAskedForAllAndLinkToEach() throws IOException {
        open(IntStream.rangeClosed(1, 100)
                .mapToObj(i -> snapshot("p", i, i, "a", "b"))
                .toList());
        eventually(() -> assertThat(browser.texts("#trend .pick")).hasSize(60));

        browser.find("#reach").click();
        eventually(() -> assertThat(browser.texts("#trend .pick")).hasSize(100));
        browser.clickRedrawn("#trend .pick:nth-of-type(7)");

        browser.awaitText("h1", "a led, but that was not settled on 7 ballots");
    }

    @Test
    void shouldGiveBothEndsOfAWindowToTheSecondIfEitherNeedsIt() throws IOException {
        ModelSnapshot window = snapshot("p", 1, 1, "a");
        window.setWindowStart(Samples.minute(1).minusSeconds(20).toString());

        open(List.of(window));

        eventually(() -> assertThat(browser.find("#window-span").getText())
                .matches("Ballots from .*, \\d\\d:\\d\\d:40 to \\d\\d:\\d\\d:00"));
    }

    @Test
    void shouldSwitchBetweenLightAndDark() throws IOException {
        String background = "getComputedStyle(document.body).backgroundColor";
        open(List.of(snapshot("p", 1, 1, "a")));
        Object before = browser.evaluate(background);

        browser.find("#theme").click();
        assertThat(browser.evaluate(background)).isNotEqualTo(before);

        browser.find("#theme").click();
        assertThat(browser.evaluate(background)).isEqualTo(before);
    }

    @Test
    void shouldDrawAPollThatClosedWithNoBallotsUnderAHostileTitle() throws IOException {
        ModelSnapshot empty = new Snapshots(Settings.of(Map.of())).empty("nobody", 1);
        empty.setTitle(AWKWARD[0]);
        empty.setFinal$(true);

        open(List.of(empty, snapshot("other", 1, 1, "Ada")));

        browser.awaitTexts("h1", "This poll closed with no ballots.");
        assertThat(browser.texts("#poll-title, #final, .card")).containsExactly(AWKWARD[0], "Final result");
        browser.awaitText("#poll-list small", "Final · nobody · 0 ballots");

        browser.clickRedrawn("#poll-list li:last-child a");
        browser.awaitTexts(RANKED, "Ada");
        assertThat(browser.texts("#poll-title, #final")).isEmpty();
    }

    @Test
    void shouldShowThatTheTopItemsWereReplacedAndDateTheDrift() throws IOException {
        open(List.of(snapshot("p", 1, 1, "Cy", "Di"), snapshot("p", 2, 1, "Cy", "Di"), Samples.drifted("p", 3, 0.8)));

        browser.awaitText("#trend .remark", "All of the top 2 at");
        assertThat(browser.texts("#trend .former")).containsExactly("Cy", "Di");
        assertThat(browser.evaluate(
                        "[...document.querySelectorAll('#trend .line')].map(line => line.getBBox().height > 10)"))
                .isEqualTo(List.of(true, true, true, true));
        assertThat(browser.texts("#drift").get(0))
                .matches("Drift since [12] Mar.*, \\d\\d:\\d\\d, of size 0.80: Bo went .*");
    }

    @Test
    void shouldKeepAnAxisReadableWhateverOneValueIs() throws IOException {
        ModelSnapshot snapshot = snapshot("p", 1, 9, "a", "b", "c");
        snapshot.setSelection(List.of(new SizeTrial(1, 0.5, 1.5), new SizeTrial(2, 1e-16, 1e16)));
        snapshot.setThetaStdError(List.of(1e16));

        open(List.of(snapshot));

        browser.awaitText("#size .remark", "▲ is above the scale");
        assertThat(browser.texts("#size text.end, #stages text.end"))
                .isNotEmpty()
                .allSatisfy(label -> assertThat(Double.parseDouble(label)).isLessThan(10));
    }

    @Test
    void shouldKeepLongNamesApartOnAPhone() throws IOException {
        String[] names = IntStream.range(0, 4)
                .mapToObj(i -> "https://shop.example/" + "shoes/".repeat(20) + "size-4" + i + "/reviews".repeat(20))
                .toArray(String[]::new);
        List<ModelSnapshot> windows = List.of(snapshot("p", 1, 1, names), snapshot("p", 2, 1, names));
        windows.get(1).setHeadToHead(Collections.nCopies(4, List.of(1L, 2L, 3L, 4L)));
        open(windows);

        browser.resize(360, 640);

        browser.awaitText("#trend .key", "43");
        for (String labels : List.of("#consensus tbody bdi", "#matrix tbody bdi", "#trend .key bdi")) {
            assertThat(browser.texts(labels))
                    .as(labels)
                    .zipSatisfy(
                            List.of("40", "41", "42", "43"),
                            (label, size) -> assertThat(label).contains(size));
        }
        browser.checkUsable();
    }

    @Test
    void shouldShowScoresWithTheirErrorsAndTiesAndBlocsSideBySide() throws IOException {
        ModelSnapshot scored = Samples.scored("scored");
        open(List.of(scored, Samples.divided("split", "Ada", "Bo", MARKUP)));

        browser.awaitTexts("h1", "Ada and Bo are level on 205 ballots.");
        assertThat(browser.texts(".card h2")).containsExactly("Scores", "Consensus", "Head to head");
        assertThat(browser.texts("#scores tbody .place")).containsExactly("1", "=", "3", "=", "5");
        ItemScore best = scored.getScores().get(0);
        assertThat(browser.texts("#scores tbody .span"))
                .startsWith(
                        String.format(Locale.ROOT, "%+.2f", best.getScore()),
                        String.format(Locale.ROOT, "%.2f", best.getStdError()));
        browser.awaitText("#scores tbody tr:nth-child(3)", "group 2");
        assertThat(browser.texts("#matrix tbody tr:first-child td")).containsExactly("", "–", "–", "–", "90");
        assertThat(browser.texts("#matrix tbody tr:nth-child(3) td")).containsExactly("–", "–", "", "1:1", "–");
        browser.awaitText("#facts", "Ties3");
        assertThat(browser.download("#csv", "scored.csv").lines().limit(2))
                .satisfiesExactly(
                        head -> assertThat(head).endsWith(",score,std_error,comparisons,group"),
                        ada -> assertThat(ada).startsWith("1,\"Ada\"").endsWith(",103,1"));
        browser.checkUsable();

        browser.evaluate("location.hash = 'poll=split'");
        browser.awaitTexts("#blocs h3", "Bloc 1: 60%θ = 12", "Bloc 2: 40%θ = 12");
        assertThat(browser.texts("#blocs .bloc:last-child bdi")).containsExactly(MARKUP, "Bo", "Ada");
        browser.awaitText("#blocs .bloc:last-child li:last-child", "Ada↓2");
        assertThat(browser.find("#blocs .bloc:last-child li:nth-child(2)")
                        .getLocation()
                        .getY())
                .isEqualTo(browser.find("#blocs .bloc li:nth-child(2)")
                        .getLocation()
                        .getY());
        browser.checkUsable();

        browser.resize(360, 640);
        browser.evaluate("location.hash = 'poll=scored'");
        browser.awaitText("#scores .stacked", "Ada");
        assertThat(browser.find("#scores .track").getSize().getWidth()).isGreaterThan(100);
        browser.checkUsable();
    }

    @Test
    void shouldShadeDriftByItsSizeWhereEveryWindowHasSome() throws IOException {
        List<ModelSnapshot> windows = IntStream.rangeClosed(1, 20)
                .mapToObj(i -> Samples.drifted("p", 2 * i, i == 7 ? 0.6 : 0.1))
                .toList();
        windows.forEach(window -> window.getDrift()
                .setSince(Instant.parse(window.getWindowEnd()).minusSeconds(60).toString()));

        open(windows);

        browser.awaitTexts("#trend .shift text", "largest drift, 0.60");
        assertThat(
                        browser.evaluate(
                                "[...document.querySelectorAll('#trend .shift rect')].flatMap((shade, i) => getComputedStyle(shade).opacity > 0.1 ? [i + 2] : [])"))
                .isEqualTo(List.of(7L));
    }

    private void open(List<ModelSnapshot> snapshots) throws IOException {
        Path file = scratch.resolve("report.html");
        Map<String, List<ModelSnapshot>> polls = snapshots.stream()
                .collect(Collectors.groupingBy(ModelSnapshot::getPoll, LinkedHashMap::new, Collectors.toList()));
        HtmlReport report = new HtmlReport(polls.size());
        polls.values().forEach(windows -> {
            windows.forEach(report);
            report.finishPoll(windows.get(windows.size() - 1));
        });
        report.write(file);
        browser.open(file.toUri().toString());
    }
}
