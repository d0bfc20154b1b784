package io.rankstream.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.fuzzing.Fuzzer;
import io.rankstream.streams.internal.links.VoteLink;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A mutated request is carried out, or is refused as the client's fault with a code and a message. */
class RequestFuzzTest {
    private static final String DEFINITION =
            "{'title':'Lunch','identity':'voter','items':['a','b','c'],'strict':true,'cutoff':0.5,'closesAt':'2100-01-01T00:00:00Z'}";

    private TestServer server;

    @BeforeEach
    void start(@TempDir Path scratch) {
        server = TestServer.start(scratch);
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void shouldStoreAllOfAPostOrNoneOfIt() {
        String event = "{'items':['a',['b','c']],'weight':2,'voter':7,'id':'e','timestamp':'2026-03-01T12:00:00Z'}";

        fuzzer(event, "[" + event + ",{'items':[]}]", "{'poll':'p','items':['a','b'],'tiers':[1,1]}\n" + event)
                .run(body -> {
                    server.backend.stored.clear();
                    TestServer.Answer answer = send("POST", "/api/polls/p/rankings", body);

                    assertThat(server.backend.stored)
                            .hasSize(answer.json().path("accepted").asInt(0));
                    check(answer);
                });
    }

    @Test
    void shouldTakeOrRefuseADefinition() {
        fuzzer(DEFINITION).run(body -> check(send("PUT", "/api/polls/p/definition", body)));
    }

    @Test
    void shouldTakeOrRefuseAVote() {
        server.share("p", DEFINITION.replace('\'', '"'));
        Iterator<VoteLink> seats = Stream.generate(
                        () -> VoteLink.issue("p", server.backend.openLinks("p"), OptionalInt.of(1))
                                .get(0))
                .iterator();

        // Each vote has a personal link of its own, so that no limit on one voter refuses it unread.
        fuzzer("{'items':['a','c']}", "{'items':[['b'],'a']}")
                .run(body -> check(send(
                        "PUT",
                        "/api/ballot",
                        body,
                        TestServer.holding(seats.next().url(""), 1))));
    }

    @Test
    void shouldTakeOrRefuseAnOrderForLinks() {
        // Each of up to 10,000 links is signed.
        fuzzer("{'voters': 3}").allowingMebibytes(64).run(body -> check(send("POST", "/api/polls/p/vote-links", body)));
    }

    @Test
    void shouldAnswerOrRefuseAPathAndQuery() {
        Samples.swing("p").forEach(server::publish);

        fuzzer(
                        "polls?q=P%C3%A9&sort=drift&drift=true&offset=0&limit=5",
                        "polls/p?windowEnd=" + Samples.minute(2), "polls/%70/trend?limit=2")
                .run(bytes -> {
                    String target = new String(bytes, UTF_8).replaceAll("\\s", "+");
                    String answer = server.raw("GET /api/" + target, "Host: 127.0.0.1");

                    assertThat(answer).containsPattern("^HTTP/1.1 (200|4\\d\\d) ");
                    if (!answer.startsWith("HTTP/1.1 200")) {
                        assertThat(answer).contains("\"error\":", "\"code\":");
                        throw new Refusal(Refusal.Code.BAD_REQUEST, answer);
                    }
                });
    }

    private static Fuzzer fuzzer(String... samples) {
        return Fuzzer.ofText(samples).refusingWith(Refusal.class).slowerBy(25).countingEveryThread();
    }

    private TestServer.Answer send(String method, String path, byte[] body, String... headers) {
        return server.send(server.request(path, headers)
                .header("Content-Type", "application/json")
                .method(method, BodyPublishers.ofByteArray(body)));
    }

    private static void check(TestServer.Answer answer) {
        if (answer.status() >= 300) {
            assertThat(answer.refusal()).matches("(?s)400 bad-(request|event|definition): .{10,1000}");
            throw new Refusal(Refusal.Code.BAD_REQUEST, answer.refusal());
        }
    }
}
