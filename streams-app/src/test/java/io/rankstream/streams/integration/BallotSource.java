package io.rankstream.streams.integration;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.Labels;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Seeded events for a poll of one kind. Not thread-safe. */
final class BallotSource {
    private static final Instant START = Instant.parse("2026-03-01T12:00:00Z");

    /** The kinds of poll, with their definitions and the same rules as settings. */
    enum Kind {
        PLAIN("", Map.of()),
        SLIDING("{\"windowSize\": \"3m\"}", Map.of("window.size", "3m")),
        /** Voters revise and withdraw their ballots. */
        REVISED("{\"identity\": \"voter\"}", Map.of("identity", "voter")),
        /** Ids are used again, for the same ballot or a later one. */
        RETRIED("{\"identity\": \"id\"}", Map.of("identity", "id")),
        /** Each ballot ranks the few items that it was shown, with ties. */
        SUBSETS("{\"omitted\": \"unseen\", \"identity\": \"id\"}", Map.of("omitted", "unseen", "identity", "id"));

        final String definition;
        final Map<String, String> rules;

        Kind(String definition, Map<String, String> rules) {
            this.definition = definition;
            this.rules = rules;
        }
    }

    final Tally tally;
    private final Kind kind;
    private final String sender;
    private final Random random;
    private final Sampler sampler;
    private int events;

    /** The voters and ids of different senders differ. */
    BallotSource(Tally tally, Kind kind, String sender, long seed) {
        this.tally = tally;
        this.kind = kind;
        this.sender = sender;
        random = new Random(seed);
        sampler = Sampler.closed(12, StageLaw.geometrics(0.4), seed);
    }

    Event next() {
        events++;
        Ballot ballot = sampler.nextBallot(1 + random.nextInt(8), item -> "item " + item);
        Instant inOrder = START.plusMillis(events);
        boolean again = events > 10 && random.nextInt(4) == 0;
        String label = sender + (again ? 1 + random.nextInt(events) : events);
        return switch (kind) {
            case PLAIN, SLIDING -> new Event(tally.poll, ballot, START.plusSeconds(random.nextInt(300)));
            case REVISED ->
                new Event(
                        tally.poll,
                        again && random.nextInt(5) == 0 ? Ballot.of() : ballot,
                        inOrder,
                        new Labels(null, label));
            case RETRIED -> new Event(tally.poll, ballot, inOrder, new Labels(label, null));
            // With no time of its own, it is dated by the clock of whoever stores it.
            case SUBSETS -> new Event(tally.poll, subset(), null, new Labels(sender + events, null));
        };
    }

    private Ballot subset() {
        List<String> shown = random.ints(0, 12)
                .distinct()
                .limit(3)
                .mapToObj(item -> "item " + item)
                .toList();
        return random.nextInt(5) == 0
                ? Ballot.ofGroups(List.of(shown.subList(0, 2), shown.subList(2, 3)), 1)
                : new Ballot(shown, 1);
    }
}
