package io.rankstream.streams.internal.http;

import java.io.IOException;
import java.time.Duration;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Scheduler;

/**
 * Discards what a client still sends after its answer, until it hangs up (RFC 9112, section 9.6). Closing a socket
 * with unread bytes resets it, and a client that is still sending then sees a broken pipe instead of the answer. The
 * wait holds no thread and no buffer.
 */
final class UnreadBodyDrain {
    private static final int PIECE = 64 << 10;

    private final EndPoint socket;
    private final Scheduler.Task deadline;
    private final Callback done;

    private UnreadBodyDrain(Request request, Duration longest, Callback done) {
        // This reads the socket itself, since the request's own reads stop at a bad head and would invite the body with
        // "100 Continue".
        socket = request.getConnectionMetaData().getConnection().getEndPoint();
        deadline = request.getComponents().getScheduler().schedule(socket::close, longest);
        this.done = done;
    }

    /** The callback for an answer's last write. It completes {@code done} within {@code longest} of that write. */
    static Callback before(Callback done, Request request, Duration longest) {
        return Callback.from(() -> new UnreadBodyDrain(request, longest, done).discard(), done::failed);
    }

    private void discard() {
        try {
            if (socket.fill(BufferUtil.allocate(PIECE)) >= 0
                    && socket.tryFillInterested(Callback.from(this::discard, closed -> finish()))) {
                return;
            }
        } catch (IOException clientGone) {
            // Nobody is left to wait for.
        }
        finish();
    }

    private void finish() {
        deadline.cancel();
        done.succeeded();
    }
}
