package io.rankstream.streams.internal.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SharedLookUpTest {
    private final Semaphore answers = new Semaphore(0);
    private final AtomicLong asked = new AtomicLong();
    private volatile long failing;
    private final SharedLookUp shared = new SharedLookUp(deadline -> {
        long number = asked.incrementAndGet();
        answers.acquireUninterruptibly();
        if (number == failing) {
            throw new IllegalStateException("no answer");
        }
        return number;
    });

    @Test
    void shouldGiveThoseWhoCameDuringALookUpTheNextOneTogether() {
        List<CompletableFuture<Long>> callers =
                Stream.generate(this::waitingCaller).limit(4).toList();
        assertThat(shared.get(System.nanoTime())).isEmpty();

        answers.release(4);

        assertThat(callers).map(CompletableFuture::join).containsExactly(1L, 2L, 2L, 2L);
        assertThat(shared.get(System.nanoTime())).hasValue(3);
    }

    @Test
    void shouldFailOnlyTheCallerWhoseLookUpFails() {
        failing = 2;
        List<CompletableFuture<Long>> callers =
                Stream.generate(this::waitingCaller).limit(3).toList();

        answers.release(3);

        assertThat(callers)
                .map(caller -> caller.exceptionally(failure -> -1L).join())
                .containsExactly(1L, -1L, 3L);
    }

    private CompletableFuture<Long> waitingCaller() {
        CompletableFuture<Long> answer = new CompletableFuture<>();
        Thread thread = new Thread(() -> answer.completeAsync(
                () -> shared.get(System.nanoTime() + TimeUnit.MINUTES.toNanos(5))
                        .orElse(0),
                Runnable::run));
        thread.start();
        await().until(() ->
                thread.getState() == Thread.State.WAITING || thread.getState() == Thread.State.TIMED_WAITING);
        return answer;
    }
}
