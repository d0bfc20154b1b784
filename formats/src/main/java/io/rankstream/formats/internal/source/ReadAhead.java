package io.rankstream.formats.internal.source;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads an input on a second thread, a few batches ahead of its caller. The caller gets the same values in the same order, and gets a fault
 * only after every value that came before the fault. Closing waits for the thread, so the input must not be a pipe, which can stall.
 */
final class ReadAhead<T> implements Input<T>, AutoCloseable {
    /** In characters. A batch is large enough to pay for waking a thread, and small enough to stay in the processor's cache. */
    private static final int BATCH_SIZE = 1 << 16;

    private static final int BATCHES_AHEAD = 8;

    private final Input<T> input;
    private final ToIntFunction<T> size;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(work -> new Thread(work, "read-ahead"));
    private final Queue<CompletableFuture<List<T>>> ahead = new ArrayDeque<>();
    private Iterator<T> batch = Collections.emptyIterator();
    private volatile boolean ended;
    private volatile @Nullable Throwable fault;

    /** {@code size} gives the number of characters that a value was read from. */
    ReadAhead(Input<T> input, ToIntFunction<T> size) {
        this.input = input;
        this.size = size;
    }

    @Override
    public @Nullable T next() throws IOException {
        if (!batch.hasNext()) {
            while (ahead.size() < BATCHES_AHEAD) {
                ahead.add(CompletableFuture.supplyAsync(this::readBatch, thread));
            }
            batch = ahead.remove().join().iterator();
        }
        if (batch.hasNext()) {
            return batch.next();
        }
        if (fault instanceof IOException e) {
            throw e;
        }
        if (fault instanceof RuntimeException e) {
            throw e;
        }
        if (fault instanceof Error e) {
            throw e;
        }
        return null;
    }

    @Override
    public void close() {
        ended = true;
        thread.shutdown();
        ahead.forEach(CompletableFuture::join);
    }

    /** A batch is empty only once the input has ended or failed. */
    private List<T> readBatch() {
        List<T> values = new ArrayList<>();
        try {
            for (long read = 0; read < BATCH_SIZE && !ended; ) {
                T value = input.next();
                if (value == null) {
                    ended = true;
                } else {
                    values.add(value);
                    read += size.applyAsInt(value);
                }
            }
        } catch (IOException | RuntimeException | Error e) {
            fault = e;
            ended = true;
        }
        return values;
    }
}
