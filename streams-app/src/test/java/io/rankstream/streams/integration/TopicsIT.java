package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.cli.Run;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.service.Service;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Topics that are deleted, changed or made by somebody else. */
class TopicsIT {
    @Test
    void shouldRefuseWithoutATopicThatHeldCountsAndRebuildTheOthers() {
        try (Site site = new Site();
                Operator operator = new Operator(site)) {
            // A poll has stored inversions only once it has two panes. They are the last work that is left below.
            site.send(0, new Event("p", Ballot.of("A"), Instant.parse("2026-03-01T12:00:00Z")));
            site.vote(99);
            site.serveUntil(100);

            Stream.of("-snapshots", "-dead", "-inversion-counts-changelog")
                    .forEach(end -> operator.delete(site.name + end));
            try (Service service = site.serve()) {
                Site.await()
                        .until(() ->
                                Run.of(site.command("watch", "--once")).out().contains("100 ballots"));
                assertThat(service.activity().events()).isZero();
            }

            // The check names the first that is missing, so these go from its last to its first.
            for (String end : List.of(
                    "-precedence-counts-changelog",
                    "-poll-states-changelog",
                    "-batch-pieces-changelog",
                    "-shuffle-position-changelog",
                    "-awaiting-schema-changelog",
                    "-input-position-changelog",
                    "-by-poll-repartition")) {
                operator.delete(site.name + end);
                assertThat(site.refusal()).contains(site.name + end + "' was deleted", "new application.id");
                assertThat(operator.topics()).doesNotContain(site.name + end);
            }
            operator.delete(site.rankings());
            operator.create(site.rankings(), Site.PARTITIONS, Map.of());
            assertThat(site.refusal()).contains(site.rankings() + "' was deleted", "on.lost.input=continue");
        }
    }

    /** Streams makes the changelog again, empty. Without the layout topic the state is as version 1 left it. */
    @Test
    void shouldRefuseInAUsersOwnAppToo() {
        try (Site site = new Site();
                Operator operator = new Operator(site)) {
            site.vote(100);
            try (OwnApp app = new OwnApp(site)) {
                site.awaitBallots("p", 100);
                assertThat(app.seen).hasSize(100);
            }
            operator.delete(site.name + "-precedence-counts-changelog");
            site.vote(10);
            try (OwnApp app = new OwnApp(site)) {
                assertThat(app.awaitFailure()).hasStackTraceContaining("precedence-counts-changelog' was deleted");
            }
            operator.delete(site.name + "-layout");
            assertThat(site.refusal()).contains("precedence-counts-changelog' was deleted");
            assertThat(site.ballots("p")).isEqualTo(100);
        }
    }

    @Test
    void shouldNotTakeWrongWindowsForTheLayoutOfCountsThatHaveNone() {
        try (Site site = new Site();
                Operator operator = new Operator(site)) {
            site.vote(4);
            site.serveUntil(4);
            operator.delete(site.name + "-layout");

            site.settings.put("window.advance", "2m");
            assertThatThrownBy(site::serve).hasMessageContaining("window.advance=1m");
            assertThat(operator.topics()).doesNotContain(site.name + "-layout");
        }
    }

    @Test
    void shouldRefuseTheUsersTopicsThatLoseRecordsAndMendItsOwn() {
        try (Site site = new Site();
                Operator operator = new Operator(site)) {
            for (String topic : List.of(site.rankings(), site.name + "-dead")) {
                operator.set(topic, "cleanup.policy", "compact");
                assertThat(site.refusal()).contains(topic + "' is compacted", "--add-config cleanup.policy=delete");
                operator.set(topic, "cleanup.policy", "delete");
            }
            operator.set(site.name + "-snapshots", "cleanup.policy", "compact,delete");
            assertThat(site.refusal())
                    .contains("-snapshots' deletes old records (retention.ms=", "cleanup.policy=compact");
            operator.set(site.name + "-snapshots", "cleanup.policy", "compact");

            String counts = site.name + "-precedence-counts-changelog";
            String shuffle = site.name + "-by-poll-repartition";
            operator.set(counts, "cleanup.policy", "delete");
            operator.set(shuffle, "retention.bytes", "1000");
            site.vote(4);
            site.serveUntil(4);
            assertThat(operator.config(counts, "cleanup.policy")).isEqualTo("compact");
            assertThat(operator.config(shuffle, "retention.bytes")).isEqualTo("-1");

            operator.set(counts, "cleanup.policy", "delete");
            IntStream.range(0, Site.PARTITIONS).forEach(partition -> operator.deleteBefore(counts, partition, -1));
            assertThat(site.refusal()).contains(counts, "some of the counts are gone");
        }
    }

    @Test
    void shouldGoUnreadyWhenTheInputGainsPartitions() {
        try (Site site = new Site();
                Operator operator = new Operator(site);
                Service service = site.serve()) {
            Site.await().until(() -> service.notReady().isEmpty());

            operator.growTo(site.rankings(), 6);

            Site.await().until(() -> service.notReady().isPresent());
            Site.await()
                    .untilAsserted(() -> assertThat(service.notReady().orElseThrow())
                            .contains("had 4 partitions and now has 6", "new application.id"));
        }
    }
}
