package io.rankstream.streams.internal.http;

import static io.rankstream.streams.internal.http.Samples.snapshot;
import static io.rankstream.streams.internal.http.TestServer.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.zxing.ReaderException;
import com.sun.net.httpserver.HttpServer;
import io.rankstream.schemas.ModelSnapshot;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The organiser's walk, from a new poll to the wall and its deletion, and the search team's list of drift. */
class OrganiserTest extends BrowserCase {
    @Test
    void shouldCreateShareExportCloseAndDeleteAPoll() throws IOException, ReaderException {
        try (TestServer server = TestServer.start(scratch, "http.token", "secret")) {
            server.publish(snapshot("taken", 1, 1, "Ada"));
            browser.open(server.web.url() + "/#token=secret");
            browser.awaitTexts(RANKED, "Ada");
            browser.find(".bar .new-poll").click();
            browser.press(MARKUP, Keys.TAB, "Ada\n\n" + MARKUP);
            browser.find("[name=poll]").sendKeys("taken", Keys.ENTER);
            browser.awaitText("#create-news", "there is a poll named “taken” already");
            browser.checkUsable();

            browser.press("/2", Keys.ENTER);
            browser.awaitTexts("#copy", "Copy the link");
            browser.awaitText("#invitations", "does not stop someone with two browsers");
            browser.awaitText("#local-only", "Only this machine can open these links");
            browser.checkUsable();
            String link = browser.scan("#qr img");
            assertThat(browser.find("#link").getDomProperty("value")).isEqualTo(link);
            assertThat(server.get("/api/ballot", TestServer.holding(link, 1))
                            .json()
                            .get("items"))
                    .map(JsonNode::asText)
                    .containsExactlyInAnyOrder("Ada", MARKUP);
            String wall = browser.find("#wall-with-code").getDomProperty("href");
            assertThat(browser.download("#personal button", "taken-2-links.csv").lines())
                    .hasSize(31)
                    .doesNotHaveDuplicates();

            server.call("PUT", "/api/ballot", "{\"items\": [\"Ada\"]}", TestServer.holding(link, 1));
            ModelSnapshot result = snapshot("taken/2", 1, 1, "Ada");
            server.publish(result);
            assertThat(browser.download("#export", "taken-2-ballots.jsonl")).contains("[\"Ada\"]");

            server.backend.onClose = poll -> server.publish(
                    ModelSnapshot.newBuilder(result).setFinal$(true).build());
            browser.find("#close-poll").click();
            browser.find("#confirm-yes").click();
            browser.awaitTexts("#final, dialog", "Final result");

            browser.find("#manage-poll").click();
            browser.find("#delete-poll").click();
            browser.awaitText("#confirm", "This cannot be undone.");
            browser.checkUsable();
            browser.press(Keys.ENTER);
            assertThat(browser.texts("#confirm")).isEmpty();
            browser.find("#delete-poll").click();
            browser.find("#confirm-yes").click();
            browser.awaitTexts("dialog");
            assertThat(server.backend.changes).containsExactly("close taken/2", "delete taken/2");
            assertThat(wall)
                    .isEqualTo(server.web.url() + "/wall#poll=taken%2F2&link="
                            + URI.create(link).getFragment());
        }
    }

    @Test
    void shouldShowTheCodeOnTheWallAndKeepHiddenResultsOffItUntilTheEnd() throws IOException, ReaderException {
        try (TestServer server = TestServer.start(scratch, "http.token", "secret")) {
            String link = server.share(
                    "p", "{\"title\": \"" + MARKUP + "\", \"identity\": \"voter\", \"hideResults\": true}");
            browser.open(
                    server.web.url() + "/wall#poll=p&token=secret&link="
                            + URI.create(link).getFragment(),
                    1280,
                    720);
            browser.awaitTexts("h1, #invite", MARKUP, "Scan to vote");
            assertThat(browser.scan("#code img")).isEqualTo(link);

            String[] names = IntStream.range(0, 30)
                    .mapToObj(i -> MARKUP.repeat(2) + i + MARKUP)
                    .toArray(String[]::new);
            ModelSnapshot result = snapshot("p", 1, 1_234, names);
            result.setTitle(MARKUP);
            server.publish(result);
            browser.awaitTexts(
                    "#verdict, #leaders li, #tally",
                    "The results appear when the poll closes.",
                    "1,234 ballots so far");

            server.publish(ModelSnapshot.newBuilder(result)
                    .setFinal$(true)
                    .setSettled(true)
                    .build());
            browser.awaitText("#verdict", "finished first, and that is settled");
            assertThat(browser.texts("#invite, #final, #tally")).containsExactly("Final result", "1,234 ballots");
            assertThat(browser.texts("#leaders .name")).hasSizeGreaterThan(4).doesNotHaveDuplicates();
            assertThat(browser.evaluate("document.documentElement.scrollHeight"))
                    .isEqualTo(720L);
            browser.checkUsable();
        }
    }

    @Test
    void shouldShowScoresAndBlocsOnTheWall() throws IOException {
        try (TestServer server = TestServer.start(scratch)) {
            ModelSnapshot scored = Samples.scored("p");
            scored.setWindowEnd(Samples.minute(1).toString());
            server.publish(scored);
            browser.open(server.web.url() + "/wall#poll=p", 1024, 768);
            browser.awaitTexts("#verdict", "Ada and Bo are level");
            assertThat(browser.texts("#leaders .span, #blocs"))
                    .hasSize(5)
                    .startsWith(String.format(
                            Locale.ROOT, "%+.2f", scored.getScores().get(0).getScore()));

            ModelSnapshot divided = Samples.divided("q", "Ada", "Bo", MARKUP);
            divided.setWindowEnd(Samples.minute(1).toString());
            server.publish(divided);
            browser.open(server.web.url() + "/wall#poll=q", 1024, 768);
            browser.awaitText("#blocs", "2 blocs of voters: 60% led by Ada, 40% led by </script>");
            browser.checkUsable();
        }
    }

    @Test
    void shouldBeFramedOnlyAsTheEmbeddedViewAndOnlyByAListedSite() throws IOException {
        HttpServer site = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        site.createContext("/", exchange -> {
            exchange.getResponseHeaders().add("Content-Type", "text/html");
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody()
                    .write(("<iframe src='" + exchange.getRequestURI().getQuery() + "#poll=p'></iframe>")
                            .getBytes(UTF_8));
            exchange.close();
        });
        site.start();
        String origin = "http://127.0.0.1:" + site.getAddress().getPort();
        try (TestServer listing = TestServer.start(scratch.resolve("a"), "http.embed.origins", origin);
                TestServer other = TestServer.start(scratch.resolve("b"))) {
            listing.publish(snapshot("p", 1, 3, "Ada", "Bo"));
            browser.open(origin + "/?" + listing.web.url() + "/embed");
            browser.enterFrame();
            browser.awaitTexts("#leaders .name, button, input", "Ada", "Bo");

            String url = listing.web.url();
            for (String page : List.of(url + "/", url + "/vote", url + "/wall", other.web.url() + "/embed")) {
                browser.open(origin + "/?" + page);
                eventually(() ->
                        assertThat(browser.errors()).as(page).anyMatch(error -> error.contains("frame-ancestors")));
            }
        } finally {
            site.stop(0);
        }
    }

    @Test
    void shouldListDriftAPageAtATimeAndSaveAllOfIt() throws IOException {
        try (TestServer server = TestServer.start(scratch)) {
            IntStream.range(0, 1_100).forEach(i -> server.publish(Samples.drifted("query " + i, 2, i / 2_000.0)));
            server.publish(Samples.drifted(MARKUP, 2, 0.9));
            server.publish(snapshot("steady", 2, 1, "Ada"));
            browser.open(server.web.url() + "/#drift", 360, 640);
            browser.awaitTexts("h1", "1,101 polls drifted.");
            assertThat(browser.texts("#drift-list li"))
                    .hasSize(50)
                    .first()
                    .asString()
                    .startsWith("0.90" + MARKUP + "since ")
                    .containsPattern("[12] Mar")
                    .endsWith("Bo went from 25% to 75% against Ada.");
            assertThat(browser.download("#drift-csv", "drift.csv").lines())
                    .hasSize(1_102)
                    .doesNotHaveDuplicates();

            browser.find("#drift-on").click();
            browser.awaitText("#drift-list li:first-child", "query 1050");
            browser.find("#drift-search").sendKeys("query 1099");
            browser.awaitTexts("#drift-list a", "query 1099");
            browser.checkUsable();
            browser.clickRedrawn("#drift-list a");
            browser.awaitTexts(RANKED, "Bo", "Ada");
        }
    }
}
