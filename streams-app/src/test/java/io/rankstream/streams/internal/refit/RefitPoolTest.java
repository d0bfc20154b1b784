package io.rankstream.streams.internal.refit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RefitPoolTest {
    private final AtomicInteger begun = new AtomicInteger();
    private final CompletableFuture<Void> end = new CompletableFuture<>();

    @AfterEach
    void endTheFits() {
        end.complete(null);
    }

    @Test
    void shouldLeaveACoreToReadingOnlyWhileThereIsABacklog() {
        AtomicBoolean backlog = new AtomicBoolean(true);
        RefitPool pool = new RefitPool(backlog::get, 3, Duration.ofDays(1));

        startEndlessFits(pool, 5);
        awaitBegun(2);

        backlog.set(false);
        startEndlessFits(pool, 1);
        awaitBegun(3);
    }

    @Test
    void shouldGiveSlowFitsThreadsOfTheirOwnUpToALimit() {
        startEndlessFits(new RefitPool(() -> true, 1, Duration.ofMillis(1)), 30);

        awaitBegun(1 + 16);
        end.complete(null);
        awaitBegun(30);
    }

    private void startEndlessFits(RefitPool pool, int fits) {
        for (int fit = 0; fit < fits; fit++) {
            pool.execute(() -> {
                begun.incrementAndGet();
                end.join();
            });
        }
    }

    private void awaitBegun(int fits) {
        await().during(Duration.ofMillis(100))
                .untilAsserted(() -> assertThat(begun).hasValue(fits));
    }
}
