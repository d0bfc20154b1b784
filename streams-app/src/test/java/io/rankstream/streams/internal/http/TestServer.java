package io.rankstream.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.links.VoteLink;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.PublishedSnapshot;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import org.awaitility.core.ThrowingRunnable;

/** A real web server on a free loopback port, in front of a {@link FakeBackend}, and a client for it. */
final class TestServer implements AutoCloseable {
    static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    static final String BALLOT = "{\"items\": [\"a\", \"b\"]}";
    /** A limit that only a fault reaches, however busy the machine. */
    static final Duration AGES = Duration.ofMinutes(1);

    final FakeBackend backend = new FakeBackend();
    final WebServer web;

    /** Not yet caught up. {@code settings} are keys and values in turn. */
    TestServer(Path scratch, boolean demo, Capacity capacity, String... settings) {
        Map<String, String> given = new HashMap<>(Map.of("http.port", "0"));
        for (int i = 0; i < settings.length; i += 2) {
            given.put(settings[i], settings[i + 1]);
        }
        web = new WebServer(Settings.of(given), backend, scratch.resolve("not yet/web"), demo, capacity);
        backend.onDefine = web::accept;
    }

    static TestServer start(Path scratch, String... settings) {
        return new TestServer(scratch, false, Capacity.STANDARD, settings).caughtUp();
    }

    TestServer caughtUp() {
        web.caughtUp();
        return this;
    }

    void publish(ModelSnapshot snapshot) {
        publish(snapshot, Instant.now());
    }

    void publish(ModelSnapshot snapshot, Instant at) {
        SnapshotKey key = new SnapshotKey(snapshot.getPoll(), Instant.parse(snapshot.getWindowEnd()));
        web.accept(new PublishedSnapshot(key, at, snapshot));
    }

    void delete(String poll, int minute) {
        web.accept(new PublishedSnapshot(new SnapshotKey(poll, Samples.minute(minute)), Instant.now(), null));
    }

    /** Defines a poll, and gives its link for everybody. */
    String share(String poll, String definition) {
        backend.define(poll, Definition.parse(definition));
        return VoteLink.issue(poll, backend.openLinks(poll), OptionalInt.empty())
                .get(0)
                .url(web.url());
    }

    /** The headers that the voter's page sends for a link, from the browser with this number. */
    static String[] holding(String link, int browser) {
        return new String[] {
            "Rankstream-Link", URI.create(link).getFragment(), "Rankstream-Browser", "a-browser-numbered-" + browser
        };
    }

    int port() {
        return URI.create(web.url()).getPort();
    }

    static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    HttpRequest.Builder request(String path, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(web.url() + path));
        return headers.length == 0 ? request : request.headers(headers);
    }

    Answer get(String path, String... headers) {
        return send(request(path, headers));
    }

    Answer post(String poll, String body, String... headers) {
        return send(
                request("/api/polls/" + encode(poll) + "/rankings", "Content-Type", "application/json"), body, headers);
    }

    Answer call(String method, String path, String body, String... headers) {
        return send(request(path, headers)
                .setHeader("Content-Type", "application/json")
                .method(method, BodyPublishers.ofString(body)));
    }

    private Answer send(HttpRequest.Builder request, String body, String... headers) {
        for (int i = 0; i < headers.length; i += 2) {
            request.setHeader(headers[i], headers[i + 1]);
        }
        return send(request.POST(BodyPublishers.ofString(body)));
    }

    Answer send(HttpRequest.Builder request) {
        return new Answer(
                CLIENT.sendAsync(request.build(), BodyHandlers.ofString()).join());
    }

    /** A connection on which {@code text} has been sent, for what an HTTP client will not do. */
    Socket connect(String text) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(4_096);
        socket.setSoTimeout((int) AGES.toMillis());
        socket.connect(new InetSocketAddress("127.0.0.1", port()));
        socket.getOutputStream().write(text.getBytes(UTF_8));
        return socket;
    }

    /** All that the server says to a request with this first line and these headers. */
    String raw(String line, String... headers) throws IOException {
        try (Socket socket =
                connect(line + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\nConnection: close\r\n\r\n")) {
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    static void eventually(ThrowingRunnable check) {
        await().atMost(AGES).pollInterval(Duration.ofMillis(20)).untilAsserted(check);
    }

    static JsonNode parse(String json) {
        try {
            return new ObjectMapper().readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        web.close();
    }

    record Answer(HttpResponse<String> response) {
        int status() {
            return response.statusCode();
        }

        String text() {
            return response.body();
        }

        JsonNode json() {
            return parse(text());
        }

        String header(String name) {
            return response.headers().firstValue(name).orElse("");
        }

        /** Such as "404 not-found: the poll …". */
        String refusal() {
            return status() + " " + json().path("code").asText() + ": "
                    + json().path("error").asText();
        }
    }
}
