package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.internal.embedded.Loopback;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The service is killed under load together with its embedded broker, and every window must still equal a direct fit. */
class AllInOneKillIT {
    private static final int KILLS = Integer.getInteger("kills", 1);

    @Test
    void shouldLoseNoBallotWhenTheAllInOneServiceIsKilled() {
        int kafka = Loopback.claim(0, "");
        int registry = Loopback.claim(0, "");
        String[] serve = {
            "serve",
            "--set=" + Voters.WINDOW,
            "--set=data.dir=" + TestCluster.folder("all in one"),
            "--set=http.port=0",
            "--set=embedded.kafka.port=" + kafka,
            "--set=embedded.registry.port=" + registry
        };
        List<Child> runs = new ArrayList<>(List.of(Child.rankstream(serve)));
        try {
            runs.get(0).awaitOutput("Ready");
            try (Site site = new Site(
                    new TestCluster("127.0.0.1:" + kafka, "http://127.0.0.1:" + registry),
                    Voters.WINDOW,
                    "topic.rankings=rankings",
                    "topic.snapshots=ranking-snapshots",
                    "topic.dead.letters=ranking-dead-letters")) {
                Voters voters = new Voters(site, 2019);
                voters.cast(5_000);
                voters.awaitPublished();
                for (int kill = 0; kill < KILLS; kill++) {
                    voters.castThrough(20_000, () -> {
                        runs.get(runs.size() - 1).close();
                        runs.add(Child.rankstream(serve));
                        long restarted = System.nanoTime();
                        voters.probe();
                        // The time is for the reader, and is not judged.
                        System.out.printf("Fresh %.1f s after the restart%n", (System.nanoTime() - restarted) / 1e9);
                        runs.get(runs.size() - 1).awaitOutput("Ready");
                    });
                    voters.awaitPublished();
                }
                site.awaitEqual(voters.direct);
                assertThat(site.deadLetters()).isEmpty();
            }
            Child last = runs.get(runs.size() - 1);
            assertThat(last.stop()).as(last.output()).isZero();
        } finally {
            runs.forEach(Child::close);
        }
    }
}
