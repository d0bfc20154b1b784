package io.rankstream.benchmarks.hall;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One voter, making the requests that the vote page makes on a connection of its own, and waiting as the page does. */
final class Phone {
    private static final int TRIES = 8;
    private static final int PATIENCE_MILLIS = 15_000;
    private static final Pattern LENGTH = Pattern.compile("(?im)^Content-Length: (\\d+)");

    private final URI link;
    private final String browser = UUID.randomUUID().toString();
    private int refusals;

    Phone(URI link) {
        this.link = link;
    }

    /** Returns once the vote is stored, with the number of times that it was told to wait. */
    int vote(String ballot) throws IOException, InterruptedException {
        try (Connection connection = new Connection()) {
            insist(connection, "GET /vote", "");
            insist(connection, "GET /api/ballot", "");
            insist(connection, "PUT /api/ballot", ballot);
        }
        return refusals;
    }

    private void insist(Connection connection, String request, String body) throws IOException, InterruptedException {
        for (int tries = 1; ; tries++) {
            int status = connection.ask(request, body);
            if (status < 300) {
                return;
            }
            if (status != 429 || tries == TRIES) {
                throw new IllegalStateException(request + " got " + status);
            }
            refusals++;
            Thread.sleep(Math.min(tries, 3) * ThreadLocalRandom.current().nextLong(300, 1_200));
        }
    }

    private final class Connection implements AutoCloseable {
        private Socket socket = new Socket();
        private InputStream in = InputStream.nullInputStream();

        int ask(String request, String body) throws IOException {
            if (!socket.isConnected() || socket.isClosed()) {
                socket = new Socket(link.getHost(), link.getPort());
                socket.setSoTimeout(PATIENCE_MILLIS);
                in = new BufferedInputStream(socket.getInputStream());
            }
            socket.getOutputStream()
                    .write((request + " HTTP/1.1\r\nHost: " + link.getAuthority() + "\r\nRankstream-Link: "
                                    + link.getFragment() + "\r\nRankstream-Browser: " + browser + "\r\nContent-Length: "
                                    + body.length() + "\r\n\r\n" + body)
                            .getBytes(UTF_8));
            String head = readHead();
            Matcher length = LENGTH.matcher(head);
            in.readNBytes(length.find() ? Integer.parseInt(length.group(1)) : 0);
            if (head.contains("Connection: close")) {
                close();
            }
            return Integer.parseInt(head.split(" ", 3)[1]);
        }

        private String readHead() throws IOException {
            StringBuilder head = new StringBuilder();
            while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
                int next = in.read();
                if (next < 0) {
                    throw new EOFException("the server hung up");
                }
                head.append((char) next);
            }
            return head.toString();
        }

        @Override
        public void close() throws IOException {
            socket.close();
        }
    }
}
