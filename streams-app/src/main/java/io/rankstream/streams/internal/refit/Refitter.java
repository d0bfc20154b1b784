package io.rankstream.streams.internal.refit;

import io.rankstream.estimator.LimitExceededException;
import io.rankstream.streams.internal.cluster.CheckedTopics;
import io.rankstream.streams.internal.cluster.TaskGuard;
import io.rankstream.streams.internal.polls.Poll;
import io.rankstream.streams.internal.polls.PollStore;
import io.rankstream.streams.internal.registry.NamedSerde;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotCodec;
import io.rankstream.streams.internal.snapshots.SnapshotKey;
import io.rankstream.streams.internal.state.InversionCounts;
import io.rankstream.streams.internal.state.Life;
import io.rankstream.streams.internal.state.PollState;
import io.rankstream.streams.internal.state.PrecedenceCounts;
import io.rankstream.streams.internal.state.StoreNames;
import io.rankstream.streams.internal.tasks.Activity;
import io.rankstream.streams.internal.tasks.Step;
import io.rankstream.streams.internal.tasks.Ticker;
import io.rankstream.streams.internal.windows.Windows;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands changed polls to other threads to be fitted, and publishes what comes back. A window's mark is cleared in the
 * transaction that publishes its snapshot, so a fit that a fault cuts short is done again.
 */
@SuppressWarnings("NullAway.Init") // Its fields are set by open, which init calls.
public final class Refitter implements Processor<String, Step, String, Step> {
    private static final Logger LOG = LoggerFactory.getLogger(Refitter.class);
    private static final Duration TICK = Duration.ofMillis(25);
    private static final Duration SLOW_TICK = Duration.ofSeconds(1);
    private static final int MOST_RUNNING = 256;

    /**
     * Enough to keep the threads busy until the next tick. Copies that wait longer go stale, and outlive the young
     * heap.
     */
    private static final long MOST_QUEUED_BYTES = 2 << 20;

    private static final long OUTAGE_RETRY_MILLIS = 1_000;
    private static final long FAULT_RETRY_MILLIS = 60_000;

    private final Settings settings;

    private final int historyLength;

    private final SnapshotCodec.Writer writer;
    private final Executor threads;
    private final KeptSums kept;
    private final TaskGuard guard;
    private final Activity activity;
    private final Set<String> failing = new HashSet<>();
    private final List<Job> running = new ArrayList<>();
    private ProcessorContext<String, Step> context;
    private PollStore polls;
    private PrecedenceCounts precedence;
    private InversionCounts inversions;
    private RefitQueue queue;
    private Ticker ticker;

    /** Runs while polls wait for a window to begin, which may take an hour. */
    private Ticker slowTicker;

    private int reportedPending;
    /** The size of the counts in the refits that no thread has begun. */
    private AtomicLong queuedBytes;

    private record Job(Refit refit, FutureTask<Refit.Results> result) {}

    public Refitter(
            Settings settings,
            SnapshotCodec.Writer writer,
            Executor threads,
            KeptSums.SharedCache sumCache,
            TaskGuard guard,
            Activity activity) {
        this.guard = guard;
        this.settings = settings;

        this.historyLength = settings.get(Setting.SNAPSHOT_HISTORY);

        this.writer = writer;
        this.threads = threads;
        this.kept = new KeptSums(sumCache);
        this.activity = activity;
    }

    @Override
    public void init(ProcessorContext<String, Step> context) {
        this.context = context;
        guard.enter(context, this::open);
    }

    private void open(Optional<CheckedTopics> topics) {
        polls = new PollStore(context, settings, topics);
        precedence = new PrecedenceCounts(context.getStateStore(StoreNames.PRECEDENCE_COUNTS));
        inversions = new InversionCounts(context.getStateStore(StoreNames.INVERSION_COUNTS));
        queue = new RefitQueue(settings.get(Setting.REFIT_INTERVAL).toMillis());
        queuedBytes = new AtomicLong();
        polls.forEach(poll -> {
            if (poll.state().needsRefit()) {
                queue.changed(poll.name());
            }
        });
        ticker = new Ticker(context, activity, TICK, this::tick);
        slowTicker = new Ticker(context, activity, SLOW_TICK, this::tick);
        setTickers(queue.size() > 0, false);
    }

    @Override
    public void process(Record<String, Step> record) {
        if (record.value() instanceof Step.Changed changed) {
            if (changed.urgent()) {
                queue.hurry(changed.poll());
            } else {
                queue.changed(changed.poll());
            }
            reportPending(queue.size());
            setTickers(true, false);
        } else if (record.value() instanceof Step.Counted counted) {
            kept.add(counted);
        } else {
            context.forward(record);
        }
    }

    /** Cancels the running fits, since the counts that they read may be about to be rolled back. */
    @Override
    public void close() {
        running.forEach(job -> job.result().cancel(true));
        running.clear();
        kept.forgetAll();
        setTickers(false, false);
        reportPending(0);
        failing.forEach(activity.faults()::forget);
        failing.clear();
        guard.leave(context);
    }

    private void setTickers(boolean busy, boolean waiting) {
        ticker.runIf(busy);
        slowTicker.runIf(waiting && !busy);
    }

    private void tick(long now) {
        running.removeIf(job -> finishIfDone(job, now));
        queue.advance(now);
        while (running.size() < MOST_RUNNING && queuedBytes.get() < MOST_QUEUED_BYTES) {
            String poll = queue.take();
            if (poll == null) {
                break;
            }
            refit(poll, now);
        }
        reportPending(queue.size());
        if (queue.size() == 0) {
            // The round is over, and nobody can read its snapshots until they are committed.
            context.commit();
        }
        setTickers(queue.size() > 0, queue.hasPollsToWake());
    }

    private void refit(String name, long now) {
        Optional<Refit> refit = polls.find(name).map(poll -> {
            Windows windows = poll.state().windows();
            long paneNow = windows.paneAt(now);
            Long ahead = poll.state().history().changed().higher(paneNow);
            if (ahead != null) {
                queue.wakeAt(name, windows.paneStart(ahead).toEpochMilli());
            }
            return new Refit(poll, paneNow, polls.records(), precedence, inversions, kept);
        });
        refit.filter(Refit::hasWork).ifPresentOrElse(this::start, () -> done(name, false));
    }

    private void done(String poll, boolean windowsLeft) {
        queue.done(poll, windowsLeft);
        if (failing.remove(poll)) {
            activity.faults().forget(poll);
        }
    }

    private void start(Refit refit) {
        AtomicLong queued = queuedBytes;
        queued.addAndGet(refit.bytes());
        Job job = new Job(refit, new FutureTask<>(() -> {
            queued.addAndGet(-refit.bytes());
            long start = System.nanoTime();
            Refit.Results results = refit.run(writer);
            activity.refitted(Duration.ofNanos(System.nanoTime() - start));
            return results;
        }));
        running.add(job);
        threads.execute(job.result());
    }

    private boolean finishIfDone(Job job, long now) {
        if (!job.result().isDone()) {
            return false;
        }
        try {
            Refit.Results results = job.result().get();
            polls.find(job.refit().poll())
                    .filter(job.refit()::isOf)
                    .ifPresent(poll -> publish(poll, job.refit(), results));
            done(job.refit().poll(), job.refit().isPartial());
        } catch (ExecutionException e) {
            retryLater(job.refit().poll(), e, now);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
        return true;
    }

    private void publish(Poll poll, Refit refit, Refit.Results results) {
        PollState state = poll.state();
        Life life = poll.life();
        Windows windows = state.windows();
        // The final snapshot may have come during the fit, and no other snapshot may replace or follow it.
        Map<Long, Optional<SnapshotCodec.Encoded>> fitted = life.phase() == Life.Phase.FINAL
                ? results.windows().headMap(windows.paneAt(life.finalEnd().toEpochMilli() - 1))
                : results.windows();
        List<Long> gone = new ArrayList<>();
        fitted.forEach((window, snapshot) -> {
            if (snapshot.isPresent()) {
                state.published(window, refit.revision());
            } else if (state.history().emptied(window, refit.revision())) {
                gone.add(window);
            }
        });
        fitted.forEach(
                (window, snapshot) -> snapshot.ifPresent(encoded -> publish(poll, windows.windowEnd(window), encoded)));
        gone.addAll(state.history().trim(historyLength));
        gone.forEach(window ->
                forward(Step.Publish.tombstone(new SnapshotKey(poll.name(), windows.windowEnd(window)).toString())));
        results.finalSnapshot().ifPresent(encoded -> {
            publish(poll, life.finalEnd(), encoded);
            life.setFinalIsDue(false);
        });
        results.finish().filter(command -> life.phase() == Life.Phase.CLOSED).ifPresent(command -> {
            forward(new Step.Send(command));
            life.enter(Life.Phase.FITTED, command.id());
        });
        refit.saveInversions(state, precedence, inversions);
        polls.put(poll);
        if (!state.history().due(windows.paneAt(context.currentSystemTimeMs())).isEmpty()) {
            queue.changed(poll.name());
        }
    }

    private void publish(Poll poll, Instant windowEnd, SnapshotCodec.Encoded snapshot) {
        poll.state().history().incomplete().ifPresent(span -> span.addTo(snapshot.headers()));
        forward(new Step.Publish(
                new SnapshotKey(poll.name(), windowEnd).toString(), snapshot.value(), snapshot.headers()));
    }

    private void forward(Step step) {
        context.forward(new Record<>("", step, 0));
    }

    /** One poll's failure must not stop the others, and its counts are safe meanwhile. */
    private void retryLater(String poll, ExecutionException failure, long now) {
        activity.refitFailed();
        kept.forget(poll);
        boolean outage = NamedSerde.isOutage(failure);
        if (outage) {
            LOG.warn("Holding snapshots until their schema can be registered", failure);
        } else {
            LOG.error("Cannot publish the poll '{}', and will try again in a minute", poll, failure.getCause());
            // Senders can take a poll past a limit, and must not be able to make the instance unready.
            if (!(failure.getCause() instanceof LimitExceededException)) {
                failing.add(poll);
                activity.faults().unpublishable(poll);
            }
        }
        queue.failed(poll, now + (outage ? OUTAGE_RETRY_MILLIS : FAULT_RETRY_MILLIS));
    }

    private void reportPending(int polls) {
        activity.pollsPending((long) polls - reportedPending);
        reportedPending = polls;
    }
}
