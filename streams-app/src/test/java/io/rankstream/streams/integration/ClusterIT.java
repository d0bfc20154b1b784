package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.releases.Release;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/**
 * Three brokers and three instances are upgraded, and then suffer one fault after another, under a mixed load. After
 * each step, every poll must equal a direct fit of what was acknowledged. {@code -Dfaults}, {@code -Dballots} and
 * {@code -Dseed} make the run longer or another one, and {@code -Dkinds} names the faults to draw on.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterIT {
    private static final String SHORT_RUN = "INSTANCE_FROZEN,BROKER_CUT_AND_INSTANCE_KILLED";
    private static final Integer FAULTS = Integer.getInteger("faults");
    private static final long SEED = Long.getLong("seed", 2019);
    /** A fault is repaired once the rest of the cluster has got round it, or else after this long. */
    private static final Duration LONGEST_FAULT = Duration.ofSeconds(90);

    private final Random random = new Random(SEED);
    private final Map<Fault, List<Double>> secondsToFresh = new EnumMap<>(Fault.class);

    private Fleet fleet;
    private MixedLoad load;

    @BeforeAll
    void startBrokers() throws IOException {
        fleet = new Fleet("refit.interval=1s");
        load = new MixedLoad(fleet, SEED);
    }

    @AfterAll
    void stop() {
        Utils.closeQuietly(load, "load");
        Utils.closeQuietly(fleet, "fleet");
    }

    @Test
    @Order(1)
    void shouldRefuseToRunBesideTheFirstReleaseAndCarryOnFromIt() throws IOException {
        Path released = Build.of(Release.all().get(0)).jar();
        Machine first = fleet.instances.get(0);
        fleet.instances.forEach(instance -> fleet.serve(instance, released));
        fleet.awaitHealthy();

        load.castThrough(20_000, () -> {
            first.process().stop();
            assertThat(refusal(first, Child.JAR))
                    .contains("still has instances of an earlier release", "stop them all");
            assertThat(load.isFreshWithin(LONGEST_FAULT))
                    .as("the old instances go on")
                    .isTrue();

            fleet.instances.get(1).process().stop();
            fleet.instances.get(2).process().close();
            fleet.instances.subList(1, 3).forEach(instance -> fleet.serve(instance, Child.JAR));
            fleet.instances.get(1).process().awaitOutput("Ready");

            assertThat(refusal(first, released)).contains("layout of the counts has format version 2");
            fleet.serve(first, Child.JAR);
            fleet.awaitHealthy();
        });
        load.awaitExact();
        System.out.printf("Upgraded with %s%n", load.checker);
    }

    @Test
    @Order(2)
    void shouldLoseNoBallotAndDoubleNoneThroughFaults() {
        List<Fault> plan = plan();
        long ballots = Long.getLong("ballots", 20_000L * plan.size()) / plan.size();
        fleet.serveEverywhere();
        load.addDefinedPolls();
        assertThat(load.isFreshWithin(LONGEST_FAULT))
                .as("every task is at work before the first fault")
                .isTrue();
        for (Fault fault : plan) {
            load.castThrough(ballots, () -> suffer(fault));
            load.awaitExact();
        }
        load.finish();
        secondsToFresh.forEach((fault, seconds) ->
                System.out.printf("%-33s %s%n", fault, seconds.stream().sorted().toList()));
        System.out.printf("%d faults, %s: every poll equals its direct fit%n", plan.size(), load.checker);
    }

    /** What {@code serve} says as it fails to start. */
    private String refusal(Machine instance, Path jar) {
        fleet.serve(instance, jar);
        assertThat(instance.process().awaitExit()).isNotZero();
        return instance.process().output();
    }

    /** The times are for the reader, and are not judged. */
    private void suffer(Fault fault) {
        List<Machine> victims =
                Site.await().pollDelay(Duration.ZERO).until(() -> fault.victims(fleet), all -> !all.isEmpty());
        Machine victim = victims.get(random.nextInt(victims.size()));
        System.out.printf("%tT %-33s %-10s", System.currentTimeMillis(), fault, victim.name);
        long struck = System.nanoTime();
        Runnable repair = fault.strike(fleet, victim);
        double seconds = load.isFreshWithin(LONGEST_FAULT) ? secondsSince(struck) : Double.POSITIVE_INFINITY;
        secondsToFresh.computeIfAbsent(fault, kind -> new ArrayList<>()).add(seconds);
        long repaired = System.nanoTime();
        repair.run();
        fleet.awaitHealthy();
        System.out.printf(
                " fresh after %5.1f s, whole %5.1f s after the repair; %s%n",
                seconds, secondsSince(repaired), load.checker);
    }

    /** The short run as it stands, or else shuffled rounds of every kind. */
    private List<Fault> plan() {
        String kinds = System.getProperty("kinds", FAULTS == null ? SHORT_RUN : "");
        List<Fault> round = new ArrayList<>(
                kinds.isEmpty()
                        ? List.of(Fault.values())
                        : Stream.of(kinds.split(",")).map(Fault::valueOf).toList());
        if (FAULTS == null) {
            return round;
        }
        List<Fault> plan = new ArrayList<>();
        while (plan.size() < FAULTS) {
            Collections.shuffle(round, random);
            plan.addAll(round);
        }
        return plan.subList(0, FAULTS);
    }

    private static double secondsSince(long nanos) {
        return Math.round((System.nanoTime() - nanos) / 1e8) / 10.0;
    }
}
