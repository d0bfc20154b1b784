package io.rankstream.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.streams.internal.http.catalogue.Catalogue;
import io.rankstream.streams.internal.http.catalogue.Catalogue.View;
import io.rankstream.streams.internal.http.catalogue.StoredJson;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import java.nio.ByteBuffer;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.util.IteratingCallback;
import org.jspecify.annotations.Nullable;

/**
 * One client's stream of events. It queues keys, not snapshots, and writes without blocking: a slow client holds no
 * thread, and gets only the newest version of each window.
 */
final class EventReader extends IteratingCallback {
    private final Exchange exchange;
    private final Executor executor;
    private final Predicate<String> polls;
    private final Catalogue catalogue;
    private final int backlog;
    private final Consumer<EventReader> onEnd;

    private final Set<SnapshotKey> waiting = new LinkedHashSet<>();
    private volatile boolean beatDue;
    private volatile boolean ending;

    EventReader(
            Exchange exchange, Predicate<String> polls, Catalogue catalogue, int backlog, Consumer<EventReader> onEnd) {
        this.exchange = exchange;
        // The executor is kept, because a request whose stream has ended throws when it is asked for anything.
        this.executor = exchange.request().getComponents().getExecutor();
        this.polls = polls;
        this.catalogue = catalogue;
        this.backlog = backlog;
        this.onEnd = onEnd;
    }

    void offer(SnapshotKey key) {
        if (ending || !polls.test(key.poll())) {
            return;
        }
        int size;
        synchronized (waiting) {
            size = waiting.add(key) ? waiting.size() : 0;
        }
        if (size > backlog) {
            end();
        } else if (size == 1) {
            wake();
        }
    }

    void beat() {
        beatDue = true;
        wake();
    }

    /** Ends the stream after the event that is being written. */
    void end() {
        ending = true;
        wake();
    }

    @Override
    protected Action process() {
        while (!ending) {
            SnapshotKey key = next();
            if (key == null) {
                return beatDue ? write(ByteBuffer.wrap(": alive\n\n".getBytes(UTF_8))) : Action.IDLE;
            }
            Optional<StoredJson> snapshot = catalogue.get(View.SNAPSHOT, key);
            if (snapshot.isPresent()) {
                return write(event(snapshot.get()));
            }
        }
        return Action.SUCCEEDED;
    }

    @Override
    protected void onCompleteSuccess() {
        onEnd.accept(this);
        exchange.done().succeeded();
    }

    @Override
    protected void onCompleteFailure(Throwable cause) {
        onEnd.accept(this);
        exchange.done().failed(new EofException(cause));
    }

    /** Writes on another thread, because the caller may be the thread that follows the snapshot topic. */
    private void wake() {
        try {
            executor.execute(this::iterate);
        } catch (RejectedExecutionException serverStopped) {
            onEnd.accept(this);
        }
    }

    private @Nullable SnapshotKey next() {
        synchronized (waiting) {
            SnapshotKey key = waiting.isEmpty() ? null : waiting.iterator().next();
            waiting.remove(key);
            return key;
        }
    }

    private Action write(ByteBuffer bytes) {
        beatDue = false;
        exchange.response().write(false, bytes, this);
        return Action.SCHEDULED;
    }

    private static ByteBuffer event(StoredJson snapshot) {
        byte[] head = ("id: " + snapshot.publishedAt() + "\ndata: ").getBytes(UTF_8);
        return ByteBuffer.allocate(head.length + snapshot.utf8().remaining() + 2)
                .put(head)
                .put(snapshot.utf8())
                .put("\n\n".getBytes(UTF_8))
                .flip();
    }
}
