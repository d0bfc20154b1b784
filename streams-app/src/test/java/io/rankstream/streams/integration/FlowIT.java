package io.rankstream.streams.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rankstream.estimator.Ballot;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.Rankstream;
import io.rankstream.streams.internal.cli.Run;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.EventJson;
import io.rankstream.streams.internal.service.Service;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import io.rankstream.streams.internal.topology.DirectFit;
import io.rankstream.testing.PrefLibFile;
import io.rankstream.testing.Prerequisites;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.junit.jupiter.api.Test;

/** Ballots in through a real broker, and snapshots out. */
class FlowIT {
    @Test
    void shouldGiveThePapersResultForTheApaElection() {
        Path complete = Prerequisites.referenceData("elections/apa-1980-complete.soc");
        Path all = Prerequisites.referenceData("elections/apa-1980.soi");
        try (Site site = new Site();
                Service service = site.serve()) {
            // One file goes voter by voter, shuffled, in both encodings; the other through the send command.
            List<Ballot> voters = new ArrayList<>();
            for (Ballot ballot : PrefLibFile.read(complete, Ballot::new)) {
                voters.addAll(Collections.nCopies((int) ballot.weight(), new Ballot(ballot.items(), 1)));
            }
            Collections.shuffle(voters, new Random(1980));
            for (int i = 0; i < voters.size(); i++) {
                Event event = new Event("apa-1980-complete", voters.get(i), null);
                site.send(
                        i % Site.PARTITIONS, i % 3 == 0 ? EventJson.write(event).getBytes(UTF_8) : site.avro(event));
            }
            assertThat(Run.of(site.command("send", all.toString())).err()).contains("Sent 15,449 ballots");

            assertApa(site.awaitBallots("apa-1980-complete", 5_738), complete, 0.456171, 0.541456);
            assertApa(site.awaitBallots("apa-1980", 15_449), all, 0.442195, 0.549396);
            assertThat(site.deadLetters()).isEmpty();
            assertThat(service.notReady()).isEmpty();

            Run watch = Run.of(site.command("watch", "--once", "--json", "--poll", "apa-1980"));
            assertThat(watch.out())
                    .isEqualToIgnoringNewLines(
                            SnapshotJson.write(site.newest("apa-1980").orElseThrow()));
            assertThat(Run.of(site.command("watch", "--once")).out()).contains("5,738 ballots", "0.442195, 0.549396");
        }
    }

    @Test
    void shouldNotDecodeReplacedSnapshotsAsItStarts() {
        try (Site site = new Site()) {
            try (Service first = site.serve()) {
                for (int ballots = 1; ballots <= 4; ballots++) {
                    site.send(0, new Event("p", Ballot.of("A"), Instant.parse("2026-03-01T12:00:00Z")));
                    site.awaitBallots("p", ballots);
                }
                first.throwIfFailed();
            }
            List<Long> decoded = new CopyOnWriteArrayList<>();
            try (Service second = site.serve(each -> decoded.add(each.snapshot().getBallots()))) {
                Site.await().until(() -> second.notReady().isEmpty());

                assertThat(decoded).containsOnly(4L);
            }
        }
    }

    @Test
    void shouldEqualADirectFitInAUsersOwnAppWhateverTheOrderAndPartitions() {
        try (Site site = new Site("window.size=3m", "snapshot.history=6", "num.stream.threads=2")) {
            Rankstream rankstream = Rankstream.of(site.settings);
            StreamsBuilder builder = new StreamsBuilder();
            rankstream.addTo(builder);
            Properties properties = rankstream.streamsProperties();
            properties.put("state.dir", TestCluster.folder("own-app").toString());
            try (KafkaStreams streams = new KafkaStreams(builder.build(), properties)) {
                streams.start();
                DirectFit direct = site.directFit();
                Random random = new Random(7);
                List<String> items = new ArrayList<>(List.of("A", "B", "C", "D", "E", "F"));
                // Each round revises what the one before has published.
                for (int round = 1; round <= 4; round++) {
                    for (int i = 0; i < 3_000; i++) {
                        Collections.shuffle(items, random);
                        Event event = new Event(
                                "poll " + random.nextInt(8),
                                new Ballot(items.subList(0, 1 + random.nextInt(6)), 1 + random.nextInt(3)),
                                Instant.parse("2026-03-01T12:00:00Z").plusSeconds(random.nextInt(180 * round)));
                        site.send(random.nextInt(round), event);
                        direct.accept(event);
                    }
                    site.awaitEqual(direct);
                }
            }
        }
    }

    private static void assertApa(ModelSnapshot snapshot, Path file, double first, double second) {
        assertThat(snapshot.getT()).isEqualTo(2);
        assertThat(snapshot.getTheta().get(0)).isCloseTo(first, within(5e-7));
        assertThat(snapshot.getTheta().get(1)).isCloseTo(second, within(5e-7));
        assertThat(snapshot.getCentre())
                .containsExactly("Candidate 3", "Candidate 1", "Candidate 5", "Candidate 4", "Candidate 2");
        assertThat(SnapshotJson.read(
                        Run.of("fit", "--json", file.toString()).out().getBytes(UTF_8)))
                .usingRecursiveComparison()
                .ignoringFields("windowEnd", "panes", "drift")
                .isEqualTo(snapshot);
    }
}
