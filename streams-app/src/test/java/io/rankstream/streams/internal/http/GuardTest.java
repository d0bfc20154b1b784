package io.rankstream.streams.internal.http;

import static io.rankstream.streams.internal.http.TestServer.BALLOT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.http.Route.Access;
import io.rankstream.streams.internal.http.TestServer.Answer;
import io.rankstream.streams.internal.settings.Settings;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardTest {
    @TempDir
    private Path scratch;

    @ParameterizedTest
    @CsvSource({
        "http.host, 0.0.0.0, needs an http.token",
        "http.host, ::, needs an http.token",
        "http.token.guards, all, there is no http.token",
        "http.token, pass word, printable ASCII"
    })
    void shouldNotStartOnUnsafeSettings(String key, String value, String cause) {
        assertThatThrownBy(() -> TestServer.start(scratch, key, value))
                .isInstanceOf(UserException.class)
                .hasMessageContaining(cause);
        assertThat(scratch).isEmptyDirectory();
    }

    @Test
    void shouldAllowAnyAddressOnceThereIsAToken() {
        Guard guard = new Guard(Settings.of(Map.of("http.host", "0.0.0.0", "http.token", "secret")));

        assertThat(guard.address().isAnyLocalAddress()).isTrue();
    }

    @Test
    void shouldSayInOneLineThatThePortIsTakenAndLeaveItsOwnerAlone() {
        try (TestServer first = TestServer.start(scratch)) {
            first.publish(Samples.snapshot("p", 1, 1, "a"));

            assertThatThrownBy(() -> TestServer.start(scratch, "http.port", "" + first.port()))
                    .isInstanceOf(FailureException.class)
                    .hasMessageContainingAll("127.0.0.1:" + first.port(), "http.port")
                    .hasMessageNotContaining("\n");
            assertThat(first.get("/api/polls/p").status()).isEqualTo(200);
        }
    }

    @Test
    void shouldGuardWritesWithTheToken() {
        try (TestServer server = TestServer.start(scratch, "http.token", "secret")) {
            assertThat(server.post("p", BALLOT).header("WWW-Authenticate")).isEqualTo("Bearer");
            for (String wrong :
                    List.of("Bearer", "Bearer secre", "Bearer secrets", "Bearer SECRET", "Basic secret", "secret")) {
                assertThat(server.post("p", BALLOT, "Authorization", wrong).refusal())
                        .startsWith("401 unauthorized");
            }
            assertThat(server.backend.stored).isEmpty();

            assertThat(server.post("p", BALLOT, "Authorization", "Bearer secret")
                            .status())
                    .isEqualTo(202);
            assertThat(server.post("p", BALLOT, "Authorization", "bearer secret")
                            .status())
                    .isEqualTo(202);
            assertThat(server.post("p", BALLOT, "Authorization", "Bearer SECRET")
                            .status())
                    .isEqualTo(401);
            assertThat(server.get("/api/polls").status()).isEqualTo(200);
        }
    }

    @Test
    void shouldGuardEveryReadOfResultsIfAsked() {
        try (TestServer server = TestServer.start(scratch, "http.token", "secret", "http.token.guards", "all")) {
            for (String path : List.of(
                    "/api/polls",
                    "/api/polls/p",
                    "/api/polls/p/history",
                    "/api/polls/p/trend",
                    "/api/polls/p/summary",
                    "/api/polls/p/ballots",
                    "/api/events",
                    "/api/status",
                    "/metrics")) {
                assertThat(server.get(path).status()).as(path).isEqualTo(401);
            }
            assertThat(server.web.routes())
                    .filteredOn(route -> route.access() == Access.OPEN)
                    .map(Route::template)
                    .containsExactlyInAnyOrder(
                            "/",
                            "/vote",
                            "/wall",
                            "/embed",
                            "/assets/{file}",
                            "/healthz",
                            "/readyz",
                            "/api/openapi.json");
            assertThat(server.get("/readyz").status()).isEqualTo(200);
            assertThat(server.get("/api/polls", "Authorization", "Bearer secret")
                            .status())
                    .isEqualTo(200);
        }
    }

    @Test
    void shouldAnswerOnlyToItsOwnNames() throws IOException {
        try (TestServer server = TestServer.start(scratch, "http.allowed.hosts", "Votes.example, other.example:8443")) {
            for (String host :
                    List.of("localhost:9", "LOCALHOST", "127.0.0.1", "[::1]:80", "votes.example:1", "other.example")) {
                assertThat(server.raw("GET /api/polls", "Host: " + host))
                        .as(host)
                        .startsWith("HTTP/1.1 200");
            }
            for (String host :
                    List.of("site.example", "localhost.site.example", "127.0.0.1.site.example", "x.votes.example")) {
                assertThat(server.raw("GET /api/polls", "Host: " + host))
                        .startsWith("HTTP/1.1 403")
                        .contains("http.allowed.hosts");
            }
        }
    }

    @Test
    void shouldGiveAPageOnAnotherSiteNothing() {
        try (TestServer server = TestServer.start(scratch, "http.allowed.hosts", "votes.example")) {
            for (String origin : List.of("https://site.example", "null", "http://127.0.0.1:1", "http://localhost")) {
                assertThat(server.post("p", BALLOT, "Origin", origin).refusal()).startsWith("403 forbidden");
                assertThat(server.get("/api/polls", "Origin", origin).status()).isEqualTo(403);
            }
            assertThat(server.backend.stored).isEmpty();
            Answer preflight = server.send(server.request("/api/polls/p/rankings", "Origin", "https://site.example")
                    .method("OPTIONS", BodyPublishers.noBody()));
            assertThat(preflight.status()).isEqualTo(405);
            assertThat(preflight.header("Access-Control-Allow-Origin")).isEmpty();
            assertThat(server.get("/api/polls").header("Cross-Origin-Resource-Policy"))
                    .isEqualTo("same-origin");
            assertThat(server.get("/").header("Content-Security-Policy"))
                    .contains("default-src 'none'", "frame-ancestors 'none'")
                    .doesNotContain("unsafe");

            assertThat(server.post("p", BALLOT, "Origin", server.web.url()).status())
                    .isEqualTo(202);
            assertThat(server.post("p", BALLOT, "Origin", "https://votes.example")
                            .status())
                    .isEqualTo(202);
        }
    }
}
