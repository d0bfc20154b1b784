package io.rankstream.streams.internal.http;

import static io.rankstream.streams.internal.http.Samples.minute;
import static io.rankstream.streams.internal.http.Samples.snapshot;
import static io.rankstream.streams.internal.http.TestServer.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.rankstream.estimator.Ballot;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.settings.Counting;
import io.rankstream.streams.internal.state.RuleRecords;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** How the page follows the server. */
class LiveDashboardTest extends BrowserCase {
    @Test
    void shouldShowHowToSendTheFirstBallotAndThenFollowIt() {
        try (TestServer server = TestServer.start(scratch)) {
            browser.open(server.web.url());
            browser.awaitText("#empty", "curl '" + server.web.url() + "/api/polls/lunch/rankings'");

            server.publish(snapshot("mayor", 1, 1, "Ada", "Bo"), Instant.now().minusSeconds(7_300));
            browser.awaitTexts("h1", "Ada leads, but that is not settled on 1 ballot, updated 2 hours ago.");

            server.publish(snapshot("mayor", 2, 1_234, "Bo", "Ada"));
            server.publish(snapshot("mayor", 1, 2, "Ada", "Bo"));
            browser.awaitText("#trend", "2 ballots");
            assertThat(browser.texts("h1").get(0)).startsWith("Bo leads").contains("1,234 ballots");
            browser.awaitTexts("#state", "Live");
            assertThat(browser.texts("#vote")).isEmpty();
        }
    }

    @Test
    void shouldSayWhenItIsStaleAndReconnectByItself() {
        String port;
        try (TestServer server = TestServer.start(scratch)) {
            port = "" + server.port();
            server.backend.lag = 50_000;
            server.publish(snapshot("p", 1, 1, "Ada", "Bo"));
            browser.open(server.web.url());
            browser.awaitTexts(RANKED, "Ada", "Bo");
            browser.awaitTexts("#state", "Catching up");

            server.backend.notReady = Optional.of("no broker answers");
            browser.awaitText("#stale", "may be stale. The service is not ready: no broker answers.");
        }
        browser.awaitText("#stale", "cannot be reached");
        assertThat(browser.texts(RANKED)).containsExactly("Ada", "Bo");

        try (TestServer again = new TestServer(scratch, false, Capacity.STANDARD, "http.port", port)) {
            again.publish(snapshot("p", 2, 2, "Bo", "Ada"));
            again.caughtUp();
            browser.awaitTexts("#state", "Live");
            browser.awaitTexts(RANKED, "Bo", "Ada");

            again.publish(snapshot("p", 2, 3, "Cy", "Bo", "Ada"));
            browser.awaitTexts(RANKED, "Cy", "Bo", "Ada");
        }
    }

    @Test
    void shouldStayOnAPastWindowWhileNewOnesCome() {
        try (TestServer server = TestServer.start(scratch)) {
            Samples.swing("mayor").forEach(server::publish);
            browser.open(server.web.url() + "/#poll=mayor");
            browser.awaitText("h1", "Cy leads, and that is settled");

            browser.find("#window option[value='" + minute(3) + "']").click();
            browser.awaitText("h1", "Ada led, and that was settled on 300 ballots");
            server.publish(snapshot("mayor", 20, 1, "Eve", "Ada"));
            eventually(() -> assertThat(browser.evaluate("document.querySelector('#window').length"))
                    .isEqualTo(13L));
            browser.awaitTexts("#state", "Past window");

            browser.find("#earlier").click();
            browser.awaitText("h1", "on 200 ballots");

            server.delete("mayor", 2);
            browser.open(server.web.url() + "/#poll=mayor&window=" + minute(2));
            browser.awaitText("h1", "no longer kept");
            browser.find("#missing a").click();
            browser.awaitText("h1", "Eve leads");
        }
    }

    @Test
    void shouldFindAndLinkToAnyPollByKeyboard() {
        List<String> awkward = List.of("..", "z/é?#&window=%2F+@", "z<img src=x>");
        try (TestServer server = TestServer.start(scratch)) {
            for (int i = 1_000; i < 3_000; i++) {
                server.publish(snapshot("poll " + i, 1, i, "a", "b"));
            }
            awkward.forEach(poll -> server.publish(snapshot(poll, 1, 1, "of " + poll, "b")));
            browser.open(server.web.url() + "/#poll=poll%201000");
            browser.awaitTexts("#poll-range", "1–50 of 2,003");
            browser.find("#polls-on").click();
            browser.awaitText("#poll-list li:first-child", "poll 1049");

            for (String poll : awkward) {
                browser.find("#search").clear();
                browser.find("#theme").sendKeys("/");
                browser.press(poll);
                browser.awaitTexts("#poll-list strong", poll);
                browser.press(Keys.TAB, Keys.ENTER);
                browser.awaitTexts(RANKED, "of " + poll, "b");

                browser.open((String) browser.evaluate("location.href"));
                browser.awaitTexts("#poll-name", poll);
                browser.awaitText("#poll-range", "2,003");
            }
        }
    }

    @Test
    void shouldOpenTheListOfPollsEvenIfThePageCameBeforeTheResults() {
        try (TestServer server = new TestServer(scratch, false, Capacity.STANDARD)) {
            browser.open(server.web.url());
            browser.awaitText("#stale", "not ready");

            server.publish(snapshot("p", 1, 1, "a"));
            server.publish(snapshot("q", 1, 1, "a"));
            server.caughtUp();

            browser.awaitTexts("#poll-list strong", "p", "q");
        }
    }

    @Test
    void shouldLetAVisitorToTheDemoCastABallotAndSeeItCounted() {
        try (TestServer server = new TestServer(scratch, true, Capacity.STANDARD).caughtUp()) {
            server.publish(snapshot("lunch", 1, 9, "Tacos", "Ramen", "Curry"));
            browser.open(server.web.url());
            browser.awaitTexts("#vote", "Cast a ballot");

            browser.find("#vote").sendKeys(Keys.ENTER);
            browser.press(Keys.TAB, Keys.TAB, Keys.SPACE);
            browser.find("#choices button").click();
            browser.awaitTexts("#choices button", "2Curry", "Ramen", "1Tacos");
            browser.find("#cast").click();

            browser.awaitText("#receipt", "Waiting for the count");
            Ballot ballot = Ballot.of("Tacos", "Curry");
            assertThat(server.backend.stored)
                    .containsExactly(
                            new Event("lunch", ballot, minute(1).minusMillis(1)),
                            new Event("lunch (visitors)", ballot, null));

            server.publish(snapshot("lunch (visitors)", 1, 1, "Tacos", "Curry"));
            browser.awaitText("#receipt", "Counted.");
            browser.find("#receipt a").click();
            browser.awaitTexts(RANKED, "Tacos", "Curry");
        }
    }

    @Test
    void shouldAskForTheTokenThatGuardsReadsOrTakeItFromTheLink() {
        try (TestServer server = guarded(scratch)) {
            browser.open(server.web.url());
            browser.awaitText("dialog", "Enter the http.token");
            browser.press("wrong", Keys.ENTER);
            browser.awaitText("dialog", "was refused");
            browser.press("se+cret/=", Keys.ENTER);
            browser.awaitTexts(RANKED, "Ada", "Bo");

            server.publish(snapshot("p", 1, 2, "Bo", "Ada"));
            browser.awaitTexts(RANKED, "Bo", "Ada");
        }
        try (TestServer server = guarded(scratch)) {
            browser.open(server.web.url() + "/#poll=p&token=se+cret/=");

            browser.awaitTexts(RANKED, "Ada", "Bo");
            assertThat(browser.evaluate("location.hash")).isEqualTo("#poll=p");
        }
    }

    @Test
    void shouldLetGoOfItsStreamWhileTheTabIsHidden() {
        String hide = "(Object.defineProperty(document, 'hidden', {value: %s, configurable: true}),"
                + " document.dispatchEvent(new Event('visibilitychange')))";
        try (TestServer server = TestServer.start(scratch)) {
            server.publish(snapshot("p", 1, 1, "Ada", "Bo"));
            browser.open(server.web.url());
            browser.awaitTexts(RANKED, "Ada", "Bo");

            browser.evaluate(hide.formatted(true));
            eventually(() -> {
                server.publish(snapshot("p", 1, 2, "Bo", "Ada"));
                assertThat(server.get("/metrics").text()).contains("\nrankstream_event_readers 0.0");
            });
            browser.evaluate(hide.formatted(false));

            browser.awaitTexts(RANKED, "Bo", "Ada");
        }
    }

    @Test
    void shouldShowATitleAsTextAndSayThatAResultIsFinal() {
        String title = "<img src=x onerror=alert(1)></script> & <b>Mayor</b>";
        try (TestServer server = new TestServer(scratch, true, Capacity.STANDARD).caughtUp()) {
            server.web.accept(
                    "later",
                    Optional.of(new RuleRecords.Defined(1, Counting.PLAIN, 0, List.of(), "{\"title\": \"Soon\"}")));
            ModelSnapshot result = Samples.swing("mayor").get(11);
            result.setTitle(title);
            server.publish(result);
            browser.open(server.web.url());
            browser.awaitTexts("#poll-title", title);
            assertThat(browser.texts("#final, #vote")).containsExactly("Cast a ballot");

            server.publish(ModelSnapshot.newBuilder(result).setFinal$(true).build());

            browser.awaitTexts("#final, #vote", "Final result");
            browser.awaitText("h1", "Cy finished first, and that is settled");
            browser.awaitTexts("#poll-list small", "later · No ballots yet", "Final · mayor · 400 ballots · Cy");
            assertThat(browser.texts("#poll-list strong").get(1)).startsWith("<img src=x");
            assertThat(browser.evaluate("document.querySelectorAll('img, #poll-title b').length"))
                    .isEqualTo(0L);
            browser.clickRedrawn("#poll-list a");
            browser.awaitText("h1", "“Soon” has no ballots yet.");
        }
    }

    @Test
    void shouldStopShowingAPollThatIsDeletedAndThenFollowItsNameAfresh() {
        try (TestServer server = TestServer.start(scratch)) {
            server.publish(snapshot("p", 5, 9, "Ada", "Bo"));
            browser.open(server.web.url() + "/#poll=p");
            browser.awaitTexts(RANKED, "Ada", "Bo");

            server.delete("p", 5);
            await().atMost(Duration.ofSeconds(10))
                    .until(() -> browser.texts(RANKED).isEmpty());
            browser.awaitText("h1", "“p” has no ballots yet.");

            server.publish(snapshot("p", 1, 1, "Cy"));
            browser.awaitTexts(RANKED, "Cy");
            assertThat(browser.texts("#windows")).isEmpty();
        }
    }

    private static TestServer guarded(Path scratch) {
        TestServer server = TestServer.start(scratch, "http.token", "se+cret/=", "http.token.guards", "all");
        server.publish(snapshot("p", 1, 1, "Ada", "Bo"));
        return server;
    }
}
