package io.rankstream.streams.internal.http;

import io.rankstream.streams.internal.http.Refusal.Code;
import io.rankstream.streams.internal.http.catalogue.Catalogue;
import io.rankstream.streams.internal.http.catalogue.PollSummary;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpHeader;

/** The open streams of server-sent events. */
final class EventStreams {
    private static final int POLLS_AT_THE_START = 20;
    private static final String TYPE = "text/event-stream;charset=utf-8";

    private final Set<EventReader> readers = ConcurrentHashMap.newKeySet();
    private final Catalogue catalogue;
    private final Guard guard;
    private final int mostReaders;
    private final int backlog;

    EventStreams(Catalogue catalogue, Guard guard, int mostReaders, int backlog) {
        this.catalogue = catalogue;
        this.guard = guard;
        this.mostReaders = mostReaders;
        this.backlog = backlog;
    }

    void open(Exchange exchange) {
        Optional<String> poll = exchange.pollInQuery();
        if (exchange.request().getMethod().equals("HEAD")) {
            exchange.send(200, TYPE, ByteBuffer.allocate(0));
            return;
        }
        boolean seesHidden = guard.hasToken(exchange);
        Predicate<String> wanted = name -> poll.orElse(name).equals(name) && (seesHidden || !catalogue.isHidden(name));
        EventReader reader = new EventReader(exchange, wanted, catalogue, backlog, readers::remove);
        synchronized (this) {
            if (readers.size() >= mostReaders) {
                throw new Refusal(
                        Code.TOO_MANY_REQUESTS,
                        "the limit of " + mostReaders + " event readers (http.max.readers) is reached");
            }
            exchange.response().getHeaders().put(HttpHeader.CONTENT_TYPE, TYPE);
            // Asks nginx not to hold events back.
            exchange.response().getHeaders().put("X-Accel-Buffering", "no");
            readers.add(reader);
        }
        // The reader has joined already, so no snapshot can fall between these and the next to be published.
        Stream<PollSummary> start = poll.isPresent()
                ? catalogue.summary(poll.get()).stream()
                : catalogue.polls().sorted(Results.RECENT_FIRST).limit(POLLS_AT_THE_START);
        start.forEach(summary -> summary.newest().ifPresent(reader::offer));
        reader.beat();
    }

    /** Never waits for a reader. */
    void publish(SnapshotKey key) {
        readers.forEach(reader -> reader.offer(key));
    }

    void beat() {
        readers.forEach(EventReader::beat);
    }

    void endAll() {
        readers.forEach(EventReader::end);
    }

    int readers() {
        return readers.size();
    }
}
