package io.rankstream.streams.internal.http;

import io.rankstream.streams.internal.http.Refusal.Code;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.eclipse.jetty.server.Request;

/** A request's body, held in memory against a budget that all requests share, until it is closed. */
final class Upload implements AutoCloseable {

    private static final int PIECE = 16 << 10;
    private static final int SLOWEST_BYTES_A_SECOND = 32 << 10;

    private final Semaphore budget;
    private final int largest;
    private final String tooLarge;
    private final List<byte[]> pieces = new ArrayList<>();
    private final ByteArrayOutputStream tail = new ByteArrayOutputStream();
    private int size;

    /** {@code tooLarge} is the message for a body of more than {@code largest} bytes. */
    Upload(Semaphore budget, int largest, String tooLarge) {
        this.largest = largest;
        this.tooLarge = tooLarge;
        this.budget = budget;
    }

    void receive(Request request, Capacity capacity) {
        refuseIfOversized(request.getLength());
        long start = System.nanoTime();
        byte[] buffer = new byte[PIECE];
        // The stream is left open, since closing it early would abort the connection before the refusal is sent.
        InputStream in = Request.asInputStream(request);
        try {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                keep(buffer, count);
                long earned = size * 1_000_000_000L / SLOWEST_BYTES_A_SECOND;
                if (System.nanoTime() - start > capacity.patience().toNanos() + earned) {
                    throw tooSlow();
                }
            }
        } catch (Refusal refusal) {
            throw refusal;
        } catch (IOException | RuntimeException e) {
            throw e.getCause() instanceof TimeoutException
                    ? tooSlow()
                    : new Refusal(Code.BAD_REQUEST, "the body broke off before its end; nothing was stored");
        }
    }

    /** Reads the body from its start. */
    InputStream open() {
        return new SequenceInputStream(
                Collections.enumeration(Stream.concat(pieces.stream(), Stream.of(tail.toByteArray()))
                        .map(ByteArrayInputStream::new)
                        .toList()));
    }

    @Override
    public void close() {
        budget.release(size);
    }

    private void keep(byte[] buffer, int count) {
        refuseIfOversized((long) size + count);
        if (!budget.tryAcquire(count)) {
            throw new Refusal(
                    Code.TOO_MANY_REQUESTS,
                    "too many large requests are in progress; nothing was stored, try again shortly");
        }
        size += count;
        // Small reads are gathered into pieces, since a body that comes a byte at a time would cost far more heap than
        // the budget sees.
        tail.write(buffer, 0, count);
        if (tail.size() >= PIECE) {
            pieces.add(tail.toByteArray());
            tail.reset();
        }
    }

    private void refuseIfOversized(long bytes) {
        if (bytes > largest) {
            throw new Refusal(Code.TOO_LARGE, tooLarge);
        }
    }

    private static Refusal tooSlow() {
        return new Refusal(Code.TOO_SLOW, "the body stalled, or came at under 32 KiB a second; nothing was stored");
    }
}
