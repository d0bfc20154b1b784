package io.rankstream.streams.internal.http;

import io.rankstream.streams.internal.faults.FailureException;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.server.handler.QoSHandler;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The port, and Jetty behind it. */
final class Listener implements AutoCloseable {
    private static final Logger LOGGER = LoggerFactory.getLogger(Listener.class);
    private static final int CONNECTIONS_BESIDES_READERS = 4_096;
    private static final int SPARE_THREADS = 32;
    private static final long STOP_MILLIS = 3_000;

    private final InetAddress address;
    private final Capacity capacity;
    private final Server server;
    private final ServerConnector connector;
    private final QuietConnections quiet;

    /** Binds the port at once, so that a port in use is reported before anything else starts. */
    Listener(InetAddress address, int port, Capacity capacity, int readers) {
        this.address = address;
        this.capacity = capacity;
        quiet = new QuietConnections(capacity.keepAlive());
        // More threads than reads, writes and votes can hold, so that a refusal or a probe never queues.
        QueuedThreadPool threads = new QueuedThreadPool(3 * capacity.requests() + SPARE_THREADS, 4);
        threads.setName("http");
        server = new Server(threads);
        server.setStopTimeout(STOP_MILLIS);

        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        http.setIdleTimeout(capacity.patience().toMillis());
        // Otherwise a token is taken for an earlier one on the connection that differs only in case.
        http.setHeaderCacheCaseSensitive(true);
        http.addCustomizer(quiet);
        // A poll's name may hold %2F or %25. Routes match the path as it was sent, so it is never ambiguous to them.
        http.setUriCompliance(UriCompliance.UNSAFE);

        connector = new ServerConnector(server, 1, 1, new HttpConnectionFactory(http));
        connector.setHost(address.getHostAddress());
        connector.setPort(port);
        connector.setAcceptQueueSize(1_024);
        connector.setIdleTimeout(capacity.keepAlive().toMillis());
        connector.setShutdownIdleTimeout(50);
        connector.addBean(quiet);
        server.addConnector(connector);
        server.addBean(new NetworkConnectionLimit(CONNECTIONS_BESIDES_READERS + readers, connector));
        try {
            connector.open();
        } catch (IOException e) {
            throw FailureException.because(
                    "cannot listen on " + address.getHostAddress() + ":" + port
                            + " (set another http.port or http.host)",
                    e);
        }
    }

    void start(Router router, Runnable heartbeat) {
        server.setHandler(new GracefulHandler(queueVotes(router)));
        server.setErrorHandler(router::handleError);
        try {
            server.start();
        } catch (Exception e) {
            throw FailureException.because("cannot start the web server", e);
        }
        tick(heartbeat);
    }

    boolean isOnEveryAddress() {
        return address.isAnyLocalAddress();
    }

    /** The URL at which this machine reaches the server. */
    String url() {
        return isOnEveryAddress() ? "http://127.0.0.1:" + connector.getLocalPort() : urlAt(address);
    }

    String urlAt(InetAddress local) {
        // An IPv6 address may end in the name of its interface, which means nothing to another machine.
        String host = local.getHostAddress().replaceFirst("%.*", "");
        return "http://" + (local instanceof Inet6Address ? "[" + host + "]" : host) + ":" + connector.getLocalPort();
    }

    @Override
    public void close() {
        try {
            server.stop();
        } catch (TimeoutException e) {
            LOGGER.debug("Requests were still in progress when the web server stopped", e);
        } catch (Exception e) {
            LOGGER.warn("The web server did not stop cleanly", e);
        } finally {
            connector.close();
        }
    }

    /** A whole audience votes at once. Its votes wait in a queue, which holds no threads, since a refusal and a retry take longer. */
    private QoSHandler queueVotes(Router router) {
        QoSHandler queue = new QoSHandler(router);
        queue.include(router::isByLink);
        queue.setMaxRequestCount(capacity.requests());
        queue.setMaxSuspendedRequestCount(CONNECTIONS_BESIDES_READERS / 2);
        queue.setMaxSuspend(capacity.patience().multipliedBy(4).dividedBy(5));
        queue.setRejectStatusCode(HttpStatus.TOO_MANY_REQUESTS_429);
        return queue;
    }

    private void tick(Runnable heartbeat) {
        server.getScheduler().schedule(() -> tick(heartbeat), capacity.heartbeat());
        heartbeat.run();
        quiet.sweep();
    }
}
