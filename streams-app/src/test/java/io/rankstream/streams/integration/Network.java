package io.rankstream.streams.integration;

import io.rankstream.testing.Prerequisites;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.utils.Utils;

/**
 * A network on loopback whose links can be cut one direction at a time, with no privileges. Each process has a hosts
 * file of its own, in which a broker's name stands for a relay that only this process uses.
 *
 * <p>A cut link holds its bytes and gives no error, as a real partition does. When the link is mended, the bytes
 * arrive late, so a request can reach a broker long after its sender has given up on it.
 */
final class Network implements AutoCloseable {
    /** Keeps the addresses of two networks apart. */
    private static final AtomicInteger NETWORKS =
            new AtomicInteger((int) ProcessHandle.current().pid());

    private final String prefix = "127." + (1 + NETWORKS.getAndIncrement() % 250) + ".";
    private final List<String> brokers;
    private final List<Integer> ports;
    private final Set<List<String>> cuts = new HashSet<>();
    private final Set<Closeable> sockets = ConcurrentHashMap.newKeySet();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private int hosts;

    /** Each broker can be reached on each of the ports. */
    Network(List<String> brokers, List<Integer> ports) {
        this.brokers = brokers;
        this.ports = ports;
        try {
            listen(address(brokers.get(0)), 0).close();
        } catch (IOException e) {
            Prerequisites.require(false, "all of 127.0.0.0/8 to be loopback, as it is on Linux");
        }
    }

    /** The address that a broker itself listens on, which no cut affects. */
    String address(String broker) {
        return prefix + "0." + (1 + brokers.indexOf(broker));
    }

    /** Connects a host to every broker, and returns the file to give Java as {@code jdk.net.hosts.file}. */
    Path join(String host) throws IOException {
        List<String> lines = new ArrayList<>(
                List.of("127.0.0.1 localhost " + InetAddress.getLocalHost().getHostName()));
        hosts++;
        for (String broker : brokers) {
            String relay = prefix + hosts + "." + (1 + brokers.indexOf(broker));
            lines.add(relay + " " + broker);
            for (int port : ports) {
                ServerSocket server = listen(relay, port);
                sockets.add(server);
                threads.submit(() -> accept(server, host, broker));
            }
        }
        return Files.write(TestCluster.folder("hosts").resolve(host), lines);
    }

    /** From now on, nothing that {@code from} sends reaches {@code to}, whichever of them opened the connection. */
    synchronized void cut(String from, String to) {
        cuts.add(List.of(from, to));
    }

    synchronized void mend() {
        cuts.clear();
        notifyAll();
    }

    @Override
    public void close() {
        sockets.forEach(this::close);
        threads.shutdownNow();
    }

    private static ServerSocket listen(String address, int port) throws IOException {
        return new ServerSocket(port, 200, InetAddress.getByName(address));
    }

    private Void accept(ServerSocket server, String host, String broker) throws IOException {
        while (true) {
            Socket near = server.accept();
            sockets.add(near);
            threads.execute(() -> connect(near, host, broker));
        }
    }

    private void connect(Socket near, String host, String broker) {
        Socket far = new Socket();
        sockets.add(far);
        try {
            awaitLink(host, broker);
            far.connect(new InetSocketAddress(address(broker), near.getLocalPort()));
            threads.execute(() -> relay(far, near, broker, host));
            relay(near, far, host, broker);
        } catch (IOException | InterruptedException brokerIsDown) {
            close(near);
            close(far);
        }
    }

    private void relay(Socket in, Socket out, String from, String to) {
        byte[] buffer = new byte[64 << 10];
        try {
            out.setTcpNoDelay(true);
            for (int length = 0; length >= 0; awaitLink(from, to)) {
                out.getOutputStream().write(buffer, 0, length);
                length = in.getInputStream().read(buffer);
            }
        } catch (IOException | InterruptedException e) {
            // One end has gone, and closing the sockets tells the other.
        } finally {
            close(in);
            close(out);
        }
    }

    private synchronized void awaitLink(String from, String to) throws InterruptedException {
        while (cuts.contains(List.of(from, to))) {
            wait();
        }
    }

    private void close(Closeable socket) {
        sockets.remove(socket);
        Utils.closeQuietly(socket, "socket");
    }
}
