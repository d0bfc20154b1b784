package io.rankstream.benchmarks.stream;

import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.utils.Utils;

/** Waits for a condition, and fails after half an hour. */
final class Waiting {
    private Waiting() {}

    /** The time, in seconds from some origin, at which the condition was first seen to hold. */
    static double until(BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(30);
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException("a trial has not ended in half an hour");
            }
            Utils.sleep(5);
        }
        return now();
    }

    static double now() {
        return System.nanoTime() / 1e9;
    }
}
