package io.rankstream.benchmarks.hall;

import io.rankstream.streams.internal.links.VoteLink;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.service.Service;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.PublishedSnapshot;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Starts the all-in-one service on loopback, and has a hall of phones open one link and vote at the same instant. */
@Command(name = "hall", description = "Times a hall of phones behind one address voting at once, and checks the count.")
public final class HallCommand implements Callable<Integer> {
    private static final int ROUNDS = 3;
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    @Option(names = "--phones", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int phones = 1_000;

    private final Map<String, Long> counted = new ConcurrentHashMap<>();

    @Override
    public Integer call() throws IOException, InterruptedException, ExecutionException {
        Logger.getLogger("").setLevel(Level.OFF);
        Path folder = Files.createTempDirectory("rankstream-benchmark-");
        Settings settings = Settings.of(Map.of(
                "data.dir",
                folder.toString(),
                "http.port",
                "0",
                "embedded.kafka.port",
                "0",
                "embedded.registry.port",
                "0"));
        ExecutorService hall = Executors.newFixedThreadPool(phones);
        try (Service service = Service.start(settings, false, this::see)) {
            await(() -> service.notReady().isEmpty());
            System.out.println(
                    "| Poll | All stored | All in a snapshot | Requests told to wait |\n| --- | --- | --- | --- |");
            for (int round = 1; round <= ROUNDS; round++) {
                vote(service, "poll " + round, hall);
            }
        } finally {
            hall.shutdownNow();
            Utils.delete(folder.toFile());
        }
        return 0;
    }

    private void vote(Service service, String poll, ExecutorService hall)
            throws InterruptedException, ExecutionException {
        service.define(poll, Definition.parse("{\"identity\": \"voter\", \"items\": \"1,2,3,4,5,6,7,8\"}"));
        URI link = URI.create(VoteLink.issue(poll, service.openLinks(poll), OptionalInt.empty())
                .get(0)
                .url(service.url()));
        AtomicLong start = new AtomicLong();
        // A barrier would wake the phones one by one, and so spread them out.
        Phaser together = new Phaser(phones) {
            @Override
            protected boolean onAdvance(int phase, int parties) {
                start.set(System.nanoTime());
                return true;
            }
        };
        Callable<Integer> phone = () -> {
            List<Integer> order = new ArrayList<>(List.of(1, 2, 3, 4, 5, 6, 7, 8));
            Collections.shuffle(order);
            Phone ready = new Phone(link);
            String ballot = "{\"items\": " + order + "}";
            together.arriveAndAwaitAdvance();
            return ready.vote(ballot);
        };
        int refusals = 0;
        for (Future<Integer> each : hall.invokeAll(Collections.nCopies(phones, phone))) {
            refusals += each.get();
        }
        double stored = (System.nanoTime() - start.get()) / 1e9;
        await(() -> counted.getOrDefault(poll, 0L) == phones);
        System.out.printf(
                Locale.ROOT,
                "| %s | %.1f s | %.1f s | %d |%n",
                poll,
                stored,
                (System.nanoTime() - start.get()) / 1e9,
                refusals);
    }

    private void see(PublishedSnapshot published) {
        Optional.ofNullable(published.snapshot())
                .ifPresent(snapshot -> counted.merge(snapshot.getPoll(), snapshot.getBallots(), Math::max));
    }

    private void await(BooleanSupplier condition) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException("the service is not ready, or its counts are wrong: " + counted);
            }
            Utils.sleep(10);
        }
    }
}
