package io.rankstream.streams.internal.polls;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.settings.Counting;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.shuffle.Batch;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import io.rankstream.streams.internal.state.Life;
import io.rankstream.streams.internal.state.RuleRecords;
import io.rankstream.streams.internal.tasks.Step;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes a task's polls through their lives. A request or a deadline only has a command written to the input topic, and
 * the poll changes when that comes back, so that any later count of the topic changes it at the same place.
 *
 * <p>A closing has three commands. Every instance is first told of it, and {@code ANNOUNCE} coming back shows that this
 * is committed. Only then is {@code CLOSE} written, so an instance that has stored a ballot and then finds no closing
 * knows that the ballot counts. {@code FINISH} carries the final snapshot, which no later count can then change.
 */
final class Lifecycle implements CommandOrder.Taker {
    private static final Logger LOG = LoggerFactory.getLogger(Lifecycle.class);
    private static final int DEADLINES_PER_TURN = 500;

    private final Settings settings;
    private final PollStore polls;
    private final RuleRecords records;
    private final BallotMerge ballots;
    private final Consumer<Step> out;
    private final LongSupplier clock;
    private final Deadlines deadlines;

    Lifecycle(Settings settings, PollStore polls, BallotMerge ballots, Consumer<Step> out, LongSupplier clock) {
        this.settings = settings;
        this.polls = polls;
        this.records = polls.records();
        this.ballots = ballots;
        this.out = out;
        this.clock = clock;
        this.deadlines = new Deadlines(records, clock.getAsLong());
        polls.forEach(deadlines::schedule);
    }

    void request(Command command) {
        if (command.kind() == Command.Kind.DEFINE && wanted(command).isEmpty()) {
            return;
        }
        if (command.kind() == Command.Kind.LINK && records.hasLinkKey(command.poll())) {
            link(command, List.of());
            return;
        }
        if (command.kind() != Command.Kind.ANNOUNCE) {
            out.accept(new Step.Send(command));
            return;
        }
        if (polls.find(command.poll()).filter(poll -> poll.life().isClosed()).isEmpty()) {
            announce(command);
        }
        answer(command, RuleRecords.Outcome.DONE, "");
    }

    @Override
    public void take(Batch batch) {
        Poll poll = polls.findOrBegin(batch.poll());
        ballots.merge(poll, batch, clock.getAsLong());
        if (poll.life().exists() && !poll.life().isClosed()) {
            poll.life().hear(clock.getAsLong(), batch.lastSent(), batch.partition());
            put(poll);
        }
    }

    @Override
    public void take(Command command, List<Long> cut) {
        Optional<Poll> found = polls.find(command.poll());
        if (!cut.isEmpty()
                && found.filter(poll -> poll.life().highestPartition() >= command.partitions())
                        .isPresent()) {
            LOG.error(
                    "The poll '{}' has ballots from a partition that was added after one of its commands was written,"
                            + " and they were read before it. Its count may be wrong; see 'Reprocessing' in docs/operations.md",
                    command.poll());
        }
        switch (command.kind()) {
            case DEFINE -> wanted(command).ifPresent(rules -> define(command, rules, cut));
            case ANNOUNCE -> goOnClosing(command, found);
            case CLOSE ->
                found.filter(poll -> poll.life().phase() == Life.Phase.ANNOUNCED)
                        .ifPresent(poll -> close(poll, command, cut));
            case FINISH -> found.ifPresent(poll -> finish(poll, command));
            case DELETE -> {
                found.ifPresent(this::delete);
                records.removeClosing(command.poll());
                answer(command, RuleRecords.Outcome.DONE, "");
            }
            case EXPIRE ->
                found.filter(poll -> command.expires(
                                poll.life().lastSent(), poll.life().definition()))
                        .ifPresent(this::delete);
            case LINK -> link(command, cut);
            case UNLINK -> {
                records.removeLinkKey(command.poll());
                answer(command, RuleRecords.Outcome.DONE, "");
            }
            case PASS -> {}
        }
    }

    /** Begins a poll as closed, with the final snapshot that another application has for it. */
    void inheritResult(String name, RuleRecords.Closing closing, String finalSnapshot) {
        Poll poll = polls.findOrBegin(name);
        poll.life().takeBallots();
        Command command = new Command(Command.Kind.FINISH, name, closing.id(), 0, 0, Command.NEVER, finalSnapshot);
        close(poll, command, closing.cut());
        finish(poll, command);
    }

    boolean hasDeadlines() {
        return !deadlines.isEmpty();
    }

    boolean hasDue(long now) {
        return deadlines.hasDue(now);
    }

    /** Acts on a transaction's worth of the deadlines that have passed. */
    void meetDeadlines(long now) {
        for (int left = DEADLINES_PER_TURN; left > 0 && deadlines.hasDue(now); left--) {
            polls.find(deadlines.takeFirst()).ifPresent(poll -> {
                if (deadlines.closesAt(poll) <= now) {
                    announce(Command.of(Command.Kind.ANNOUNCE, poll.name(), deadlines.closesAt(poll), ""));
                }
                if (deadlines.expiresAt(poll) <= now) {
                    long ttl = deadlines.expiresAt(poll) - deadlines.heardAt(poll);
                    long quietSince = Math.max(poll.life().lastSent(), now - ttl);
                    out.accept(new Step.Send(Command.of(
                            Command.Kind.EXPIRE,
                            poll.name(),
                            quietSince,
                            Long.toString(poll.life().definition()))));
                    // The command is sent only once. A ballot or definition that makes it void also starts the wait
                    // again.
                    poll.life().hear(Command.NEVER, Long.MIN_VALUE, 0);
                    polls.put(poll);
                }
                deadlines.schedule(poll);
            });
        }
    }

    /**
     * The rules that a definition asks for. If they do not go with the settings, answers the request and returns
     * nothing.
     */
    private Optional<Rules> wanted(Command command) {
        try {
            return Optional.of(Rules.of(settings, Definition.parse(command.text())));
        } catch (UserException e) {
            if (command.partitions() > 0) {
                LOG.error(
                        "The poll '{}' was once given a definition that these settings do not allow, and is counted without it: {}",
                        command.poll(),
                        e.getMessage());
            }
            answer(command, RuleRecords.Outcome.INVALID, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    private void define(Command command, Rules wanted, List<Long> cut) {
        Poll poll = polls.findOrBegin(command.poll());
        boolean same = poll.life().definition() != Life.UNDEFINED
                && poll.rules().definition().json().equals(wanted.definition().json());
        Optional<String> conflict = poll.life().isClosed()
                ? Optional.of("the poll has closed, so its definition cannot change")
                : poll.rules().conflictWith(wanted).filter(cause -> poll.life().hasBallots());
        if (conflict.isPresent()) {
            answer(command, same ? RuleRecords.Outcome.DONE : RuleRecords.Outcome.CONFLICT, conflict.get());
            return;
        }
        List<Long> since = poll.life().definition() == Life.UNDEFINED
                ? cut
                : records.defined(poll.name()).since();
        Counting counting = poll.life().hasBallots() ? poll.life().counting() : wanted.counting();
        records.put(
                poll.name(),
                new RuleRecords.Defined(
                        command.id(),
                        counting,
                        command.time(),
                        since,
                        wanted.definition().json()));
        poll.state().define(command.id(), counting, wanted.settings().windows());
        poll.life().hear(clock.getAsLong(), command.time(), 0);
        polls.put(poll);
        // Opening the poll again puts it under its new rules, and marks it for the refit that they call for.
        put(polls.findOrBegin(poll.name()));
        answer(command, RuleRecords.Outcome.DONE, "");
    }

    /** The answer says where voters reach the service, which a command that knows only Kafka cannot tell. */
    private void link(Command command, List<Long> cut) {
        if (polls.find(command.poll())
                .filter(poll -> poll.life().definition() != Life.UNDEFINED)
                .isEmpty()) {
            answer(command, RuleRecords.Outcome.CONFLICT, "the poll has no definition");
            return;
        }
        if (!records.hasLinkKey(command.poll())) {
            records.put(command.poll(), new RuleRecords.LinkKey(cut, command.text()));
        }
        answer(
                command,
                RuleRecords.Outcome.DONE,
                settings.get(Setting.HTTP_PUBLIC_URL).orElse(""));
    }

    private void announce(Command command) {
        records.put(command.poll(), new RuleRecords.Closing(command.id(), List.of()));
        out.accept(new Step.Send(command));
    }

    /** Only the application that announced a closing goes on with it. Any other application only reads the commands. */
    private void goOnClosing(Command command, Optional<Poll> found) {
        if (found.filter(poll -> poll.life().isClosed()).isPresent()) {
            return;
        }
        boolean ours = records.closing(command.poll())
                .filter(closing -> closing.id() == command.id())
                .isPresent();
        // A closesAt may have been put off by a definition that was on its way.
        Optional<Poll> closing = found.filter(poll -> command.moment() == Command.NEVER
                || command.moment() == poll.rules().definition().closesAt());
        closing.ifPresent(poll -> {
            poll.life().enter(Life.Phase.ANNOUNCED, command.id());
            polls.put(poll);
        });
        if (ours && closing.isPresent()) {
            out.accept(new Step.Send(command.then(Command.Kind.CLOSE, "")));
        } else if (ours) {
            records.removeClosing(command.poll());
            found.ifPresent(deadlines::schedule);
        }
    }

    private void close(Poll poll, Command command, List<Long> cut) {
        poll.life().enter(Life.Phase.CLOSED, command.id());
        records.put(poll.name(), new RuleRecords.Closing(command.id(), cut));
        ballots.discardLedger(poll);
        put(poll);
    }

    private void finish(Poll poll, Command command) {
        Life life = poll.life();
        if (!life.isClosed() || life.phase() == Life.Phase.FINAL || life.closingId() != command.id()) {
            return;
        }
        Instant end;
        try {
            String text = SnapshotJson.read(command.text().getBytes(UTF_8)).getWindowEnd();
            end = Instant.ofEpochMilli(Instant.parse(Objects.toString(text)).toEpochMilli());
        } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
            LOG.error("Passing over a final snapshot of the poll '{}' that cannot be read", poll.name(), e);
            return;
        }
        records.putFinalSnapshot(poll.name(), command.text());
        life.finish(end);
        // No window may come after the final one, though this count may cut time in another way than the first did.
        forget(
                poll,
                poll.state().history().dropFrom(poll.state().windows().paneAt(end.toEpochMilli() - 1)).stream()
                        .map(poll.state().windows()::windowEnd)
                        .filter(published -> !published.equals(end)));
        put(poll);
    }

    private void delete(Poll poll) {
        forget(
                poll,
                poll.state().history().dropFrom(Long.MIN_VALUE).stream()
                        .map(poll.state().windows()::windowEnd));
        if (poll.life().phase() == Life.Phase.FINAL) {
            forget(poll, Stream.of(poll.life().finalEnd()));
        }
        ballots.delete(poll);
        polls.remove(poll.name());
        deadlines.remove(poll.name());
    }

    private void forget(Poll poll, Stream<Instant> windowEnds) {
        windowEnds.forEach(end -> out.accept(Step.Publish.tombstone(new SnapshotKey(poll.name(), end).toString())));
    }

    private void put(Poll poll) {
        polls.put(poll);
        deadlines.schedule(poll);
        if (poll.state().needsRefit()) {
            out.accept(new Step.Changed(poll.name(), poll.life().isClosed()));
        }
    }

    private void answer(Command command, RuleRecords.Outcome outcome, String message) {
        records.answer(command.poll(), new RuleRecords.Answer(command.id(), outcome, message));
    }
}
