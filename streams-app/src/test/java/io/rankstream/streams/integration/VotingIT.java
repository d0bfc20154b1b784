package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.cli.Run;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.service.Service;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Vote links and the search team's commands, on a real broker. */
class VotingIT {
    private static final String[] DEFINE = {"poll", "define", "talks", "--items", "Ada,Bo,Cy", "--identity", "voter"};
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    @Test
    void shouldHonourALinkOnAnyInstanceUntilItsPollIsDeletedAndNeverLogIt() {
        try (Site site = new Site("session.timeout.ms=6000", "heartbeat.interval.ms=1000")) {
            site.countsMayFall = true;
            String shared;
            List<String> personal;
            String[] serve =
                    site.command("serve", "--set=log.level=debug", "--set=data.dir=" + TestCluster.folder("voting"));
            try (Child first = Child.rankstream(serve)) {
                String url = first.awaitOutput("Dashboard +(\\S+)");
                Site.await().until(() -> first.get("/readyz").statusCode() == 200);
                assertThat(Run.of(site.command("poll", "links", "talks")).err()).contains("has no definition");
                succeed(site, DEFINE);
                Run links = succeed(site, "poll", "links", "talks");
                shared = links.out().strip();
                personal = succeed(site, "poll", "links", "talks", "--voters", "2")
                        .out()
                        .lines()
                        .toList();
                assertThat(shared).startsWith(url + "/vote#");
                assertThat(links.err()).contains("two browsers", "only this machine can open");

                assertThat(List.of(
                                vote(url, shared, 1, "Cy"),
                                vote(url, shared, 2, "Ada"),
                                vote(url, personal.get(0), 1, "Cy")))
                        .containsOnly(204);
                site.awaitBallots("talks", 3);
                assertThat(first.stop()).isZero();
                assertThat(first.output()).doesNotContain(signature(shared), signature(personal.get(0)));
            }

            try (Service second = site.serve()) {
                String url = second.url();
                Site.await().until(() -> second.notReady().isEmpty());
                assertThat(List.of(
                                vote(url, shared, 1, "Bo"),
                                vote(url, personal.get(0), 3, "Bo"),
                                vote(url, personal.get(1), 3, "Bo")))
                        .containsOnly(204);
                succeed(site, "poll", "close", "talks");
                assertThat(vote(url, shared, 4, "Cy")).isEqualTo(409);
                assertThat(second.export(site.awaitBallots("talks", 4)).ballots())
                        .containsExactlyInAnyOrder(new Ballot(List.of("Bo"), 3), Ballot.of("Ada"));

                succeed(site, "poll", "delete", "talks");
                assertThat(vote(url, shared, 1, "Cy")).isEqualTo(403);
                succeed(site, DEFINE);
                String fresh = succeed(site, "poll", "links", "talks").out().strip();
                assertThat(List.of(
                                vote(url, shared, 1, "Cy"),
                                vote(url, personal.get(0), 1, "Cy"),
                                vote(url, fresh, 1, "Cy")))
                        .containsExactly(403, 403, 204);
            }
        }
    }

    @Test
    void shouldListManyPollsBrieflyWithTheLargestDriftFirst() {
        try (Site site = new Site();
                Service service = site.serve()) {
            Instant start = Instant.parse("2026-03-01T12:00:00Z");
            for (int poll = 0; poll < 30; poll++) {
                int turned = poll == 7 ? 200 : poll == 3 ? 100 : 0;
                site.send(0, new Event("q" + poll, new Ballot(List.of("Ada", "Bo"), 201), start));
                site.send(
                        0,
                        new Event("q" + poll, new Ballot(List.of("Ada", "Bo"), 201 - turned), start.plusSeconds(60)));
                site.send(
                        0, new Event("q" + poll, new Ballot(List.of("Bo", "Ada"), 1 + turned), start.plusSeconds(60)));
            }
            IntStream.range(0, 30).forEach(poll -> site.awaitBallots("q" + poll, 403));
            service.throwIfFailed();

            Run brief = succeed(site, "watch", "--once");
            assertThat(brief.out())
                    .hasLineCount(22)
                    .matches(
                            "(?s)(q[37] .*\\R.*since 2026-03-01T12:01:00Z: Bo from 0% to (50|100)% against Ada\\R){2}.*");
            assertThat(brief.err()).contains("30 polls, of which 2 drifted", "--all");
            assertThat(succeed(site, "watch", "--once", "--all").out()).hasLineCount(32);
            assertThat(succeed(site, "watch", "--once", "--drift").out()).hasLineCount(4);
            assertThat(succeed(site, "watch", "--once", "--drift", "--csv")
                            .out()
                            .lines()
                            .map(row -> row.split(",", 2)[0]))
                    .containsExactlyInAnyOrder("poll", "q3", "q3", "q7", "q7");
        }
    }

    private static Run succeed(Site site, String... words) {
        Run run = Run.of(site.command(words));
        assertThat(run.status()).as(run.err()).isZero();
        return run;
    }

    private static String signature(String link) {
        return link.substring(link.lastIndexOf('.') + 1);
    }

    /** Casts a ballot of one item at that server, whatever server the link names, and gives the status. */
    static int vote(String server, String link, int browser, String item) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(server + "/api/ballot"))
                .header("Rankstream-Link", URI.create(link).getFragment())
                .header("Rankstream-Browser", "a-browser-numbered-" + browser)
                .PUT(HttpRequest.BodyPublishers.ofString("{\"items\": [\"" + item + "\"]}"))
                .build();
        return HTTP.sendAsync(request, HttpResponse.BodyHandlers.discarding())
                .join()
                .statusCode();
    }
}
