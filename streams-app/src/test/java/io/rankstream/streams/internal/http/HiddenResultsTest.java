package io.rankstream.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.http.Route.Access;
import io.rankstream.streams.internal.polls.Definition;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HiddenResultsTest {
    private TestServer server;

    @BeforeEach
    void start(@TempDir Path scratch) {
        server = TestServer.start(scratch, "http.token", "secret");
        server.backend.define("p", Definition.parse("{\"hideResults\": true}"));
        server.publish(Samples.drifted("p", 2, 0.5));
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void shouldShowTheLeaderOnNoRouteWithoutTheToken() {
        List<String> telling = new ArrayList<>();
        for (Route route : server.web.routes()) {
            String path = route.template().replace("{poll}", "p");
            if (route.access() != Access.READ || path.equals("/api/events")) {
                continue;
            }
            for (String type : List.of(Exchange.JSON, Exchange.CSV)) {
                assertThat(server.get(path, "Accept", type, "Authorization", "Bearer wrong")
                                .text())
                        .as(path)
                        .doesNotContain("Bo");
            }
            if (server.get(path, "Authorization", "Bearer secret").text().contains("Bo")) {
                telling.add(path);
            }
        }

        assertThat(telling).hasSize(5);
        assertThat(server.get("/api/polls/p").refusal()).startsWith("403 results-hidden");
        assertThat(server.get("/api/polls?drift=true").json().get("total").asInt())
                .isZero();
        assertThat(server.get("/api/polls/p/summary").json().get("ballots").asInt())
                .isEqualTo(100);
    }

    @Test
    void shouldStreamNothingOfThePollBeforeItsFinalResult() throws IOException {
        try (Socket socket = server.connect("GET /api/events HTTP/1.0\r\n\r\n")) {
            BufferedReader lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
            assertThat(lines.lines().takeWhile(line -> !line.equals(": alive"))).noneMatch(line -> line.contains("Bo"));

            server.publish(Samples.snapshot("p", 3, 101, "Bo", "Ada"));
            ModelSnapshot result = Samples.snapshot("p", 4, 102, "Bo", "Ada");
            result.setFinal$(true);
            server.publish(result);

            assertThat(lines.lines()
                            .filter(line -> line.startsWith("data: "))
                            .findFirst()
                            .orElseThrow())
                    .contains("\"final\":true");
            assertThat(server.get("/api/polls/p/history").json()).hasSize(3);
        }
    }

    @Test
    void shouldFollowTheDefinitionButNotShowADeletedPollsResults() {
        server.backend.define("p", Definition.NONE);
        assertThat(server.get("/api/polls/p").status()).isEqualTo(200);

        server.backend.define("p", Definition.parse("{\"hideResults\": true}"));
        server.backend.delete("p");
        assertThat(server.get("/api/polls/p").status()).isEqualTo(403);

        server.delete("p", 2);
        server.publish(Samples.snapshot("p", 1, 1, "Cy"));
        assertThat(server.get("/api/polls/p").status()).isEqualTo(200);
    }
}
