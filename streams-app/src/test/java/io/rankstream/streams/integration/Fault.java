package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** The harm that can be done to one machine of a {@link Fleet}, and how an operator would repair it. */
enum Fault {
    INSTANCE_KILLED(Fault::kill),
    INSTANCE_KILLED_AND_ERASED((fleet, victim) -> {
        victim.process().close();
        victim.eraseDisk();
        return victim::revive;
    }),
    INSTANCE_STOPPED((fleet, victim) -> {
        assertThat(victim.process().stop()).as(victim.process()::output).isZero();
        return victim::revive;
    }),
    /** It wakes once its partitions have moved, and runs on as if nothing had happened. */
    INSTANCE_FROZEN((fleet, victim) -> {
        victim.process().signal("STOP");
        Site.await().until(() -> !isWorking(fleet, victim));
        return () -> victim.process().signal("CONT");
    }),
    INSTANCE_CUT_OFF((fleet, victim) -> cut(fleet, List.of(victim), fleet.brokers, true)),
    INSTANCE_CANNOT_SEND((fleet, victim) -> cut(fleet, List.of(victim), fleet.brokers, false)),
    INSTANCE_CANNOT_RECEIVE((fleet, victim) -> cut(fleet, fleet.brokers, List.of(victim), false)),
    INSTANCE_DISK_FULL((fleet, victim) -> {
        Runnable repair = victim.fillDisk();
        // The stores write to the disk seldom, but they must when tasks move.
        Machine other = fleet.workingInstances().stream()
                .filter(each -> each != victim)
                .findFirst()
                .orElseThrow();
        other.process().stop();
        assertThat(victim.process().awaitExit()).isNotZero();
        assertThat(victim.process().output()).containsPattern("is full|No space left");
        return () -> {
            repair.run();
            other.revive();
        };
    }),
    /** The repair steps the clock forward under the running process. */
    INSTANCE_CLOCK_BEHIND((fleet, victim) -> {
        skew(fleet, victim, Duration.ofMinutes(-10));
        return () -> victim.setClock(Duration.ZERO);
    }),
    INSTANCE_CLOCK_AHEAD((fleet, victim) -> skew(fleet, victim, Duration.ofMinutes(10))),
    /** The instance comes back, with no schema cached, to a registry that is down. */
    INSTANCE_KILLED_WITHOUT_REGISTRY((fleet, victim) -> {
        fleet.registryProxy.set(RegistryProxy.Mode.DROPPING);
        kill(fleet, victim).run();
        Site.await().until(() -> isWorking(fleet, victim) && fleet.registryProxy.failed.get() > 20);
        fleet.registryProxy.set(RegistryProxy.Mode.UP);
        return () -> {};
    }),
    BROKER_KILLED(Fault::kill),
    BROKER_STOPPED((fleet, victim) -> {
        victim.process().stop();
        return victim::revive;
    }),
    BROKER_CUT_OFF((fleet, victim) -> cut(fleet, List.of(victim), everyone(fleet), true)),
    /** The instances still reach it, and it goes on answering as the leader of partitions that have moved. */
    BROKER_CUT_FROM_BROKERS((fleet, victim) -> cut(fleet, List.of(victim), fleet.brokers, true)),
    /** The other instances must then restore their new tasks' stores from the true leaders. */
    BROKER_CUT_AND_INSTANCE_KILLED((fleet, victim) -> {
        List<Machine> working = Site.await().until(fleet::workingInstances, instances -> !instances.isEmpty());
        Runnable mend = BROKER_CUT_FROM_BROKERS.strike(fleet, victim);
        // Work goes on under new leaders meanwhile. Asking Kafka when it has could get the deposed leader's answer for
        // ever.
        Utils.sleep(30_000);
        Runnable revive = kill(fleet, working.get(fleet.brokers.indexOf(victim) % working.size()));
        return () -> {
            mend.run();
            revive.run();
        };
    }),
    BROKER_CANNOT_SEND((fleet, victim) -> cut(fleet, List.of(victim), everyone(fleet), false)),
    BROKER_CANNOT_RECEIVE((fleet, victim) -> cut(fleet, everyone(fleet), List.of(victim), false)),
    BROKER_DISK_FULL((fleet, victim) -> {
        Runnable repair = victim.fillDisk();
        assertThat(victim.process().awaitExit()).isNotZero();
        return repair;
    }),
    BROKER_CLOCK_BEHIND((fleet, victim) -> skew(fleet, victim, Duration.ofMinutes(-1))),
    BROKER_CLOCK_AHEAD((fleet, victim) -> skew(fleet, victim, Duration.ofMinutes(1)));

    private final BiFunction<Fleet, Machine, Runnable> harm;

    Fault(BiFunction<Fleet, Machine, Runnable> harm) {
        this.harm = harm;
    }

    /** The machines that it could strike now. */
    List<Machine> victims(Fleet fleet) {
        return name().startsWith("BROKER") ? fleet.brokers : fleet.workingInstances();
    }

    /** Does the harm, and returns the repair. */
    Runnable strike(Fleet fleet, Machine victim) {
        return harm.apply(fleet, victim);
    }

    private static Runnable kill(Fleet fleet, Machine victim) {
        victim.process().close();
        return victim::revive;
    }

    private static Runnable cut(Fleet fleet, List<Machine> senders, List<Machine> receivers, boolean bothWays) {
        for (Machine sender : senders) {
            receivers.stream()
                    .filter(receiver -> receiver != sender)
                    .forEach(receiver -> fleet.network.cut(sender.name, receiver.name));
        }
        return bothWays ? cut(fleet, receivers, senders, false) : fleet.network::mend;
    }

    private static Runnable skew(Fleet fleet, Machine victim, Duration offset) {
        victim.restartWithClock(offset);
        fleet.awaitHealthy();
        Site.await().until(() -> fleet.brokers.contains(victim) || isWorking(fleet, victim));
        return () -> {
            victim.process().stop();
            victim.revive();
        };
    }

    private static boolean isWorking(Fleet fleet, Machine instance) {
        return fleet.workingInstances().contains(instance);
    }

    private static List<Machine> everyone(Fleet fleet) {
        return Stream.concat(fleet.brokers.stream(), fleet.instances.stream()).toList();
    }
}
