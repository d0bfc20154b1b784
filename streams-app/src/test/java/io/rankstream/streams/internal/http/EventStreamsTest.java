package io.rankstream.streams.internal.http;

import static io.rankstream.streams.internal.http.Samples.minute;
import static io.rankstream.streams.internal.http.Samples.snapshot;
import static io.rankstream.streams.internal.http.TestServer.AGES;
import static io.rankstream.streams.internal.http.TestServer.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class EventStreamsTest {
    /** HTTP/1.0, so that the stream is not chunked. */
    private static final String STALLED = "GET /api/events HTTP/1.0\r\n\r\n";

    @TempDir
    private Path scratch;

    @Test
    void shouldStartWithTheNewestSnapshotsAndThenFollowEveryPoll() throws IOException {
        ModelSnapshot known = snapshot("known", 2, 5, "a\nb", "\u2028");
        try (TestServer server = TestServer.start(scratch)) {
            server.publish(snapshot("known", 1, 4, "a"));
            server.publish(known, minute(3));
            try (BufferedReader stream = open(server, "")) {
                assertThat(stream.lines()
                                .dropWhile(line -> !line.startsWith("id"))
                                .limit(3))
                        .containsExactly("id: 2026-03-01T12:03:00Z", "data: " + SnapshotJson.write(known), "");

                server.delete("known", 1);
                server.publish(snapshot("new", 1, 1, "a"));

                assertThat(next(stream).get("poll").asText()).isEqualTo("new");
            }
        }
    }

    @Test
    void shouldFollowOnlyThePollAskedFor() throws IOException {
        try (TestServer server = TestServer.start(scratch)) {
            server.publish(snapshot("a", 1, 1, "x"));
            try (BufferedReader stream = open(server, "?poll=a%2Fb")) {
                server.publish(snapshot("a", 2, 2, "x"));
                server.publish(snapshot("a/b", 1, 3, "x"));

                assertThat(next(stream).get("ballots").asInt()).isEqualTo(3);
            }
        }
    }

    @Test
    void shouldServeOthersWhileOneReaderStallsAndThenGiveItTheNewestVersion() throws IOException {
        int versions = 24;
        try (TestServer server = start(scratch, Duration.ofMinutes(2), 10);
                Socket stalled = server.connect(STALLED);
                BufferedReader keen = open(server, "")) {
            awaitReaders(server, 2);
            for (int version = 1; version <= versions; version++) {
                server.publish(Samples.large("p", 1, version));
                assertThat(next(keen).get("ballots").asInt()).isEqualTo(version);
            }

            BufferedReader late = new BufferedReader(new InputStreamReader(stalled.getInputStream(), UTF_8));
            List<Integer> seen = new ArrayList<>();
            while (!seen.contains(versions)) {
                seen.add(next(late).get("ballots").asInt());
            }
            assertThat(seen).isSorted().hasSizeLessThan(versions);
        }
    }

    @Test
    void shouldLetGoOfAReaderThatNeverReads() throws IOException {
        try (TestServer server = start(scratch, Duration.ofMillis(500), 100);
                Socket stalled = server.connect(STALLED)) {
            assertThat(stalled.getInputStream().read()).isEqualTo('H');
            for (int minute = 1; minute <= 12; minute++) {
                server.publish(Samples.large("p", minute, 1));
            }

            awaitReaders(server, 0);
        }
    }

    @Test
    void shouldEndTheStreamOfAReaderThatFallsTooFarBehind() throws IOException {
        try (TestServer server = start(scratch, Duration.ofMinutes(2), 2);
                Socket stalled = server.connect(STALLED)) {
            awaitReaders(server, 1);
            for (int minute = 1; minute <= 16; minute++) {
                server.publish(Samples.large("p", minute, 1));
            }

            String all = new String(stalled.getInputStream().readAllBytes(), UTF_8);

            assertThat(all.endsWith("\n\n")).isTrue();
            assertThat(all.lines().filter(line -> line.startsWith("data: ")).count())
                    .isLessThan(16);
        }
    }

    @Test
    void shouldLimitReadersAndFreeThePlaceOfOneThatLeaves() throws IOException {
        try (TestServer server = start(scratch, Duration.ofMinutes(2), 10, "http.max.readers", "1")) {
            try (BufferedReader stream = open(server, "")) {
                assertThat(stream.lines().limit(4)).containsExactly(": alive", "", ": alive", "");
                assertThat(server.get("/api/events").refusal())
                        .startsWith("429")
                        .contains("http.max.readers");
            }

            awaitReaders(server, 0);
        }
    }

    @Test
    void shouldNeverFailThePublisherAsReadersComeAndGo() throws IOException {
        try (TestServer server = start(scratch, Duration.ofMinutes(2), 10)) {
            AtomicBoolean going = new AtomicBoolean(true);
            CompletableFuture<Void> publisher = CompletableFuture.runAsync(() -> {
                for (int version = 1; going.get(); version++) {
                    server.publish(snapshot("p", 1, version, "a"));
                }
            });
            try {
                for (int i = 0; i < 100; i++) {
                    try (Socket reader = server.connect(STALLED)) {
                        assertThat(reader.getInputStream().read()).isEqualTo('H');
                    }
                }
            } finally {
                going.set(false);
                publisher.join();
            }
            awaitReaders(server, 0);
        }
    }

    @Test
    void shouldEndStreamsCleanlyWhenItStops() throws IOException {
        BufferedReader stream;
        try (TestServer server = TestServer.start(scratch)) {
            stream = open(server, "");
        }

        assertThat(stream.lines()).containsOnly(": alive", "");
        stream.close();
    }

    private static TestServer start(Path scratch, Duration patience, int backlog, String... settings) {
        Capacity capacity = new Capacity(8, 1 << 20, patience, AGES, Duration.ofMillis(50), backlog);
        return new TestServer(scratch, false, capacity, settings).caughtUp();
    }

    private static BufferedReader open(TestServer server, String query) {
        var response = TestServer.CLIENT
                .sendAsync(server.request("/api/events" + query).build(), BodyHandlers.ofInputStream())
                .join();
        assertThat(response.headers().firstValue("Content-Type")).hasValue("text/event-stream;charset=utf-8");
        return new BufferedReader(new InputStreamReader(response.body(), UTF_8));
    }

    private static JsonNode next(BufferedReader stream) {
        String data = stream.lines()
                .filter(line -> line.startsWith("data: "))
                .findFirst()
                .orElseThrow();
        return TestServer.parse(data.substring("data: ".length()));
    }

    private static void awaitReaders(TestServer server, int readers) {
        eventually(() ->
                assertThat(server.get("/metrics").text()).contains("\nrankstream_event_readers " + readers + ".0"));
    }
}
