package io.rankstream.streams.internal.http;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.Request;

/** Closes connections that go too long without a request. An idle timeout misses a head sent a byte at a time. */
final class QuietConnections implements Connection.Listener, HttpConfiguration.Customizer {
    private final Map<Connection, Long> waitingSince = new ConcurrentHashMap<>();
    private final Duration longest;

    QuietConnections(Duration longest) {
        this.longest = longest;
    }

    @Override
    public void onOpened(Connection connection) {
        waitingSince.put(connection, System.nanoTime());
    }

    @Override
    public void onClosed(Connection connection) {
        waitingSince.remove(connection);
    }

    @Override
    public Request customize(Request request, HttpFields.Mutable responseHeaders) {
        Connection connection = request.getConnectionMetaData().getConnection();
        waitingSince.remove(connection);
        Request.addCompletionListener(request, failure -> onOpened(connection));
        return request;
    }

    void sweep() {
        long now = System.nanoTime();
        waitingSince.forEach((connection, since) -> {
            if (now - since > longest.toNanos() && waitingSince.remove(connection, since)) {
                connection.getEndPoint().close();
            }
        });
    }
}
