package io.rankstream.estimator.internal.centre;

import java.util.concurrent.CancellationException;

/** What is left of an allowance of work. Spending it is also where a fit notices that it has been interrupted. */
public final class Steps {
    private long left;

    public Steps(long allowance) {
        left = allowance;
    }

    /** An allowance that never runs out, for work that must finish but may be interrupted. */
    public static Steps unlimited() {
        return new Steps(Long.MAX_VALUE);
    }

    /** Throws if the thread is interrupted, and leaves its status set for the caller. */
    public static void checkInterrupt() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the fit was interrupted");
        }
    }

    public void spend(long steps) {
        checkInterrupt();
        left -= steps;
    }

    long left() {
        return left;
    }

    public boolean remain() {
        return left > 0;
    }
}
