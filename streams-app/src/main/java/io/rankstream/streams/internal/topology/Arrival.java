package io.rankstream.streams.internal.topology;

import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.events.Event;
import java.time.Instant;

/** One event of a {@link Batch}, with its time and its place on the input topic. */
record Arrival(String poll, Ballot ballot, long time, int partition, long offset) {
    Event event() {
        return new Event(poll, ballot, Instant.ofEpochMilli(time));
    }
}
