package io.rankstream.streams.internal.polls;

import io.rankstream.streams.internal.cluster.CheckedTopics;
import io.rankstream.streams.internal.cluster.TaskGuard;
import io.rankstream.streams.internal.cluster.TopicPlan;
import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.ledger.Ledger;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.shuffle.Delivery;
import io.rankstream.streams.internal.shuffle.Shuffle;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import io.rankstream.streams.internal.state.StoreNames;
import io.rankstream.streams.internal.tasks.Activity;
import io.rankstream.streams.internal.tasks.ReadPosition;
import io.rankstream.streams.internal.tasks.Step;
import io.rankstream.streams.internal.tasks.Ticker;
import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * The processor after the shuffle. It puts each poll's batches and commands in order, and gives them to {@link
 * Lifecycle}.
 */
@SuppressWarnings("NullAway.Init") // Its fields are set by open, which init calls.
public final class Merger implements Processor<String, byte[], String, Step> {
    private static final Duration TICK = Duration.ofMillis(25);
    private static final Duration SLOW_TICK = Duration.ofMillis(500);
    private static final Duration DEADLINE_CHECK = Duration.ofSeconds(10);
    private static final int ENTRIES_PER_TICK = 5_000;

    private final Settings settings;
    private final TaskGuard guard;
    private final Activity activity;
    private ProcessorContext<String, Step> context;
    private ReadPosition position;
    private Shuffle shuffle;
    private Ledger ledger;
    private Lifecycle lifecycle;
    private CommandOrder order;

    /** Runs while work is left over. */
    private Ticker ticker;

    /** Runs while a command lacks copies, or a deadline is near. */
    private Ticker slowTicker;

    /** Notices a deadline drawing near. It is no {@link Ticker}, which would keep the stream thread awake for days. */
    private @Nullable Cancellable deadlineCheck;

    public Merger(Settings settings, TaskGuard guard, Activity activity) {
        this.settings = settings;
        this.guard = guard;
        this.activity = activity;
    }

    @Override
    public void init(ProcessorContext<String, Step> context) {
        this.context = context;
        guard.enter(context, this::open);
    }

    @Override
    public void process(Record<String, byte[]> record) {
        long offset = context.recordMetadata().orElseThrow().offset();
        if (!position.advance(offset)) {
            return;
        }
        // This store is cached, so only the last position of a transaction is written.
        position.save();
        Delivery delivery = shuffle.receive(record.key(), record.value());
        if (delivery == null) {
            return;
        }
        if (delivery.kind() == Delivery.Kind.REQUEST) {
            lifecycle.request(delivery.command());
        } else {
            order.offer(delivery, offset, context.currentSystemTimeMs());
        }
        setTickers();
    }

    @Override
    public void close() {
        ticker.runIf(false);
        slowTicker.runIf(false);
        checkDeadlinesIf(false);
        position.close();
        guard.leave(context);
    }

    private void open(Optional<CheckedTopics> topics) {
        PollStore polls = new PollStore(context, settings, topics);
        String topic = TopicPlan.shuffleTopic(context.appConfigs());
        position = new ReadPosition(context, StoreNames.SHUFFLE_POSITION, topic, topics, activity);
        if (topics.isPresent() && !position.wasKnown() && !polls.isEmpty()) {
            throw new FailureException("the application has counts but no longer its offset in the topic '" + topic
                    + "', so ballots would count twice; " + FailureException.RECOUNT);
        }
        shuffle = new Shuffle(context.getStateStore(StoreNames.BATCH_PIECES));
        ledger = new Ledger(context.getStateStore(StoreNames.LEDGER));
        BallotMerge ballots = new BallotMerge(context, settings, ledger, activity, this::forward);
        if (!position.wasKnown()) {
            topics.ifPresent(checked -> inherit(checked, polls, ballots));
        }
        lifecycle = new Lifecycle(settings, polls, ballots, this::forward, context::currentSystemTimeMs);
        order = new CommandOrder(
                context.getStateStore(StoreNames.HELD_MESSAGES),
                topics.map(CheckedTopics::inputPartitions).orElse(Integer.MAX_VALUE),
                lifecycle,
                context.currentSystemTimeMs());
        ticker = new Ticker(context, activity, TICK, this::tick);
        slowTicker = new Ticker(context, activity, SLOW_TICK, this::slowTick);
        setTickers();
    }

    /** Forwards nothing, which Streams forbids during init. The next processor looks at every poll as it starts. */
    private void inherit(CheckedTopics topics, PollStore polls, BallotMerge ballots) {
        topics.predecessor()
                .ifPresent(predecessor -> Inheritance.take(
                        predecessor,
                        poll -> SnapshotKey.partitionOf(poll, topics.inputPartitions())
                                == context.taskId().partition(),
                        new Lifecycle(settings, polls, ballots, step -> {}, context::currentSystemTimeMs)));
    }

    private void slowTick(long now) {
        order.forEachOverdue(
                now, poll -> forward(new Step.Send(Command.of(Command.Kind.PASS, poll, Command.NEVER, ""))));
        tick(now);
    }

    private void tick(long now) {
        order.goOn(now);
        lifecycle.meetDeadlines(now);
        ledger.removeDiscarded(ENTRIES_PER_TICK);
        setTickers();
    }

    private void setTickers() {
        long now = context.currentSystemTimeMs();
        ticker.runIf(order.hasUnfinished() || ledger.hasDiscarded() || lifecycle.hasDue(now));
        slowTicker.runIf(order.isWaiting() || lifecycle.hasDue(now + 2 * DEADLINE_CHECK.toMillis()));
        checkDeadlinesIf(lifecycle.hasDeadlines());
    }

    private void checkDeadlinesIf(boolean wanted) {
        if (wanted && deadlineCheck == null) {
            deadlineCheck = context.schedule(DEADLINE_CHECK, PunctuationType.WALL_CLOCK_TIME, this::tick);
        } else if (!wanted && deadlineCheck != null) {
            deadlineCheck.cancel();
            deadlineCheck = null;
        }
    }

    private void forward(Step step) {
        context.forward(new Record<>("", step, 0));
    }
}
