package io.rankstream.streams.internal.http;

import static io.rankstream.streams.internal.http.TestServer.AGES;
import static io.rankstream.streams.internal.http.TestServer.BALLOT;
import static io.rankstream.streams.internal.http.TestServer.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.rankstream.streams.internal.http.TestServer.Answer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CapacityTest {
    private static final int LARGEST = 16 << 20;
    private static final Duration MOMENT = Duration.ofMillis(300);

    @TempDir
    private Path scratch;

    @Test
    void shouldRefuseAnOversizedBodyBeforeItIsSent() throws IOException {
        try (TestServer server = TestServer.start(scratch);
                Socket client = server.connect(head(LARGEST + 1) + "Expect: 100-continue\r\n\r\n")) {
            assertThat(answer(client)).startsWith("HTTP/1.1 413").contains("16 MiB");
        }
    }

    @Test
    void shouldTakeABodyAtTheLimitAndTellAClientThatSendsMore() {
        String full = BALLOT + " ".repeat(LARGEST - BALLOT.length());
        byte[] over = (full + full).getBytes(UTF_8);
        try (TestServer server = TestServer.start(scratch)) {
            Answer chunked = server.send(server.request("/api/polls/p/rankings", "Content-Type", "application/json")
                    .POST(BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(over))));

            assertThat(chunked.refusal()).startsWith("413 too-large");
            assertThat(server.post("p", full + " ").refusal()).startsWith("413 too-large");
            assertThat(server.backend.stored).isEmpty();
            assertThat(server.post("p", full).status()).isEqualTo(202);
        }
    }

    @Test
    void shouldRefuseABodyThatStallsOrTrickles() throws IOException, InterruptedException {
        try (TestServer server = start(MOMENT, AGES);
                Socket stalled = server.connect(head(1_000) + "\r\n" + BALLOT);
                Socket trickling = server.connect(head(1_000) + "\r\n" + BALLOT)) {
            for (int i = 0; i < 500 && trickling.getInputStream().available() == 0; i++) {
                trickling.getOutputStream().write(' ');
                Thread.sleep(40);
            }

            assertThat(trickling.getInputStream().available()).isPositive();
            assertThat(answer(trickling)).startsWith("HTTP/1.1 408").contains("too-slow");
            assertThat(answer(stalled)).startsWith("HTTP/1.1 408").contains("too-slow");
            assertThat(server.backend.stored).isEmpty();
        }
    }

    @Test
    void shouldStoreNothingOfABodyThatBreaksOff() throws IOException {
        try (TestServer server = TestServer.start(scratch);
                Socket client = server.connect(head(1_000) + "\r\n" + BALLOT + "\n")) {
            client.shutdownOutput();

            assertThat(answer(client)).startsWith("HTTP/1.1 400");
            assertThat(server.backend.stored).isEmpty();
        }
    }

    @Test
    void shouldHangUpOnAHeadThatNeverEnds() throws IOException {
        try (TestServer server = start(AGES, MOMENT);
                Socket client = server.connect("GET / HTTP/1.1\r\nHost: localhost\r\nX-Slow: ")) {
            assertThatIOException().isThrownBy(() -> {
                for (int i = 0; i < 500; i++) {
                    client.getOutputStream().write('x');
                    Thread.sleep(40);
                }
            });
        }
    }

    @Test
    void shouldRefuseWritesBeyondItsCapacityAndStillAnswerReads() {
        checkSecondWriteIsRefused(1, LARGEST);
    }

    @Test
    void shouldRefuseBodiesBeyondItsMemoryAndStillAnswerReads() {
        checkSecondWriteIsRefused(8, BALLOT.length() + 1);
    }

    @Test
    void shouldQueueVotesBeyondItsCapacityForAWhileAndStillTakeWrites() {
        Capacity small = new Capacity(1, LARGEST, Duration.ofSeconds(3), AGES, AGES, 9);
        try (TestServer server = new TestServer(scratch, false, small).caughtUp()) {
            String[] voter = TestServer.holding(server.share("p", "{\"identity\": \"voter\", \"items\": \"a,b\"}"), 1);
            Supplier<CompletableFuture<HttpResponse<Void>>> vote = () -> TestServer.CLIENT.sendAsync(
                    server.request("/api/ballot", voter)
                            .PUT(BodyPublishers.ofString(BALLOT))
                            .build(),
                    HttpResponse.BodyHandlers.discarding());
            server.backend.acknowledgement = new CompletableFuture<>();
            var first = vote.get();
            eventually(() -> assertThat(server.backend.stored).hasSize(1));

            assertThat(server.call("PUT", "/api/ballot", BALLOT, voter).refusal())
                    .startsWith("429 too-many-requests");
            var queued = vote.get();
            assertThat(server.call("DELETE", "/api/polls/other", "").status()).isEqualTo(204);
            server.backend.acknowledgement.complete(null);

            assertThat(List.of(first, queued)).allMatch(answer -> answer.join().statusCode() == 204);
            assertThat(server.backend.stored).hasSize(2);
        }
    }

    @Test
    void shouldWaitForKafkaLongerThanForAClientAndFinishAWriteWhenItStops() throws InterruptedException {
        // Classes are loaded first, so that the request has come in long before either limit.
        try (TestServer warm = TestServer.start(scratch)) {
            warm.post("p", BALLOT);
        }
        Duration limit = Duration.ofSeconds(2);
        CompletableFuture<Answer> answer;
        try (TestServer server = start(limit, limit)) {
            answer = holdWrite(server);
            Thread.sleep(limit.toMillis() + 200);
            server.backend.acknowledgement.completeOnTimeout(null, 200, TimeUnit.MILLISECONDS);
        }

        assertThat(answer.join().status()).isEqualTo(202);
    }

    private void checkSecondWriteIsRefused(int requests, int heldBytes) {
        Capacity small = new Capacity(requests, heldBytes, AGES, AGES, AGES, 9);
        try (TestServer server = new TestServer(scratch, false, small).caughtUp()) {
            CompletableFuture<Answer> first = holdWrite(server);

            Answer second = server.post("p", BALLOT);

            assertThat(second.refusal()).startsWith("429 too-many-requests");
            assertThat(second.header("Retry-After")).isEqualTo("1");
            assertThat(server.get("/api/polls").status()).isEqualTo(200);
            assertThat(server.backend.stored).hasSize(1);
            server.backend.acknowledgement.complete(null);
            assertThat(first.join().status()).isEqualTo(202);
            eventually(() -> assertThat(server.post("p", BALLOT).status()).isEqualTo(202));
        }
    }

    private TestServer start(Duration patience, Duration keepAlive) {
        return new TestServer(scratch, false, new Capacity(8, LARGEST, patience, keepAlive, Duration.ofMillis(50), 9));
    }

    private static CompletableFuture<Answer> holdWrite(TestServer server) {
        server.backend.acknowledgement = new CompletableFuture<>();
        CompletableFuture<Answer> answer = CompletableFuture.supplyAsync(() -> server.post("p", BALLOT));
        eventually(() -> assertThat(server.backend.stored).isNotEmpty());
        return answer;
    }

    private static String head(int length) {
        return "POST /api/polls/p/rankings HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
                + "Content-Length: " + length + "\r\n";
    }

    /** Up to the end of the JSON. */
    private static String answer(Socket client) throws IOException {
        StringBuilder text = new StringBuilder();
        for (int c = client.getInputStream().read();
                c >= 0 && c != '}';
                c = client.getInputStream().read()) {
            text.append((char) c);
        }
        return text.toString();
    }
}
