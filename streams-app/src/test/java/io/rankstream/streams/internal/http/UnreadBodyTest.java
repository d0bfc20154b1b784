package io.rankstream.streams.internal.http;

import static io.rankstream.streams.internal.http.TestServer.AGES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Many clients send the whole body before they read anything, and must still get an answer that came early. */
class UnreadBodyTest {
    /** More than the sockets' buffers hold. */
    private static final byte[] BODY = new byte[12 << 20];

    private static final String POST = "POST /api/polls/p/rankings";
    private static final String TOKEN = "Authorization: Bearer secret\r\n";
    private static final String JSON = TOKEN + "Content-Type: application/json\r\n";

    @TempDir
    private Path scratch;

    static Stream<Arguments> earlyAnswers() {
        return Stream.of(
                Arguments.of(200, "GET /healthz", "", 1),
                Arguments.of(400, "POST /api/polls/%FF/rankings", JSON, 1),
                Arguments.of(401, POST, "", 1),
                Arguments.of(401, POST, "Expect: 100-continue\r\n", 1),
                Arguments.of(403, POST, "Origin: https://site.example\r\n", 1),
                Arguments.of(404, "POST /nowhere", JSON, 1),
                Arguments.of(405, "POST /api/polls", JSON, 1),
                Arguments.of(413, POST, JSON, 2),
                Arguments.of(415, POST, TOKEN, 1),
                Arguments.of(429, POST, JSON, 1),
                Arguments.of(431, POST, "X-Long: " + "x".repeat(9_000) + "\r\n", 1));
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("earlyAnswers")
    void shouldAnswerAClientThatSendsItsWholeBodyFirst(int status, String line, String headers, int bodies)
            throws IOException {
        try (TestServer server = start(AGES);
                Socket client = server.connect(head(line, headers, (long) bodies * BODY.length))) {
            for (int i = 0; i < bodies; i++) {
                client.getOutputStream().write(BODY);
            }

            assertThat(new String(client.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 " + status)
                    .contains("Connection: close")
                    .endsWith("}\n");
        }
    }

    @Test
    void shouldWarnAClientNotToReuseTheConnectionEvenForASmallBody() throws IOException {
        try (TestServer server = start(AGES);
                Socket client = server.connect(head(POST, "", 1))) {
            assertThat(new String(client.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 401")
                    .contains("Connection: close");
        }
    }

    @Test
    void shouldHangUpOnARefusedBodyThatNeverEnds() throws IOException {
        try (TestServer server = start(Duration.ofMillis(300));
                Socket client = server.connect(head(POST, "", 1L << 40))) {
            assertThatIOException().isThrownBy(() -> {
                for (int i = 0; i < 2_000; i++) {
                    client.getOutputStream().write(' ');
                    Thread.sleep(10);
                }
            });
        }
    }

    private TestServer start(Duration keepAlive) {
        Capacity small = new Capacity(8, 1 << 20, AGES, keepAlive, AGES, 9);
        return new TestServer(scratch, false, small, "http.token", "secret");
    }

    private static String head(String line, String headers, long length) {
        return line + " HTTP/1.1\r\nHost: localhost\r\n" + headers + "Content-Length: " + length + "\r\n\r\n";
    }
}
