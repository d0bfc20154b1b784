package io.rankstream.streams.internal.http;

import static io.rankstream.streams.internal.http.TestServer.BALLOT;
import static io.rankstream.streams.internal.http.TestServer.holding;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.Labels;
import io.rankstream.streams.internal.http.Route.Access;
import io.rankstream.streams.internal.http.TestServer.Answer;
import io.rankstream.streams.internal.polls.Definition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a vote link lets its holder do, on a server whose token guards everything else. */
class BallotRoutesTest {
    private static final String DEFINITION = "{\"title\": \"Talks\", \"identity\": \"voter\", \"items\": \"a,b,c\"}";
    private static final String[] TOKEN = {"Authorization", "Bearer secret"};

    private TestServer server;
    private String link;

    @BeforeEach
    void start(@TempDir Path scratch) {
        server = TestServer.start(scratch, "http.token", "secret", "http.token.guards", "all");
        link = server.share("talks", DEFINITION);
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void shouldMakeEachBrowserOneVoterUnderTheLinkForEverybody() {
        JsonNode offer = server.get("/api/ballot", holding(link, 1)).json();
        assertThat(offer.get("title").asText()).isEqualTo("Talks");
        assertThat(offer.get("items")).map(JsonNode::asText).containsExactlyInAnyOrder("a", "b", "c");
        assertThat(links("")).containsExactly(link);

        Stream.of(1, 1, 2)
                .forEach(browser ->
                        assertThat(cast(link, browser, BALLOT).status()).isEqualTo(204));

        assertThat(voters().get(0)).isEqualTo(voters().get(1)).isNotEqualTo(voters().get(2));
        assertThat(server.backend.stored.get(0))
                .isEqualTo(new Event("talks", Ballot.of("a", "b"), null, new Labels(null, voters().get(0))));
        assertThat(server.call("PUT", "/api/ballot", BALLOT, Arrays.copyOf(holding(link, 1), 2))
                        .refusal())
                .startsWith("400 bad-request")
                .contains("Rankstream-Browser");
    }

    @Test
    void shouldMakeEachPersonalLinkOneVoterInAnyBrowser() {
        List<String> personal = links("{\"voters\": 2}");

        cast(personal.get(0), 1, BALLOT);
        cast(personal.get(0), 2, "{\"items\": []}");
        cast(personal.get(1), 1, BALLOT);

        assertThat(personal).hasSize(2).doesNotContainAnyElementsOf(links("{\"voters\": 2}"));
        assertThat(voters().get(0)).isEqualTo(voters().get(1)).isNotEqualTo(voters().get(2));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'items': ['a'], 'weight': 9}               | no field but 'items'
            {'items': ['a'], 'timestamp': '2020-01-01'} | no field but 'items'
            {'items': ['a'], 'voter': 'another'}        | no field but 'items'
            {'items': ['a'], 'poll': 'another'}         | no field but 'items'
            {'items': ['a']} {'items': ['b']}           | must be a JSON object
            [{'items': ['a']}]                          | must be a JSON object
            {}                                          | must give the items
            {'items': 'a'}                              | items
            {'items': ['a', 'z']}                       | 'z' is not one of the poll's items
            {'items': [['a', 'b']]}                     | no ties
            """)
    void shouldTakeNothingButOneRankingOfThePollsItems(String body, String message) {
        assertThat(cast(link, 1, body.replace('\'', '"')).refusal())
                .startsWith("400")
                .contains(message);
        assertThat(server.backend.stored).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "10001", "1.5", "\"3\"", "1, \"weight\": 2"})
    void shouldRefuseABadNumberOfVoters(String voters) {
        assertThat(server.call("POST", "/api/polls/talks/vote-links", "{\"voters\": " + voters + "}", TOKEN)
                        .refusal())
                .startsWith("400 bad-request")
                .contains("voters");
    }

    @Test
    void shouldOpenNoOtherRoute() {
        String[] headers = {"Rankstream-Link", holding(link, 1)[1], "Authorization", "Bearer " + holding(link, 1)[1]};

        assertThat(server.web.routes())
                .filteredOn(route ->
                        route.access() != Access.OPEN && !route.template().matches("/api/ballot(/qr)?"))
                .isNotEmpty()
                .allSatisfy(route -> assertThat(
                                server.call(route.method(), route.template().replace("{poll}", "talks"), "{}", headers)
                                        .status())
                        .isEqualTo(401));
    }

    @Test
    void shouldRefuseALinkAlikeWhetherItIsWrongOrItsPollHasGoneOrBeenMadeAgain() {
        String wrong = cast(link + "x", 1, BALLOT).refusal();
        assertThat(wrong).startsWith("403 bad-link").doesNotContain("talks");

        server.backend.delete("talks");
        assertThat(cast(link, 1, BALLOT).refusal()).isEqualTo(wrong);

        assertThat(server.share("talks", DEFINITION)).isNotEqualTo(link);
        assertThat(cast(link, 1, BALLOT).refusal()).isEqualTo(wrong);
        assertThat(server.get("/api/ballot", holding(link, 1)).refusal()).isEqualTo(wrong);
        assertThat(server.get("/api/ballot/qr", holding(link, 1)).refusal()).isEqualTo(wrong);
        assertThat(server.backend.stored).isEmpty();
    }

    @Test
    void shouldNotSayThatAVoteIsStoredUnlessItCounts() {
        server.backend.acknowledgement = CompletableFuture.failedFuture(new IOException("no broker"));
        assertThat(cast(link, 1, BALLOT).refusal()).startsWith("503 not-stored");

        server.backend.acknowledgement = CompletableFuture.completedFuture(null);
        server.backend.roomBeforeClosing = 0;
        assertThat(cast(link, 1, BALLOT).refusal()).startsWith("409 poll-closed");

        server.backend.define("talks", Definition.parse("{\"items\": \"a,b\"}"));
        assertThat(cast(link, 1, BALLOT).refusal()).startsWith("409 conflict").contains("identity 'voter'");
    }

    @Test
    void shouldTellAVoterWhoFloodsToWaitAndServeTheNext() {
        Answer refused = Stream.generate(() -> cast(link, 1, BALLOT))
                .limit(1_000)
                .filter(answer -> answer.status() != 204)
                .findFirst()
                .orElseThrow();

        assertThat(refused.refusal()).startsWith("429 too-many-requests");
        assertThat(refused.header("Retry-After")).isEqualTo("1");
        assertThat(cast(link, 2, BALLOT).status()).isEqualTo(204);
    }

    @Test
    void shouldExportBallotsWithoutTheirVoters() {
        assertThat(server.get("/api/polls/talks/ballots", TOKEN).refusal())
                .startsWith("404")
                .contains("no snapshot");
        cast(link, 1, BALLOT);
        server.publish(Samples.snapshot("talks", 1, 1, "a", "b"));

        assertThat(server.get("/api/polls/talks/ballots", TOKEN).text())
                .isEqualTo("{\"poll\":\"talks\",\"items\":[\"a\",\"b\"],\"weight\":1}\n");
    }

    private Answer cast(String with, int browser, String body) {
        return server.call("PUT", "/api/ballot", body, holding(with, browser));
    }

    private List<String> links(String body) {
        return server.call("POST", "/api/polls/talks/vote-links", body, TOKEN)
                .json()
                .get("links")
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    private List<String> voters() {
        return server.backend.stored.stream()
                .map(event -> event.labels().voter())
                .toList();
    }
}
