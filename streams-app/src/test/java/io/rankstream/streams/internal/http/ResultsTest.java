package io.rankstream.streams.internal.http;

import static io.rankstream.streams.internal.http.Samples.minute;
import static io.rankstream.streams.internal.http.Samples.snapshot;
import static io.rankstream.streams.internal.http.TestServer.encode;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rankstream.schemas.DriftReport;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.http.TestServer.Answer;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultsTest {
    @TempDir
    private Path scratch;

    private TestServer server;

    @BeforeEach
    void start() {
        server = TestServer.start(scratch);
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void shouldGiveTheNewestWindowEvenAfterAnOlderOneIsRevised() {
        ModelSnapshot newest = snapshot("mayor", 2, 20, "Bo", "Ada");
        server.publish(newest, minute(5));
        server.publish(snapshot("mayor", 1, 11, "Ada", "Bo"), minute(6));

        Answer answer = server.get("/api/polls/mayor");

        assertThat(answer.text()).isEqualTo(SnapshotJson.write(newest));
        assertThat(answer.header("Rankstream-Published-At")).isEqualTo("2026-03-01T12:05:00Z");
        assertThat(server.get("/api/polls/mayor?windowEnd=2026-03-01T12:01:00Z")
                        .json()
                        .get("ballots")
                        .asInt())
                .isEqualTo(11);
    }

    @Test
    void shouldGiveEachWindowOnceOldestFirstAndNoneOfAnotherPolls() {
        int before1970 = -40_000_000;
        server.publish(snapshot("p", 2, 1, "a"));
        server.publish(snapshot("p", before1970, 2, "a"));
        server.publish(snapshot("p", 1, 3, "a"));
        server.publish(snapshot("p", 2, 4, "a"));
        server.publish(snapshot("pp", 0, 5, "a"));
        server.publish(snapshot("q", 0, 6, "a"));

        assertThat(values("/api/polls/p/history", "ballots")).containsExactly("2", "3", "4");
        assertThat(values("/api/polls/p/history?limit=2", "ballots")).containsExactly("3", "4");
    }

    @Test
    void shouldForgetDeletedWindows() {
        for (int minute = 1; minute <= 3; minute++) {
            server.publish(snapshot("p", minute, minute, "leader" + minute));
        }
        server.delete("p", 1);
        server.delete("p", 3);
        server.delete("never", 3);

        assertThat(values("/api/polls/p/history", "ballots")).containsExactly("2");
        assertThat(values("/api/polls", "leader")).containsExactly("leader2");
        assertThat(server.get("/api/polls/p?windowEnd=" + minute(1)).status()).isEqualTo(404);

        server.delete("p", 2);

        assertThat(values("/api/polls", "poll")).isEmpty();
        assertThat(server.get("/api/polls/p").refusal()).isEqualTo("404 not-found: the poll 'p' has no snapshot yet");
    }

    @Test
    void shouldGiveATrendFarLighterThanTheHistory() {
        ModelSnapshot drifting = Samples.large("p", 2, 9);
        drifting.setDrift(new DriftReport("2026-03-01T12:01:00Z", "It moved.", List.of()));
        drifting.getDrift().setSize(0.25);
        server.publish(Samples.large("p", 1, 4));
        server.publish(drifting);

        Answer trend = server.get("/api/polls/p/trend");

        assertThat(trend.json().findValuesAsText("driftSince")).containsExactly("null", "2026-03-01T12:01:00Z");
        assertThat(trend.json().findValues("driftSize")).map(JsonNode::asDouble).containsExactly(0.0, 0.25);
        assertThat(trend.json().at("/1/leaders/19").asText())
                .isEqualTo(drifting.getCentre().get(19));
        assertThat(trend.text().length())
                .isLessThan(server.get("/api/polls/p/history").text().length() / 10);
    }

    @Test
    void shouldSearchSortAndPageTheList() {
        List<String> polls = List.of("Café east", "mayor", "café west", "cafeteria");
        for (String poll : polls) {
            server.publish(snapshot(poll, 1, 1, "a"), minute(polls.indexOf(poll)));
        }

        assertThat(values("/api/polls?q=" + encode("CAFE\u0301"), "poll")).containsExactly("Café east", "café west");
        assertThat(values("/api/polls?sort=recent&offset=1&limit=2", "poll")).containsExactly("café west", "mayor");
        assertThat(values("/api/polls?q=caf&limit=1", "total")).containsExactly("3");
        assertThat(values("/api/polls?offset=2147483647", "total")).containsExactly("4");
    }

    @Test
    void shouldKeepOnlyTheStartOfALongLeadersNameInTheList() {
        server.publish(snapshot("p", 1, 1, "🗳".repeat(500)));

        assertThat(values("/api/polls", "leader")).containsExactly("🗳".repeat(99) + "…");
    }

    @Test
    void shouldReachAPollByAnyName() {
        List<String> names = List.of(
                "a/b",
                "/",
                "a//b",
                "../../../..",
                "a/history",
                ".",
                "..",
                "100%",
                "%2F",
                "a+b c",
                "a@b@2026",
                "a;b=c",
                "?#&",
                "a\\b",
                "a\nb",
                "市長🗳",
                "<b>\"x\"</b>",
                "é".repeat(128));
        for (String name : names) {
            server.publish(snapshot(name, 1, 1, "a"));
            String path = "/api/polls/" + encode(name).replace(".", "%2E");

            assertThat(values(path, "poll")).as(path).containsExactly(name);
            assertThat(values(path + "/history", "poll")).as(path).containsExactly(name);
            assertThat(server.post(name, TestServer.BALLOT).json().path("poll").asText())
                    .isEqualTo(name);
        }
        assertThat(values("/api/polls/a+b%20c", "poll")).containsExactly("a+b c");
        assertThat(values("/api/polls/%20..", "poll")).containsExactly("..");
    }

    @Test
    void shouldSayItIsNotReadyUntilItHasCaughtUpAndKeepNothingFromAnEarlierRun() {
        server.publish(snapshot("old", 1, 1, "a"));
        server.close();
        server = new TestServer(scratch, false, Capacity.STANDARD);
        server.publish(snapshot("p", 1, 1, "a"));

        for (String path : List.of("/api/polls", "/api/polls/p", "/api/polls/x/history", "/api/events", "/readyz")) {
            assertThat(server.get(path).refusal()).startsWith("503 not-ready");
        }
        assertThat(server.get("/healthz").status()).isEqualTo(200);
        assertThat(server.post("p", TestServer.BALLOT).status()).isEqualTo(202);

        server.caughtUp();

        assertThat(values("/api/polls", "poll")).containsExactly("p");
        assertThat(server.get("/readyz").status()).isEqualTo(200);
    }

    @Test
    void shouldAnswerEveryMistakeAsJsonThatNamesTheCause() throws IOException {
        server.publish(snapshot("p", 1, 1, "a"));

        assertThat(server.get("/api/polls?limit=0").refusal()).startsWith("400 bad-request: limit must be");
        assertThat(server.get("/api/polls?sort=x").refusal()).startsWith("400 bad-request: sort must be");
        assertThat(server.get("/api/polls/p?windowEnd=noon").refusal()).startsWith("400 bad-request: windowEnd");
        assertThat(server.get("/api/polls/%FF").refusal()).startsWith("400 bad-request");
        assertThat(server.get("/api/polls/a/b").refusal())
                .startsWith("404 not-found")
                .contains("%2F");
        assertThat(server.get("/assets/..%2Findex.html").status()).isEqualTo(404);
        assertThat(server.get("/api/polls/p/rankings").header("Allow")).isEqualTo("POST");
        assertThat(server.send(server.request("/api/polls").DELETE()).refusal()).startsWith("405 method-not-allowed");
        assertThat(server.get("/", "X-Long", "x".repeat(20_000)).refusal()).startsWith("431 too-large");
        assertThat(server.raw("GET /api/polls/100%", "Host: localhost"))
                .startsWith("HTTP/1.1 400")
                .contains("\"code\":\"bad-request\"");
        assertThat(server.raw("GET /api/polls?q=100%", "Host: localhost"))
                .startsWith("HTTP/1.1 400")
                .contains("%25");
    }

    @Test
    void shouldAnswerHeadAsGetWithNoBody() {
        server.publish(snapshot("p", 1, 1, "a"));
        for (String path : List.of("/", "/readyz", "/api/polls/p/history", "/api/events")) {
            Answer answer = server.send(server.request(path).method("HEAD", BodyPublishers.noBody()));

            assertThat(answer.status()).isEqualTo(200);
            assertThat(answer.text()).isEmpty();
        }
    }

    private List<String> values(String path, String field) {
        return server.get(path).json().findValuesAsText(field);
    }
}
