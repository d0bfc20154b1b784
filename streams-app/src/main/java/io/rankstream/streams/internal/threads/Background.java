package io.rankstream.streams.internal.threads;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Threads that never keep the process alive. */
public final class Background {
    private Background() {}

    /** A pool whose threads end when idle, so that a topology, which has no close, leaves nothing behind. */
    public static ThreadPoolExecutor pool(String name, int threads) {
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                threads, threads, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), work -> thread(name, work));
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    /** A daemon thread that has not been started. */
    public static Thread thread(String name, Runnable work) {
        Thread thread = new Thread(work, "rankstream-" + name);
        thread.setDaemon(true);
        return thread;
    }
}
