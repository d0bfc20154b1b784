package io.rankstream.streams.internal.refit;

import io.rankstream.streams.internal.time.Background;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Runs fits, one for each core, and adds a thread for each fit that turns out slow so that other polls go on. */
public final class RefitPool implements Executor {
    private static final int CORES = Runtime.getRuntime().availableProcessors();
    private static final int MOST_SLOW = 16;
    private static final long SLOW_MILLIS = 500;

    private final ThreadPoolExecutor threads = Background.pool("refit", CORES);
    private int slow;

    public RefitPool() {
        threads.setMaximumPoolSize(CORES + MOST_SLOW);
    }

    @Override
    public void execute(Runnable fit) {
        threads.execute(() -> {
            CompletableFuture<Boolean> wasSlow = new CompletableFuture<>();
            CompletableFuture<Void> madeRoom = wasSlow.completeOnTimeout(true, SLOW_MILLIS, TimeUnit.MILLISECONDS)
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
        if (change != 0) {
            slow += change;
            threads.setCorePoolSize(CORES + Math.min(slow, MOST_SLOW));
        }
    }
}
