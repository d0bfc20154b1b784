package io.rankstream.streams.internal.http;

import static io.rankstream.streams.internal.http.TestServer.BALLOT;
import static io.rankstream.streams.internal.http.TestServer.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.http.TestServer.Answer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IntakeTest {
    private static TestServer server;

    @BeforeAll
    static void start(@TempDir Path scratch) {
        server = TestServer.start(scratch);
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @BeforeEach
    void forget() {
        server.backend.stored.clear();
        server.backend.started = true;
        server.backend.acknowledgement = CompletableFuture.completedFuture(null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"[%s, %s]", "%s\n%s", "\uFEFF%s\r\n\r\n%s\r\n"})
    void shouldTakeAnArrayOrJsonLines(String shape) {
        String full = "{\"poll\": \"mayor\", \"items\": [\" c \"], \"weight\": 3, \"timestamp\": 1000}";

        Answer answer = server.post("mayor", shape.formatted(BALLOT, full));

        assertThat(answer.status()).isEqualTo(202);
        assertThat(answer.json()).isEqualTo(TestServer.parse("{\"poll\": \"mayor\", \"accepted\": 2}"));
        assertThat(server.backend.stored)
                .containsExactly(
                        new Event("mayor", Ballot.of("a", "b"), null),
                        new Event("mayor", new Ballot(List.of("c"), 3), Instant.ofEpochSecond(1)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"items": "a"}                               | items must be an array
            {"items": ["a"], "weight": 0}                | weight must be a positive whole number
            {"items": ["a"], "weight": 1e13}             | over the limit
            {"items": ["a"], "timestamp": "2999-01-01"}  | over an hour in the future
            {"items": ["a"], "poll": "other"}            | the path names 'mayor'
            {"items": ["a"                               | bad JSON
            nonsense                                     | bad JSON
            7                                            | must be a JSON object
            """)
    void shouldStoreNothingAndNameThePlaceIfOneIsBad(String bad, String cause) {
        for (String body : List.of(BALLOT + "\n\n" + bad, "[\n" + BALLOT + ",\n" + bad + "]")) {
            assertThat(server.post("mayor", body).refusal())
                    .startsWith("400 bad-event: event 2 (line 3): ")
                    .contains(cause);
        }
        assertThat(server.backend.stored).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " \n", "[", "[{\"items\": []}", "[] []", "null", "[[]]", "\0\0\0\1\0\0"})
    void shouldRefuseABodyThatHoldsNoWholeList(String body) {
        assertThat(server.post("mayor", body).status()).isEqualTo(400);
        assertThat(server.backend.stored).isEmpty();
    }

    @Test
    void shouldStoreAllOfALongBodyInOrderOrNoneOfIt() {
        String lines = IntStream.rangeClosed(1, 60_000)
                .mapToObj(i -> "{\"items\": [\"a\"], \"weight\": " + i + "}\n")
                .collect(Collectors.joining());

        assertThat(server.post("mayor", lines + "{}").refusal()).startsWith("400 bad-event: event 60001 ");
        assertThat(server.backend.stored).isEmpty();

        assertThat(server.post("mayor", lines).json().get("accepted").asInt()).isEqualTo(60_000);
        assertThat(server.backend.stored.stream()
                        .map(event -> (int) event.ballot().weight())
                        .toList())
                .isEqualTo(IntStream.rangeClosed(1, 60_000).boxed().toList());
    }

    @Test
    void shouldSayThatABallotIsSafeToSendAgainWhileTheServiceStarts() {
        server.backend.started = false;

        Answer answer = server.post("mayor", BALLOT);

        assertThat(answer.refusal()).startsWith("503 not-ready").contains("nothing was stored");
        assertThat(answer.header("Retry-After")).isEqualTo("1");
        assertThat(server.backend.stored).isEmpty();
    }

    @Test
    void shouldAnswerOnlyOnceKafkaHas() {
        server.backend.acknowledgement = new CompletableFuture<>();
        CompletableFuture<Answer> answer = CompletableFuture.supplyAsync(() -> server.post("mayor", BALLOT));
        eventually(() -> assertThat(server.backend.stored).isNotEmpty());
        assertThat(answer).isNotDone();

        server.backend.acknowledgement.completeExceptionally(new TimeoutException("no broker answers"));

        assertThat(answer.join().refusal()).startsWith("503 not-stored").contains("no broker answers");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "application/x-www-form-urlencoded",
                "text/plain",
                "text/plain; x=application/json",
                "multipart/form-data"
            })
    void shouldRefuseTheTypesThatAFormCanSendAndSayWhatToSend(String type) {
        assertThat(server.post("mayor", BALLOT, "Content-Type", type).refusal())
                .startsWith("415 unsupported-type")
                .contains("-H 'Content-Type: application/json'");
        assertThat(server.backend.stored).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Application/JSON; charset=UTF-8", "application/x-ndjson", "application/jsonl"})
    void shouldTakeEachNameForJson(String type) {
        assertThat(server.post("mayor", BALLOT, "Content-Type", type).status()).isEqualTo(202);
    }

    @Test
    void shouldNameTheLimitOnAPollsName() {
        assertThat(server.post("p".repeat(257), BALLOT).refusal())
                .startsWith("400")
                .contains("limit of 256");
    }
}
