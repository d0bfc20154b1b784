package io.rankstream.streams.internal.http;

import java.time.Duration;

/**
 * How much the server takes on at once, and how long it waits for a client.
 *
 * @param requests reads in progress, and as many writes and as many votes, so that no kind starves another
 * @param heldBytes the bodies of all the writes in progress
 * @param patience the longest silence inside a request, and the time a body has before it must keep up a rate
 * @param keepAlive how long a connection may go without a complete request head, or go on sending a refused body
 * @param heartbeat how often a quiet event stream shows that it is alive; shorter than {@code patience}
 * @param backlog windows that may wait for one event reader
 */
record Capacity(int requests, int heldBytes, Duration patience, Duration keepAlive, Duration heartbeat, int backlog) {
    static final Capacity STANDARD =
            new Capacity(256, 64 << 20, Duration.ofSeconds(10), Duration.ofSeconds(30), Duration.ofSeconds(4), 10_000);
}
