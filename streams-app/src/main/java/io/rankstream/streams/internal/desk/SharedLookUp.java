package io.rankstream.streams.internal.desk;

import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongUnaryOperator;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * A number that is slow to look up, and that each caller needs as it was after its call began. Callers who come during one
 * look-up share the next, so a thousand requests at once cost a few round trips. Thread-safe.
 *
 * <p>They wait on a future, which wakes them all at once. A lock would wake each only when the one before had run, and
 * on busy cores that takes longer than the look-up.
 */
final class SharedLookUp {
    private final LongUnaryOperator lookUp;
    private final Semaphore turn = new Semaphore(1);

    /** The look-up that has callers but has not begun. It gives nothing if it fails. */
    private final AtomicReference<@Nullable CompletableFuture<OptionalLong>> next = new AtomicReference<>();

    /** {@code lookUp} is given a deadline on {@link System#nanoTime}. */
    SharedLookUp(LongUnaryOperator lookUp) {
        this.lookUp = lookUp;
    }

    /**
     * Returns the number, or nothing if the deadline passes during another caller's look-up. If that caller's look-up
     * fails, this caller tries again.
     */
    OptionalLong get(long deadline) {
        try {
            while (true) {
                CompletableFuture<OptionalLong> own = new CompletableFuture<>();
                CompletableFuture<OptionalLong> joined = next.compareAndExchange(null, own);
                if (joined == null) {
                    return lead(own, deadline);
                }
                OptionalLong answer = joined.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                if (answer.isPresent()) {
                    return answer;
                }
            }
        } catch (TimeoutException | ExecutionException e) {
            return OptionalLong.empty();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private OptionalLong lead(CompletableFuture<OptionalLong> shared, long deadline) throws InterruptedException {
        OptionalLong answer = OptionalLong.empty();
        boolean hasTurn = false;
        try {
            hasTurn = turn.tryAcquire(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            if (hasTurn) {
                next.set(null);
                answer = OptionalLong.of(lookUp.applyAsLong(deadline));
            }
            return answer;
        } finally {
            if (hasTurn) {
                turn.release();
            } else {
                next.set(null);
            }
            shared.complete(answer);
        }
    }
}
