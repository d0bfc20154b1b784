package io.rankstream.benchmarks.stream;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.service.Service;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.PublishedSnapshot;
import io.rankstream.streams.internal.tasks.Activity;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What {@code serve} runs, HTTP side included, working through a feed. */
final class Served implements AutoCloseable {
    private final Settings settings;
    private final Feed feed;
    private final Set<String> complete = ConcurrentHashMap.newKeySet();
    private final AtomicLong firstPollsInversions = new AtomicLong(-1);
    private final Service service;
    private volatile @Nullable ModelSnapshot newest;

    Served(Settings settings, Feed feed) {
        this.settings = settings;
        this.feed = feed;
        this.service = Service.start(FirstRead.watch(settings), false, this::see);
    }

    /** The seconds from the service's first record until its last snapshot is read back. Throws if the result is wrong. */
    double time() {
        until(() -> complete.size() == feed.polls());
        if (firstPollsInversions.get() != feed.inversions()) {
            throw new IllegalStateException(
                    firstPollsInversions + " inversions, and a direct fit has " + feed.inversions());
        }
        return FirstRead.secondsSince(settings);
    }

    /** Waits until the first poll's snapshot has so many ballots, and gives it. */
    ModelSnapshot await(long ballots) {
        until(() -> Optional.ofNullable(newest)
                .filter(snapshot -> snapshot.getBallots() == ballots)
                .isPresent());
        return Objects.requireNonNull(newest);
    }

    Activity activity() {
        return service.activity();
    }

    double until(BooleanSupplier condition) {
        return Waiting.until(() -> {
            service.throwIfFailed();
            return condition.getAsBoolean();
        });
    }

    @Override
    public void close() {
        service.close();
    }

    private void see(PublishedSnapshot published) {
        ModelSnapshot snapshot = published.snapshot();
        if (snapshot != null && snapshot.getPoll().equals(Feed.FIRST_POLL)) {
            newest = snapshot;
        }
        if (snapshot != null && snapshot.getBallots() == feed.ballots()) {
            if (snapshot.getPoll().equals(Feed.FIRST_POLL)) {
                firstPollsInversions.set(snapshot.getInversions());
            }
            complete.add(snapshot.getPoll());
        }
    }
}
