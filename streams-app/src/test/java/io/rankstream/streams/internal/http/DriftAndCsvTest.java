package io.rankstream.streams.internal.http;

import static io.rankstream.streams.internal.http.Samples.drifted;
import static io.rankstream.streams.internal.http.Samples.snapshot;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rankstream.streams.internal.http.TestServer.Answer;
import io.rankstream.streams.internal.report.CsvExport;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DriftAndCsvTest {
    private TestServer server;

    @BeforeEach
    void start(@TempDir Path scratch) {
        server = TestServer.start(scratch);
        server.publish(drifted("a little", 2, 0.1));
        server.publish(drifted("=a lot", 2, 0.9));
        server.publish(drifted("some", 2, 0.5));
        server.publish(drifted("no longer", 2, 1));
        server.publish(snapshot("no longer", 3, 1, "Ada", "=Bo"));
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            drift=true                  | 3 | =a lot, some, a little
            drift=true&offset=1&limit=1 | 3 | some
            drift=true&q=A+L            | 2 | =a lot, a little
            drift=true&sort=name        | 3 | =a lot, a little, some
            drift=false                 | 4 | =a lot, a little, no longer, some
            sort=drift                  | 4 | =a lot, some, a little, no longer
            """)
    void shouldListThePollsWhoseNewestWindowDriftedLargestFirst(String query, int total, String polls) {
        JsonNode page = server.get("/api/polls?" + query).json();

        assertThat(String.join(", ", page.findValuesAsText("poll"))).isEqualTo(polls);
        assertThat(page.get("total").asInt()).isEqualTo(total);
    }

    @Test
    void shouldSayWhatMovedAndWhenAsJsonAndAsCsv() {
        String largest = "/api/polls?drift=true&limit=1";

        assertThat(server.get(largest).json().at("/polls/0/drift")).isEqualTo(TestServer.parse("""
                {"size": 0.9, "since": "2026-03-01T12:01:00Z",
                 "changes": [{"rising": "Bo", "falling": "Ada", "before": 0.25, "after": 0.75}]}"""));
        assertThat(server.get(largest, "Accept", "text/csv").text()).isEqualTo("""
                poll,title,ballots,leader,settled,final,windowEnd,driftSize,driftSince,rising,falling,before,after
                '=a lot,,100,Bo,false,false,2026-03-01T12:02:00Z,0.9,2026-03-01T12:01:00Z,Bo,Ada,0.25,0.75
                """);
        assertThat(server.get("/api/polls?drift=yes").refusal()).contains("400", "drift must be true or false");
    }

    @Test
    void shouldGiveASnapshotAndAHistoryAsFitDoes() {
        StringWriter history = new StringWriter();
        List.of(drifted("no longer", 2, 1), snapshot("no longer", 3, 1, "Ada", "=Bo"))
                .forEach(new CsvExport(history));
        Answer newest = server.get("/api/polls/no%20longer", "Accept", "text/csv");

        assertThat(server.get("/api/polls/no%20longer/history", "Accept", "text/csv")
                        .text())
                .isEqualTo(history.toString());
        assertThat(newest.header("Content-Type")).isEqualToIgnoringCase("text/csv;charset=utf-8");
        assertThat(newest.text()).hasLineCount(3).contains("12:03:00Z,2,'=Bo,");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            */*                              | application/json
            application/json, text/csv       | application/json
            text/csv;q=0                     | application/json
            application/json;q=0.5, TEXT/CSV | text/csv
            """)
    void shouldGiveCsvOnlyToThoseWhoPreferIt(String accept, String type) {
        assertThat(server.get("/api/polls/some", "Accept", accept).header("Content-Type"))
                .startsWith(type);
    }
}
