package io.rankstream.streams.internal.http;

import io.rankstream.streams.internal.http.Refusal.Code;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.server.Request;

/** A request's body, held in memory against a budget that all requests share, until it is closed. */
final class Upload implements AutoCloseable {
    private static final int LARGEST = 16 << 20;
    private static final int SLOWEST_BYTES_A_SECOND = 32 << 10;

    private final Semaphore budget;
    private final List<byte[]> pieces = new ArrayList<>();
    private int size;

    Upload(Semaphore budget) {
        this.budget = budget;
    }

    void receive(Request request, Capacity capacity) {
        refuseIfOversized(request.getLength());
        long start = System.nanoTime();
        byte[] buffer = new byte[16 << 10];
        // Left open: closing it early would abort the connection before the refusal is sent.
        InputStream in = Request.asInputStream(request);
        try {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                keep(Arrays.copyOf(buffer, count));
                long earned = size * 1_000_000_000L / SLOWEST_BYTES_A_SECOND;
                if (System.nanoTime() - start > capacity.patience().toNanos() + earned) {
                    throw tooSlow();
                }
            }
        } catch (IOException | RuntimeException e) {
            if (e instanceof Refusal refusal) {
                throw refusal;
            }
            throw e.getCause() instanceof TimeoutException
                    ? tooSlow()
                    : new Refusal(Code.BAD_REQUEST, "the body broke off before its end; nothing was stored");
        }
    }

    /** Reads the body from its start. */
    InputStream open() {
        return new SequenceInputStream(Collections.enumeration(
                pieces.stream().map(ByteArrayInputStream::new).toList()));
    }

    @Override
    public void close() {
        budget.release(size);
    }

    private void keep(byte[] piece) {
        refuseIfOversized((long) size + piece.length);
        if (!budget.tryAcquire(piece.length)) {
            throw new Refusal(
                    Code.TOO_MANY_REQUESTS,
                    "too many large requests are in progress; nothing was stored, try again shortly");
        }
        size += piece.length;
        pieces.add(piece);
    }

    private static void refuseIfOversized(long bytes) {
        if (bytes > LARGEST) {
            throw new Refusal(
                    Code.TOO_LARGE,
                    "the body is over the limit of 16 MiB in a request; nothing was stored, send it in parts");
        }
    }

    private static Refusal tooSlow() {
        return new Refusal(Code.TOO_SLOW, "the body stalled, or came at under 32 KiB a second; nothing was stored");
    }
}
