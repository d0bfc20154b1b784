package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.integration.Fleet.Fault;
import io.rankstream.streams.internal.embedded.Loopback;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Real processes are killed under load, and in the end every window must equal a direct fit of the acknowledged
 * ballots. {@code -Dfaults}, {@code -Dballots} and {@code -Dseed} make the run longer, or another one.
 */
class FaultsIT {
    private static final List<Fault> SHORT_RUN =
            List.of(Fault.KILL_AND_DELETE_STATE, Fault.BROKER_RESTART, Fault.JOIN, Fault.JOIN, Fault.LEAVE, Fault.LOSE);
    private static final int FAULTS = Integer.getInteger("faults", SHORT_RUN.size());
    private static final long BALLOTS = Long.getLong("ballots", 120_000);
    private static final long SEED = Long.getLong("seed", 2019);

    @Test
    void shouldLoseNoBallotAndDoubleNoneThroughFaults() throws IOException {
        Random random = new Random(SEED);
        try (Fleet fleet = new Fleet(random)) {
            Voters voters = new Voters(fleet.site, SEED);
            fleet.awaitReady();
            for (Fault wanted : plan(random)) {
                Fault fault = fleet.possible(wanted);
                survive(fault.name(), voters, BALLOTS / FAULTS, () -> fleet.suffer(fault), fleet::awaitReady);
                for (Child instance : fleet.instances()) {
                    for (String poll : List.of("hot", "poll 1", "poll 2", "poll 3")) {
                        Site.await()
                                .untilAsserted(() -> assertThat(instance.get("/api/polls/" + poll.replace(" ", "%20"))
                                                .body())
                                        .isEqualToIgnoringNewLines(SnapshotJson.write(
                                                fleet.site.newest(poll).orElseThrow())));
                    }
                }
            }
            fleet.site.awaitEqual(voters.direct);
            assertThat(fleet.site.deadLetters()).isEmpty();
            System.out.printf("%d faults, %,d ballots: every window equals its direct fit%n", FAULTS, voters.sent());
        }
    }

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
                Voters voters = new Voters(site, SEED);
                voters.cast(5_000);
                voters.awaitPublished();
                for (int kill = 0; kill < Math.max(1, FAULTS / 16); kill++) {
                    Runnable restart = () -> {
                        runs.get(runs.size() - 1).close();
                        runs.add(Child.rankstream(serve));
                    };
                    survive(
                            "KILL of everything",
                            voters,
                            20_000,
                            restart,
                            () -> runs.get(runs.size() - 1).awaitOutput("Ready"));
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

    /** The load goes on until {@code settled} returns. The time is for the reader, and is not judged. */
    private static void survive(String name, Voters voters, long ballots, Runnable fault, Runnable settled) {
        voters.castThrough(ballots, () -> {
            fault.run();
            long restarted = System.nanoTime();
            voters.probe();
            System.out.printf("%-22s fresh %.1f s after the restart%n", name, (System.nanoTime() - restarted) / 1e9);
            settled.run();
        });
        voters.awaitPublished();
    }

    /** The short run, then every kind of fault in shuffled rounds. */
    private static List<Fault> plan(Random random) {
        List<Fault> plan = new ArrayList<>(SHORT_RUN);
        while (plan.size() < FAULTS) {
            List<Fault> round = new ArrayList<>(List.of(Fault.values()));
            Collections.shuffle(round, random);
            plan.addAll(round);
        }
        return plan.subList(0, FAULTS);
    }
}
