package io.rankstream.streams.internal.shuffle;

import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.Labels;
import java.time.Instant;

/**
 * One event of a {@link Batch}, with its place on the input topic.
 *
 * @param time the event's own, or else its record's
 * @param sentAt its record's time
 */
public record Arrival(String poll, Ballot ballot, Labels labels, long time, long sentAt, int partition, long offset) {
    /** With no labels, sent at its own time. */
    public Arrival(String poll, Ballot ballot, long time, int partition, long offset) {
        this(poll, ballot, Labels.NONE, time, time, partition, offset);
    }

    /** A number that no other record of the topic has, while offsets are below 2⁴⁸ and partitions below 2¹⁶. */
    long place() {
        return (long) partition << 48 ^ offset;
    }

    public Event event() {
        return new Event(poll, ballot, Instant.ofEpochMilli(time), labels);
    }
}
