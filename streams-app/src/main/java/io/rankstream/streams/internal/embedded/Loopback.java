package io.rankstream.streams.internal.embedded;

import io.rankstream.streams.internal.faults.FailureException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** The only address that the embedded servers listen on: neither asks who is calling. */
public final class Loopback {
    public static final String HOST = "127.0.0.1";

    private Loopback() {}

    public static boolean isFree(int port) {
        try {
            return probe(port) > 0;
        } catch (IOException e) {
            return false;
        }
    }

    /**
     * Returns the port if it is free, or any free port for 0. If the port is taken, the error names the setting {@code
     * key}.
     */
    public static int claim(int port, String key) {
        try {
            return probe(port);
        } catch (IOException e) {
            throw cannotListen(port, key, e);
        }
    }

    @SuppressWarnings("AddressSelection") // A literal address, so nothing is looked up.
    static InetSocketAddress address(int port) {
        return new InetSocketAddress(HOST, port);
    }

    static FailureException cannotListen(int port, String key, IOException cause) {
        return new FailureException(
                "cannot listen on " + HOST + ":" + port + " (" + cause.getMessage() + "); set " + key
                        + " to a free port",
                cause);
    }

    private static int probe(int port) throws IOException {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(address(port));
            return socket.getLocalPort();
        }
    }
}
