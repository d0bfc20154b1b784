package io.rankstream.streams.internal.desk;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.cluster.EndProbe;
import io.rankstream.streams.internal.cluster.TopicPlan;
import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.links.Signer;
import io.rankstream.streams.internal.links.Voting;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.polls.Rules;
import io.rankstream.streams.internal.shuffle.Shuffle;
import io.rankstream.streams.internal.state.RuleRecords;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/**
 * Asks the topology to define, close and delete polls, and says what a poll's rules are now, whichever instance has
 * changed them. A request goes straight to the shuffle, and is answered once its command has been carried out. Each
 * method throws {@link PollException}. Thread-safe.
 */
public final class PollDesk implements AutoCloseable {
    /** Long enough to ride out the loss of the instance that has the poll. */
    public static final Duration PATIENCE = Duration.ofSeconds(60);

    private static final Duration LOOK_UP_PATIENCE = Duration.ofSeconds(12);

    private final Cluster cluster;
    private final RuleBoard board;
    private final Rules undefined;
    private final Cache<RuleRecords.Defined, Rules> parsed =
            Caffeine.newBuilder().weakKeys().maximumSize(200).build();
    private @Nullable KafkaProducer<byte[], byte[]> producer;

    /** Hears from the thread that follows the rules. */
    public interface Listener {
        /** Reports a poll's new definition, or an empty one if the poll has been deleted. */
        default void defined(String poll, Optional<RuleRecords.Defined> definition) {}

        default void failed(FailureException fault) {}
    }

    /**
     * Opens a desk for a command. It takes a broker's word for where the rules end, and so needs no right to write to
     * them.
     */
    public PollDesk(Cluster cluster) {
        this(cluster, new Listener() {}, partition -> Optional.empty());
    }

    /**
     * Opens a desk for the service, which promises that ballots count and so must be sure that it has read the rules to
     * their end.
     */
    public PollDesk(Cluster cluster, Listener listener, EndProbe probe) {
        this(cluster, listener, probe::end);
    }

    private PollDesk(Cluster cluster, Listener listener, Function<TopicPartition, Optional<Long>> provenEnd) {
        this.cluster = cluster;
        this.undefined = Rules.of(cluster.settings(), Definition.NONE);
        this.board = new RuleBoard(cluster, listener, provenEnd);
        board.start();
    }

    public boolean isCaughtUp() {
        return board.isCaughtUp();
    }

    /** Each poll's definition. The map holds at least every change that was committed before the desk was opened. */
    public Map<String, RuleRecords.Defined> definitions() {
        require(board.await(board::isCaughtUp, deadline(PATIENCE)), "the polls' rules cannot be read");
        return board.definitions();
    }

    /** Returns once it has read every change to the poll that was committed before the call. */
    public void catchUp(String poll) {
        require(board.catchUp(poll, deadline(LOOK_UP_PATIENCE)), "Kafka does not say what the poll's rules are");
    }

    public Optional<Definition> definition(String poll) {
        catchUp(poll);
        return Optional.ofNullable(board.definitions().get(poll))
                .map(defined -> rules(defined).definition());
    }

    /** Returns the rules for ballots that are sent at {@code now}, or throws if the poll has closed. */
    public Rules rulesIfOpen(String poll, long now) {
        catchUp(poll);
        return knownRulesIfOpen(poll, now);
    }

    /** Whether any poll was defined or closed when the desk was opened. */
    public boolean hasAnyRules() {
        return !definitions().isEmpty() || board.hasClosings();
    }

    /** As {@link #rulesIfOpen}, by what has been read so far. */
    public Rules knownRulesIfOpen(String poll, long now) {
        Rules rules = rules(poll);
        if (isClosed(poll, rules, now)) {
            throw new PollException(PollException.Kind.CLOSED, "the poll '" + poll + "' has closed");
        }
        return rules;
    }

    /** How many of a poll's records, which Kafka has stored, came before any closing. */
    public long inTime(String poll, List<RecordMetadata> places) {
        catchUp(poll);
        Optional<RuleRecords.Closing> closing = awaitCut(poll, LOOK_UP_PATIENCE);
        Rules rules = rules(poll);
        return places.stream()
                .filter(place -> !rules.isClosedAt(place.timestamp()))
                .filter(place -> closing.map(RuleRecords.Closing::cut)
                        .map(cut -> place.partition() < cut.size() && place.offset() < cut.get(place.partition()))
                        .orElse(true))
                .count();
    }

    /** Throws {@link UserException} if a definition does not go with this process's settings. */
    public void check(Definition definition) {
        Rules.of(cluster.settings(), definition);
    }

    /** Returns once every later ballot is under the definition. */
    public void define(String poll, Definition definition) {
        ask(Command.of(Command.Kind.DEFINE, poll, Command.NEVER, definition.json()));
    }

    /** Returns once the poll takes no more ballots. Its final snapshot follows. */
    public void closePoll(String poll) {
        ask(Command.of(Command.Kind.ANNOUNCE, poll, Command.NEVER, ""));
        if (awaitCut(poll, PATIENCE).isEmpty()) {
            throw new PollException(
                    PollException.Kind.UNKNOWN, "the poll '" + poll + "' has no ballots and no definition");
        }
    }

    /**
     * Returns what a vote link needs to know of a poll, if the rules that have been read so far give the poll links.
     */
    public Optional<Voting> knownVoting(String poll) {
        Rules rules = rules(poll);
        return board.signer(poll)
                .map(signer -> new Voting(rules, signer, isClosed(poll, rules, System.currentTimeMillis())));
    }

    /**
     * Lets a defined poll be voted in by link, if it could not be already.
     *
     * @return the service's public URL, or "" if the topology runs without a web server
     */
    public String openLinks(String poll) {
        if (definition(poll).isEmpty()) {
            throw new PollException(
                    PollException.Kind.UNKNOWN,
                    "the poll '" + poll + "' has no definition, which vote links need for its items");
        }
        Voting.obstacle(knownRulesIfOpen(poll, System.currentTimeMillis())).ifPresent(cause -> {
            throw new PollException(PollException.Kind.CONFLICT, cause);
        });
        return ask(Command.of(Command.Kind.LINK, poll, Command.NEVER, Signer.randomText()));
    }

    /** Reads the ballots that count in the window of a poll's newest snapshot. */
    public Recount recount(ModelSnapshot newest) {
        return new Recount(
                cluster,
                newest.getPoll(),
                newest,
                Optional.ofNullable(definitions().get(newest.getPoll())));
    }

    /** Returns the signer of a poll's vote links, which must have been opened. */
    public Signer signer(String poll) {
        return board.signer(poll)
                .orElseThrow(() -> new PollException(PollException.Kind.UNKNOWN, "the poll has been deleted"));
    }

    public void delete(String poll) {
        catchUp(poll);
        // Links stop first, since a vote that came just behind the deletion would begin the poll again.
        if (board.signer(poll).isPresent()) {
            ask(Command.of(Command.Kind.UNLINK, poll, Command.NEVER, ""));
        }
        ask(Command.of(Command.Kind.DELETE, poll, Command.NEVER, ""));
    }

    @Override
    public synchronized void close() {
        board.close();
        if (producer != null) {
            producer.close(Duration.ZERO);
        }
    }

    private Rules rules(String poll) {
        RuleRecords.Defined defined = board.definitions().get(poll);
        return defined == null ? undefined : rules(defined);
    }

    private Rules rules(RuleRecords.Defined defined) {
        return parsed.get(defined, key -> Rules.kept(cluster.settings(), Definition.parse(key.json()), key.counting()));
    }

    private boolean isClosed(String poll, Rules rules, long now) {
        return board.closing(poll).isPresent() || rules.isClosedAt(now);
    }

    /** Waits out a closing that has only been announced. */
    private Optional<RuleRecords.Closing> awaitCut(String poll, Duration patience) {
        require(
                board.await(
                        () -> board.closing(poll)
                                .filter(closing -> closing.cut().isEmpty())
                                .isEmpty(),
                        deadline(patience)),
                "the poll is closing, and that has yet to be carried out");
        return board.closing(poll);
    }

    /**
     * Sends a request to the poll's task, waits until it has been carried out, and returns the message of the answer.
     */
    private String ask(Command command) {
        CompletableFuture<RuleRecords.Answer> answer = board.answerTo(command.id());
        try {
            Cluster.await(producer()
                    .send(new ProducerRecord<>(
                            TopicPlan.shuffleTopic(cluster.settings().passThrough()),
                            board.partitionOf(command.poll()),
                            command.poll().getBytes(UTF_8),
                            Shuffle.request(command))));
            require(
                    board.await(answer::isDone, deadline(PATIENCE)),
                    "the service has not answered; Kafka has the request, which will be carried out when the service reads it");
        } catch (RetriableException e) {
            throw new PollException(
                    PollException.Kind.NO_ANSWER, "Kafka did not confirm the request, though it may have stored it");
        } finally {
            board.forget(command.id());
        }
        return switch (answer.join().outcome()) {
            case DONE -> answer.join().message();
            case INVALID ->
                throw new PollException(
                        PollException.Kind.BAD_DEFINITION, answer.join().message());
            case CONFLICT ->
                throw new PollException(
                        PollException.Kind.CONFLICT, answer.join().message());
        };
    }

    private synchronized KafkaProducer<byte[], byte[]> producer() {
        if (producer == null) {
            producer = cluster.producer(LOOK_UP_PATIENCE);
        }
        return producer;
    }

    private static long deadline(Duration patience) {
        return System.nanoTime() + patience.toNanos();
    }

    private static void require(boolean answered, String otherwise) {
        if (!answered) {
            throw new PollException(PollException.Kind.NO_ANSWER, otherwise);
        }
    }
}
