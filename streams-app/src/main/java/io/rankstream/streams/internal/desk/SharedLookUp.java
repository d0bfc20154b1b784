package io.rankstream.streams.internal.desk;

import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongUnaryOperator;
import org.apache.kafka.common.errors.InterruptException;

/**
 * A number that is slow to look up, and that each caller needs as it was after its call began. Callers who come during one
 * look-up share the next, so a thousand requests at once cost a few round trips. Thread-safe.
 */
final class SharedLookUp {
    private final LongUnaryOperator lookUp;
    /** Fair, so that those whom an answer serves get it before a later caller starts another look-up. */
    private final Lock turn = new ReentrantLock(true);

    private final AtomicLong begun = new AtomicLong();
    private long answered;
    private long answer;

    /** {@code lookUp} is given a deadline on {@link System#nanoTime}. */
    SharedLookUp(LongUnaryOperator lookUp) {
        this.lookUp = lookUp;
    }

    /** Nothing, if the deadline passes during another caller's look-up. */
    OptionalLong get(long deadline) {
        long tooEarly = begun.get();
        try {
            if (!turn.tryLock(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                return OptionalLong.empty();
            }
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
        try {
            if (answered <= tooEarly) {
                long number = begun.incrementAndGet();
                answer = lookUp.applyAsLong(deadline);
                answered = number;
            }
            return OptionalLong.of(answer);
        } finally {
            turn.unlock();
        }
    }
}
