package io.rankstream.streams.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.settings.Counting;
import io.rankstream.streams.internal.snapshots.PublishedSnapshot;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import io.rankstream.streams.internal.state.RuleRecords;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.errors.InterruptException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PollRoutesTest {
    private static final String DEFINITION = "/api/polls/talks/definition";

    private TestServer server;

    @BeforeEach
    void start(@TempDir Path scratch) {
        server = TestServer.start(scratch);
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'titel': 'x'}                            | no field 'titel'; did you mean 'title'?
            {'closes_at': 'x'}                        | did you mean 'closesAt'?
            {'model': 'malows'}                       | model cannot be 'malows'; did you mean 'mallows'?
            {'identity': 'voters'}                    | did you mean 'voter'?
            {'t': 0}                                  | t cannot be '0': expected a whole number from 1
            {'t': 1e999999999}                        | t must be text or a number
            {'cutoff': 2}                             | cutoff cannot be '2'
            {'items': ['A', 'A ']}                    | 'A' is listed twice
            {'items': [['A']]}                        | items must be an array of names
            {'strict': 'yes'}                         | strict must be true or false
            {'strict': true}                          | strict needs items
            {'title': 7}                              | title must be text of 1 to 200
            {'closesAt': '2026-03-01 18:00'}          | with its offset
            {'ttl': '30 days'}                        | ttl cannot be '30 days': expected a length of time such as
            {'windowSize': '90s'}                     | windowSize (90s) must be a whole number
            {'identity': 'voter', 'windowSize': '1h'} | needs a windowSize of 'all'
            {'t': 1, 't': 2}                          | each field once
            {} {}                                     | one JSON object
            []                                        | a definition is a JSON object
            {'title':                                 | bad JSON
            """)
    void shouldRefuseABadDefinitionByItsField(String body, String message) {
        assertThat(server.call("PUT", DEFINITION, body.replace('\'', '"')).refusal())
                .startsWith("400 bad-definition")
                .contains(message);
        assertThat(server.backend.definitions).isEmpty();
    }

    @Test
    void shouldRefuseADefinitionOverItsLimit() {
        assertThat(server.call("PUT", DEFINITION, " ".repeat(Definition.MOST_BYTES) + "{}")
                        .refusal())
                .startsWith("413")
                .contains("256 KiB");
    }

    @Test
    void shouldGiveBackTheFieldsThatWereGivenAsText() {
        assertThat(server.get(DEFINITION).status()).isEqualTo(404);

        TestServer.Answer put =
                server.call("PUT", DEFINITION, "{\"title\": \"<b>\\u001b\u202e\", \"model\": null, \"t\": 2}");

        assertThat(put.text())
                .isEqualTo("{\"title\":\"<b>\\u001B\\u202E\",\"t\":2}\n")
                .isEqualTo(server.get(DEFINITION).text());
    }

    @Test
    void shouldStoreNothingOfARequestThatTheDefinitionRefuses() {
        server.call("PUT", DEFINITION, "{\"identity\": \"voter\", \"items\": [\"Ada\", \"Bo\"], \"strict\": true}");
        String good = "{\"voter\": \"secret\", \"items\": [\"Ada\"]}\n";

        assertThat(server.post("talks", good + good.replace("Ada", "Adda")).refusal())
                .startsWith("400 bad-event: event 2")
                .contains("did you mean 'Ada'?")
                .doesNotContain("secret");
        assertThat(server.post("talks", good + "{\"items\": [\"Bo\"]}").refusal())
                .contains("has no 'voter'");
        assertThat(server.backend.stored).isEmpty();
    }

    @Test
    void shouldNotAcknowledgeBallotsThatTheClosingOvertook() {
        server.backend.roomBeforeClosing = 1;

        assertThat(server.post("talks", TestServer.BALLOT + TestServer.BALLOT).refusal())
                .startsWith("409 poll-closed")
                .contains("only 1");
    }

    @Test
    void shouldListADefinedPollUntilItIsDeleted() {
        server.web.accept(
                "mayor",
                Optional.of(new RuleRecords.Defined(1, Counting.PLAIN, 0, List.of(), "{\"title\":\"Mayor\"}")));
        JsonNode unvoted = server.get("/api/polls").json().at("/polls/0");
        assertThat(unvoted.toString()).contains("\"ballots\":0", "\"title\":\"Mayor\"");
        assertThat(unvoted.findValue("windowEnd").asText())
                .isEqualTo(unvoted.findValue("publishedAt").asText());
        assertThat(server.get("/api/polls/mayor").status()).isEqualTo(404);

        ModelSnapshot snapshot = Samples.swing("mayor").get(0);
        server.publish(snapshot);
        assertThat(server.get("/api/polls").json().at("/polls/0/ballots").asLong())
                .isPositive();
        server.web.accept(new PublishedSnapshot(
                new SnapshotKey("mayor", Instant.parse(snapshot.getWindowEnd())), Instant.now(), null));
        assertThat(server.get("/api/polls").json().at("/polls/0")).isEqualTo(unvoted);

        server.web.accept("mayor", Optional.empty());
        assertThat(server.get("/api/polls").json().get("total").asInt()).isZero();
    }

    @Test
    void shouldTellAClientToAskAgainIfTheServiceStopsDuringItsRequest() {
        server.backend.onClose = poll -> {
            throw new InterruptException(new InterruptedException());
        };
        var answer = server.call("POST", "/api/polls/talks/close", "");
        assertThat(answer.status()).isEqualTo(503);
        assertThat(answer.json().get("error").asText()).contains("is stopping", "ask again");
    }

    @Test
    void shouldGuardEveryChangeWithTheToken(@TempDir Path scratch) {
        try (TestServer guarded = TestServer.start(scratch, "http.token", "s3cret")) {
            assertThat(List.of(
                            guarded.call("PUT", DEFINITION, "{}"),
                            guarded.call("POST", "/api/polls/talks/close", ""),
                            guarded.call("DELETE", "/api/polls/talks", "")))
                    .allMatch(answer -> answer.status() == 401);
            assertThat(guarded.backend.changes).isEmpty();
            assertThat(guarded.call("DELETE", "/api/polls/talks", "", "Authorization", "Bearer s3cret")
                            .status())
                    .isEqualTo(204);
        }
    }
}
