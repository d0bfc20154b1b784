package io.rankstream.streams.internal.http;

import io.rankstream.streams.internal.desk.PollException;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.http.Refusal.Code;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Takes posted ballots. It stores a request's ballots only if all are good, and answers only once Kafka has them. */
final class Intake {
    /** A page on another site cannot send any of these without a preflight, which is never granted. */
    private static final Pattern JSON_TYPE =
            Pattern.compile("(?i)application/(x-)?(json|ndjson|jsonl|json-?lines|[\\w.-]+\\+json)\\s*(;.*)?");

    /** Events take many times the heap of their text, so a body is read twice rather than kept parsed. */
    private static final int NAMES_IN_A_BATCH = 50_000;

    private static final int LARGEST_BODY = 16 << 20;
    private static final String TOO_LARGE =
            "the body is over the limit of 16 MiB in a request; nothing was stored, send it in parts";

    private final Backend backend;
    private final Bodies bodies;

    Intake(Backend backend, Bodies bodies) {
        this.backend = backend;
        this.bodies = bodies;
    }

    void post(Exchange exchange) {
        checkType(exchange);
        String poll = exchange.pollInPath();
        if (!backend.hasStarted()) {
            throw new Refusal(Code.NOT_READY, "the service is still starting; nothing was stored");
        }
        int count;
        try (Upload body = bodies.receive(exchange, LARGEST_BODY, TOO_LARGE)) {
            Backend.Posting posting = open(poll);
            count = PostedEvents.forEach(body.open(), poll, posting::check);
            Batches batches = new Batches(posting);
            PostedEvents.forEach(body.open(), poll, batches::add);
            batches.finish(poll, count);
        }
        exchange.send(202, json -> {
            json.writeStartObject();
            json.writeStringField("poll", poll);
            json.writeNumberField("accepted", count);
            json.writeEndObject();
        });
    }

    /**
     * Stores one event, which is made only after this instance has caught up with the poll's rules. Throws
     * {@link BadEventException} if those rules refuse the event.
     */
    void store(String poll, Supplier<Event> making) {
        Backend.Posting posting = open(poll);
        Event event = making.get();
        posting.check(event);
        Batches batches = new Batches(posting);
        batches.add(event);
        batches.finish(poll, 1);
    }

    private Backend.Posting open(String poll) {
        try {
            return backend.post(poll);
        } catch (PollException e) {
            Code code = e.kind() == PollException.Kind.CLOSED ? Code.POLL_CLOSED : Code.NOT_STORED;
            throw new Refusal(code, e.getMessage() + "; nothing was stored");
        }
    }

    private static void checkType(Exchange exchange) {
        String type = exchange.header("Content-Type").orElse("");
        if (!JSON_TYPE.matcher(type).matches()) {
            throw new Refusal(
                    Code.UNSUPPORTED_TYPE,
                    "the Content-Type is " + (type.isEmpty() ? "missing" : "'" + type + "'")
                            + "; send application/json, or application/x-ndjson for JSON Lines"
                            + " (with curl: -H 'Content-Type: application/json')");
        }
        if (!exchange.header("Content-Encoding").orElse("identity").equalsIgnoreCase("identity")) {
            throw new Refusal(Code.UNSUPPORTED_TYPE, "the body has a Content-Encoding; send it uncompressed");
        }
    }

    private static final class Batches {
        private final Backend.Posting posting;
        private final List<Event> events = new ArrayList<>();
        private int names;
        private long inTime;

        Batches(Backend.Posting posting) {
            this.posting = posting;
        }

        void add(Event event) {
            events.add(event);
            names += 1 + event.ballot().items().size();
            if (names >= NAMES_IN_A_BATCH) {
                store();
            }
        }

        /** Stores the rest, and refuses the request unless all {@code count} events came before the poll closed. */
        void finish(String poll, int count) {
            store();
            if (inTime < count) {
                throw new Refusal(
                        Code.POLL_CLOSED,
                        "the poll '" + poll + "' closed as the request came, and "
                                + (inTime == 0 ? "none" : "only " + inTime) + " of its events came in time");
            }
        }

        private void store() {
            if (events.isEmpty()) {
                return;
            }
            try {
                inTime += posting.store(List.copyOf(events));
            } catch (RuntimeException e) {
                String what = "Kafka did not confirm the ballots, though it may have stored some";
                throw new Refusal(
                        Code.NOT_STORED,
                        String.valueOf(FailureException.because(what, e).getMessage()));
            }
            events.clear();
            names = 0;
        }
    }
}
