package io.rankstream.streams.internal.desk;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Limit;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.cluster.TopicReader;
import io.rankstream.streams.internal.events.BadEventException;
import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.events.DeadLetter;
import io.rankstream.streams.internal.events.DecodedEvent;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.EventDecoder;
import io.rankstream.streams.internal.events.Reason;
import io.rankstream.streams.internal.events.SchemaPendingException;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.ledger.Cast;
import io.rankstream.streams.internal.ledger.MemoryLedger;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.polls.Rules;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.state.Life;
import io.rankstream.streams.internal.state.RuleRecords;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Utils;

/**
 * The ballots that count in one poll, found by reading the input topic as the topology does, with the poll's commands
 * in their places. Equal ballots are put together and sorted, so nothing is left of who cast them or when.
 */
public final class Recount {
    // Whether a record is refused for these depends on when it was read, so only its dead letter can tell.
    private static final Set<String> BEFORE_THE_SHUFFLE =
            Set.of(Reason.FUTURE.id(), Reason.UNKNOWN_SCHEMA.id(), Reason.INTERNAL.id());
    private static final Set<String> AFTER_THE_SHUFFLE = Set.of(Reason.LATE.id(), Reason.LIMIT.id());

    private static final int REGISTRY_ATTEMPTS = 150;

    private final Settings settings;
    private final String poll;
    private final ModelSnapshot newest;
    private final EventDecoder decoder;
    private final String applicationId;

    /** The reason of each such dead letter, by its partition and offset. */
    private final Map<String, String> refused = new HashMap<>();

    /** The total weight of each distinct ballot. The keys have a weight of 1. */
    private final Map<Ballot, Long> weights = new HashMap<>();

    private final long windowStart;
    private final long windowEnd;
    private Rules rules;
    private MemoryLedger ledger;
    private boolean hasBallots;
    private boolean announced;
    private boolean closed;
    private long lastSent;
    private long definition;
    private boolean truncated;

    private record Copy(Command command, long offset) {}

    /**
     * Reads the ballots.
     *
     * @param newest the poll's newest snapshot, whose window is the one that is wanted
     * @param defined its definition now, which stands in for one that retention has deleted
     */
    Recount(Cluster cluster, String poll, ModelSnapshot newest, Optional<RuleRecords.Defined> defined) {
        this.settings = cluster.settings();
        this.applicationId = cluster.applicationId();
        this.poll = poll;
        this.newest = newest;
        this.decoder = EventDecoder.factory(settings).get();
        Optional<ModelSnapshot> sliding = Optional.of(newest).filter(snapshot -> snapshot.getWindowStart() != null);
        windowStart = sliding.map(
                        snapshot -> Instant.parse(snapshot.getWindowStart()).toEpochMilli())
                .orElse(Long.MIN_VALUE);
        windowEnd = sliding.map(
                        snapshot -> Instant.parse(snapshot.getWindowEnd()).toEpochMilli())
                .orElse(Long.MAX_VALUE);
        begin();
        try (TopicReader input = new TopicReader(cluster, settings.get(Setting.TOPIC_RANKINGS));
                TopicReader letters = new TopicReader(cluster, settings.get(Setting.TOPIC_DEAD_LETTERS))) {
            letters.readToEnd(this::noteRefusal);
            truncated = input.isTruncated();
            if (truncated && defined.isPresent()) {
                rules = Rules.kept(
                        settings,
                        Definition.parse(defined.get().json()),
                        defined.get().counting());
                ledger = new MemoryLedger(rules.identity());
            }
            read(input);
        }
        ledger.counting().forEach(this::count);
    }

    public Rules rules() {
        return rules;
    }

    /** Whether retention has deleted some of the input, which may have held ballots of this poll. */
    public boolean mayLackBallots() {
        return truncated;
    }

    /**
     * Returns the ballots that count. Throws {@link FailureException} if the poll is closed and its final snapshot has
     * other ballots.
     */
    public List<Ballot> ballots() {
        List<Ballot> ballots = new ArrayList<>();
        weights.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(
                        Comparator.comparing((Ballot ballot) -> ballot.items().toArray(String[]::new), Arrays::compare)
                                .thenComparing(ballot -> ballot.tiers().toString())))
                .forEach(entry -> {
                    for (long left = entry.getValue(); left > 0; left -= Limit.WEIGHT.max()) {
                        ballots.add(Ballot.ofGroups(entry.getKey().groups(), Math.min(left, Limit.WEIGHT.max())));
                    }
                });
        if (newest.getFinal$()) {
            compare(ballots, newest);
        }
        return ballots;
    }

    private void compare(List<Ballot> ballots, ModelSnapshot result) {
        Counts counts = new Counts(rules.counting().kind());
        ballots.forEach(counts::accept);
        List<List<Long>> headToHead = Stream.of(counts.headToHead(
                        result.getCentre().subList(0, result.getHeadToHead().size())))
                .map(row -> Arrays.stream(row).boxed().toList())
                .toList();
        if (counts.ballots() != result.getBallots() || !headToHead.equals(result.getHeadToHead())) {
            throw new FailureException("the input topic gives " + counts.ballots() + " ballots, which are not the "
                    + result.getBallots() + " of the final snapshot; "
                    + (truncated
                            ? "its retention has deleted records"
                            : "give this command the settings that the service had"));
        }
    }

    /** Finds the commands first, and then reads the stretches between them, in the order that the topology takes them. */
    private void read(TopicReader input) {
        List<Deque<Copy>> copies = Stream.<Deque<Copy>>generate(ArrayDeque::new)
                .limit(input.partitions())
                .toList();
        for (int partition = 0; partition < copies.size(); partition++) {
            input.read(
                    partition,
                    0,
                    Long.MAX_VALUE,
                    record -> command(record)
                            .ifPresent(
                                    command -> copies.get(record.partition()).add(new Copy(command, record.offset()))));
        }
        long[] from = new long[copies.size()];
        for (Optional<Command> next = earliest(copies); ; next = earliest(copies)) {
            for (int partition = 0;
                    partition < next.map(Command::partitions).orElse(from.length) && partition < from.length;
                    partition++) {
                long to = copies.get(partition).isEmpty()
                        ? Long.MAX_VALUE
                        : copies.get(partition).getFirst().offset();
                if (from[partition] < to) {
                    input.read(partition, from[partition], to, this::take);
                    from[partition] = to;
                }
            }
            if (next.isEmpty()) {
                return;
            }
            Command.Mark mark = next.get().mark();
            copies.forEach(queue -> queue.removeIf(copy -> copy.command().mark().equals(mark)));
            carryOut(next.get());
        }
    }

    private static Optional<Command> earliest(List<Deque<Copy>> copies) {
        return copies.stream()
                .filter(queue -> !queue.isEmpty())
                .map(queue -> queue.getFirst().command())
                .min(Comparator.comparing(Command::mark));
    }

    private Optional<Command> command(ConsumerRecord<byte[], byte[]> record) {
        try {
            return Optional.ofNullable(Command.in(record.headers()))
                    .map(Command::fromBytes)
                    .filter(command -> command.poll().equals(poll) && command.partitions() > 0);
        } catch (BadEventException e) {
            return Optional.empty();
        }
    }

    private void carryOut(Command command) {
        switch (command.kind()) {
            case DEFINE -> define(command);
            case ANNOUNCE -> announced = true;
            case CLOSE -> closed |= announced;
            case DELETE -> begin();
            case EXPIRE -> {
                if (command.expires(lastSent, definition)) {
                    begin();
                }
            }
            case FINISH, LINK, UNLINK, PASS -> {}
        }
    }

    private void define(Command command) {
        Rules wanted;
        try {
            wanted = Rules.of(settings, Definition.parse(command.text()));
        } catch (UserException e) {
            throw new UserException(
                    "the poll's definition does not go with these settings, so give this command those of the service: "
                            + e.getMessage(),
                    e);
        }
        if (!closed && (!hasBallots || rules.conflictWith(wanted).isEmpty())) {
            ledger = hasBallots ? ledger : new MemoryLedger(wanted.identity());
            rules = hasBallots ? Rules.kept(settings, wanted.definition(), rules.counting()) : wanted;
            definition = command.id();
            lastSent = Math.max(lastSent, command.time());
        }
    }

    private void begin() {
        rules = Rules.of(settings, Definition.NONE);
        ledger = new MemoryLedger(rules.identity());
        weights.clear();
        definition = Life.UNDEFINED;
        hasBallots = false;
        announced = false;
        closed = false;
        lastSent = Long.MIN_VALUE;
    }

    private void take(ConsumerRecord<byte[], byte[]> record) {
        String reason = refused.getOrDefault(record.partition() + " " + record.offset(), "");
        if (closed || Command.in(record.headers()) != null || BEFORE_THE_SHUFFLE.contains(reason)) {
            return;
        }
        try {
            DecodedEvent decoded = decode(record);
            if (!decoded.poll().equals(poll)) {
                return;
            }
            Event event = decoded.toEvent();
            lastSent = event.ballot().isBlank() && event.labels().isEmpty()
                    ? lastSent
                    : Math.max(lastSent, record.timestamp());
            if (rules.isClosedAt(record.timestamp()) || AFTER_THE_SHUFFLE.contains(reason)) {
                return;
            }
            String label = rules.check(event.ballot(), event.labels(), false);
            Instant time = event.timestamp();
            Cast cast = new Cast(
                    event.ballot(),
                    time == null ? record.timestamp() : time.toEpochMilli(),
                    record.offset(),
                    record.partition());
            hasBallots |= label != null || !event.ballot().isBlank();
            if (label != null) {
                ledger.offer(label, cast);
            } else if (!event.ballot().isBlank()) {
                count(cast);
            }
        } catch (BadEventException e) {
            // The topology has made a dead letter of it.
        }
    }

    private DecodedEvent decode(ConsumerRecord<byte[], byte[]> record) {
        for (int attempt = 0; attempt < REGISTRY_ATTEMPTS; attempt++) {
            try {
                return decoder.decode(record.headers(), record.value());
            } catch (SchemaPendingException e) {
                Utils.sleep(200);
            }
        }
        throw new FailureException("the schema registry does not answer, so the ballots cannot be read");
    }

    private void count(Cast cast) {
        if (cast.time() >= windowStart && cast.time() < windowEnd) {
            weights.merge(
                    Ballot.ofGroups(cast.ballot().groups(), 1), cast.ballot().weight(), Long::sum);
        }
    }

    private void noteRefusal(ConsumerRecord<byte[], byte[]> letter) {
        UnaryOperator<String> header = name -> DeadLetter.header(letter.headers(), name);
        String reason = header.apply(DeadLetter.REASON);
        // Another count of the same input may have found late what this one did not.
        if ((BEFORE_THE_SHUFFLE.contains(reason) || AFTER_THE_SHUFFLE.contains(reason))
                && header.apply(DeadLetter.TOPIC).equals(settings.get(Setting.TOPIC_RANKINGS))
                && List.of("", applicationId).contains(header.apply(DeadLetter.APPLICATION))) {
            refused.put(header.apply(DeadLetter.PARTITION) + " " + header.apply(DeadLetter.OFFSET), reason);
        }
    }
}
