package io.rankstream.streams.internal.cli;

import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.ledger.Cast;
import io.rankstream.streams.internal.ledger.MemoryLedger;
import io.rankstream.streams.internal.report.Text;
import io.rankstream.streams.internal.settings.Identity;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Holds the events that {@code fit} reads under an identity, since which of them count is known only at the end. */
final class FileLedgers {
    /** An event with no time is later than any that has one, as it would be if it were sent now. */
    private static final long UNTIMED = Long.MAX_VALUE;

    private final Identity identity;
    private final Map<String, MemoryLedger> byPoll = new LinkedHashMap<>();
    private long events;
    private long ballotsRead;
    private long ballotsCounted;

    FileLedgers(Identity identity) {
        this.identity = identity;
    }

    void accept(Event event) {
        long time = event.timestamp() == null ? UNTIMED : event.timestamp().toEpochMilli();
        byPoll.computeIfAbsent(event.poll(), poll -> new MemoryLedger(identity))
                .offer(
                        Objects.requireNonNull(event.labels().required(identity)),
                        new Cast(event.ballot(), time, events++, 0));
        ballotsRead += event.ballot().isBlank() ? 0 : event.ballot().weight();
    }

    /** Gives up the events that count, poll by poll and in the order of the files. */
    void drainTo(Consumer<Event> consumer) {
        byPoll.forEach((poll, ledger) -> ledger.counting()
                .sorted(Comparator.comparingLong(Cast::offset))
                .forEachOrdered(cast -> {
                    ballotsCounted += cast.ballot().weight();
                    consumer.accept(new Event(
                            poll, cast.ballot(), cast.time() == UNTIMED ? null : Instant.ofEpochMilli(cast.time())));
                }));
        byPoll.clear();
    }

    /** Says how many ballots were counted and how many were passed over, once {@link #drainTo} has run. */
    String summary() {
        return "Counted " + Text.count(ballotsCounted, "ballot") + ", and passed over "
                + Text.number(ballotsRead - ballotsCounted)
                + (identity == Identity.VOTER ? " that a voter replaced or withdrew." : " whose id came earlier.");
    }
}
