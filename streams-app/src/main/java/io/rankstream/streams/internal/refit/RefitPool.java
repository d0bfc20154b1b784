package io.rankstream.streams.internal.refit;

import io.rankstream.streams.internal.threads.Background;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Runs fits on a thread for each core, and adds a thread for each fit that turns out slow, so that other polls go on.
 * While there is a backlog the pool leaves a core to reading, since a poll that has yet to arrive in full must be
 * fitted again.
 */
public final class RefitPool implements Executor {
    private static final int MOST_SLOW = 16;

    private final BooleanSupplier backlog;
    private final int cores;
    private final long slowMillis;
    private final ThreadPoolExecutor threads;
    private int slow;

    public RefitPool(BooleanSupplier backlog) {
        this(backlog, Runtime.getRuntime().availableProcessors(), Duration.ofMillis(500));
    }

    RefitPool(BooleanSupplier backlog, int cores, Duration slowFit) {
        this.backlog = backlog;
        this.cores = cores;
        this.slowMillis = slowFit.toMillis();
        this.threads = Background.pool("refit", cores);
    }

    @Override
    public void execute(Runnable fit) {
        resize(0);
        threads.execute(() -> {
            CompletableFuture<Boolean> wasSlow = new CompletableFuture<>();
            CompletableFuture<Void> madeRoom = wasSlow.completeOnTimeout(true, slowMillis, TimeUnit.MILLISECONDS)
                    .thenAccept(yes -> resize(yes ? 1 : 0));
            try {
                fit.run();
            } finally {
                if (!wasSlow.complete(false)) {
                    madeRoom.join();
                    resize(-1);
                }
            }
        });
    }

    private synchronized void resize(int change) {
        slow += change;
        int size = Math.max(1, backlog.getAsBoolean() ? cores - 1 : cores) + Math.min(slow, MOST_SLOW);
        // The core size starts threads at once, and only the maximum ends them while work is queued.
        if (size > threads.getMaximumPoolSize()) {
            threads.setMaximumPoolSize(size);
            threads.setCorePoolSize(size);
        } else if (size < threads.getMaximumPoolSize()) {
            threads.setCorePoolSize(size);
            threads.setMaximumPoolSize(size);
        }
    }
}
