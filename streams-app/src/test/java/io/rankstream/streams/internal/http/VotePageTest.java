package io.rankstream.streams.internal.http;

import static io.rankstream.streams.internal.http.TestServer.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.events.Event;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The voter's walk, on a phone 360 pixels wide. */
class VotePageTest extends BrowserCase {
    private static final String LONG = "https://example.org/" + "long".repeat(30);
    private static final String STORED = "✓ Your vote is stored.";

    private TestServer server;
    private String link;

    @BeforeEach
    void start() {
        server = TestServer.start(scratch, "http.token", "secret", "http.token.guards", "all");
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void shouldRankSomeByTappingAndDraggingThenComeBackAndChangeByKeyboard() throws IOException {
        openPoll("below", "Ada", MARKUP, "مرحبا", LONG, "a\u202Eb");
        assertThat(browser.texts("h1")).containsExactly(MARKUP);
        List<String> offered = browser.texts("#unranked button");
        assertThat(offered).containsExactlyInAnyOrder("Ada", MARKUP, "مرحبا", LONG, "a\\u202Eb");
        browser.find("#send").click();
        browser.awaitTexts("#problem", "Tap at least one item first.");

        Stream.of("Ada", MARKUP, "مرحبا").forEach(VotePageTest::tap);
        browser.dragAbove("#ranked li:nth-child(3) .grip", "#ranked li:nth-child(1) .grip");
        browser.awaitTexts("#ranked bdi", "مرحبا", "Ada", MARKUP);
        browser.find("#send").click();
        browser.awaitTexts("#receipt", STORED);
        browser.checkUsable();

        browser.open(link, 360, 640);
        browser.awaitTexts("#receipt", STORED);
        assertThat(browser.texts("#unranked button")).hasSize(2).isSubsetOf(offered);
        browser.press(Keys.TAB);
        browser.press(Keys.TAB, Keys.ENTER, Keys.ENTER);
        browser.awaitTexts("#moves", "مرحبا is number 3 of 3.");
        browser.awaitTexts("#receipt", "Your change is not sent yet.");
        browser.press(Keys.TAB, Keys.SPACE);
        browser.find("#send").sendKeys(Keys.ENTER);
        browser.awaitTexts("#receipt", STORED);

        browser.find("#ranked .remove").click();
        browser.press(Keys.ENTER);
        browser.awaitTexts("#send", "Withdraw my vote");
        browser.find("#send").click();
        browser.awaitTexts("#receipt", "✓ Your vote is withdrawn.");
        assertThat(browser.texts("#unranked button")).isEqualTo(offered);
        assertThat(server.backend.stored)
                .map(Event::ballot)
                .containsExactly(Ballot.of("مرحبا", "Ada", MARKUP), Ballot.of("Ada", MARKUP), Ballot.of());
        assertThat(voters()).hasSize(1);
        assertThat(browser.evaluate("document.images.length")).isEqualTo(0L);
    }

    @Test
    void shouldSayThatTheNetworkFailedAndRetryAsTheSameVoter() {
        openPoll("below", "Ada", "Bo");
        tap("Bo");
        browser.setOffline(true);
        try {
            browser.find("#send").click();
            browser.awaitText("#problem", "The network failed, so your vote may not be stored.");
        } finally {
            browser.setOffline(false);
        }

        // Kafka stores this try, but does not say so.
        server.backend.acknowledgement = CompletableFuture.failedFuture(new IOException("no answer"));
        browser.find("#send").click();
        eventually(() -> assertThat(server.backend.stored).isNotEmpty());
        browser.awaitText(".outcome", "The server is busy");
        server.backend.acknowledgement = CompletableFuture.completedFuture(null);

        eventually(() -> {
            browser.find("#send").click();
            assertThat(browser.texts("#receipt")).containsExactly(STORED);
        });
        assertThat(server.backend.stored).hasSizeGreaterThan(1);
        assertThat(voters()).hasSize(1);
    }

    @Test
    void shouldComparePairsWithATieASkipAndAChangedAnswer() throws IOException {
        openPoll("unseen", "Ada", MARKUP, LONG);
        browser.awaitText("#terms", "You get 3 pairs, and only your last answer to each counts.");
        List<String> first = browser.texts(".choice");
        browser.checkUsable();

        browser.find("#same").click();
        browser.awaitTexts("#pair-title, #receipt", "Pair 2 of 3: which is better?", "✓ 1 of 3 answers stored.");
        browser.find("#skip").click();
        List<String> third = browser.texts(".choice");
        browser.find("#right").sendKeys(Keys.ENTER);
        browser.awaitTexts("#pair-title, #receipt", "That was the last pair. Thank you.", "✓ 2 of 3 answers stored.");

        browser.open(link, 360, 640);
        browser.awaitTexts("#pair-title", "Pair 2 of 3: which is better?");
        browser.find("#back").click();
        assertThat(browser.texts("[aria-pressed=true]")).containsExactly("About the same");
        browser.find("#left").click();
        browser.awaitTexts("#pair-title, #receipt", "Pair 2 of 3: which is better?", "✓ 2 of 3 answers stored.");

        assertThat(server.backend.stored).map(event -> event.ballot().hasTies()).containsExactly(true, false, false);
        assertThat(server.backend.stored)
                .map(event -> event.ballot().items())
                .endsWith(List.of(third.get(1), third.get(0)), first);
        assertThat(server.backend.stored.get(2).labels())
                .isEqualTo(server.backend.stored.get(0).labels());
        assertThat(voters()).hasSize(2);
    }

    @Test
    void shouldSayThatThePollHasClosedOrTheLinkIsDead() throws IOException {
        openPoll("below", "Ada", "Bo");
        tap("Bo");
        server.backend.closed.add("p");
        browser.find("#send").click();
        browser.awaitTexts("#problem", "This poll has closed. This ballot came too late.");

        browser.open(link, 360, 640);
        browser.awaitTexts("#problem", "This poll has closed.");
        assertThat(browser.texts("button")).isEmpty();

        server.backend.delete("p");
        browser.open(link, 360, 640);
        browser.awaitText("#problem", "This link does not work.");
        browser.checkUsable();
        assertThat(server.backend.stored).isEmpty();
    }

    private void openPoll(String omitted, String... items) {
        ObjectNode definition = JsonNodeFactory.instance
                .objectNode()
                .put("title", MARKUP)
                .put("identity", "voter")
                .put("omitted", omitted);
        Stream.of(items).forEach(definition.putArray("items")::add);
        link = server.share("p", definition.toString());
        browser.open(link, 360, 640);
        browser.awaitText("#terms", "This browser is one voter.");
    }

    /** Scrolls first, since the button that sends covers the foot of the screen. */
    private static void tap(String item) {
        String button =
                "#unranked li:nth-child(" + (browser.texts("#unranked button").indexOf(item) + 1) + ") button";
        browser.evaluate("document.querySelector('" + button + "').scrollIntoView({block: 'center'})");
        browser.find(button).click();
    }

    private Set<String> voters() {
        return server.backend.stored.stream()
                .map(event -> event.labels().voter())
                .collect(Collectors.toSet());
    }
}
