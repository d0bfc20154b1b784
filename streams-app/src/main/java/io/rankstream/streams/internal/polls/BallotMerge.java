package io.rankstream.streams.internal.polls;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.LimitExceededException;
import io.rankstream.streams.internal.events.BadEventException;
import io.rankstream.streams.internal.events.EventJson;
import io.rankstream.streams.internal.events.Reason;
import io.rankstream.streams.internal.events.SourceRecord;
import io.rankstream.streams.internal.ledger.Cast;
import io.rankstream.streams.internal.ledger.Ledger;
import io.rankstream.streams.internal.settings.Identity;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.shuffle.Arrival;
import io.rankstream.streams.internal.shuffle.Batch;
import io.rankstream.streams.internal.state.InversionCounts;
import io.rankstream.streams.internal.state.Panes;
import io.rankstream.streams.internal.state.PollState;
import io.rankstream.streams.internal.state.PrecedenceCounts;
import io.rankstream.streams.internal.state.StoreNames;
import io.rankstream.streams.internal.state.WindowLimiter;
import io.rankstream.streams.internal.tasks.Activity;
import io.rankstream.streams.internal.tasks.Step;
import io.rankstream.streams.internal.windows.Windows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/** Adds a batch to its poll's counts, as far as the poll's rules, its clock and the limits on a window allow. */
final class BallotMerge {
    private static final int MOST_SUGGESTIONS = 20;

    private final Panes panes;
    private final WindowLimiter limiter;
    private final Ledger ledger;
    private final Activity activity;
    private final Consumer<Step> out;
    private final long grace;
    private long startedAt = Long.MAX_VALUE;

    BallotMerge(ProcessingContext context, Settings settings, Ledger ledger, Activity activity, Consumer<Step> out) {
        PrecedenceCounts precedence = new PrecedenceCounts(context.getStateStore(StoreNames.PRECEDENCE_COUNTS));
        this.panes = new Panes(
                precedence,
                new InversionCounts(context.getStateStore(StoreNames.INVERSION_COUNTS)),
                settings.get(Setting.SNAPSHOT_HISTORY));
        this.limiter = new WindowLimiter(precedence);
        this.ledger = ledger;
        this.activity = activity;
        this.out = out;
        this.grace = settings.get(Setting.WINDOW_GRACE).toMillis();
    }

    void merge(Poll poll, Batch batch, long now) {
        if (poll.life().isClosed()) {
            batch.arrivals().forEach(arrival -> refuse(arrival, closed()));
            return;
        }
        Windows windows = poll.state().windows();
        startedAt = Math.min(startedAt, now);
        // Downtime does not count towards the grace, since the partitions that were behind then are behind still.
        if (now - startedAt >= grace) {
            poll.state().clock().closePanes(windows, now, grace);
        }
        if (windows.paneAt(batch.latest()) == windows.paneAt(batch.earliest())) {
            mergeInOnePane(poll, batch, now);
        } else {
            // An instance that ran with another window.advance made this batch, before it was refused.
            batch.arrivals().forEach(arrival -> mergeInOnePane(poll, Batch.of(List.of(arrival)), now));
        }
        panes.expire(poll.name(), poll.state());
        if (poll.rules().identity() != Identity.NONE) {
            // Looking at more entries than were added keeps expired entries from outnumbering the live ones.
            ledger.sweep(poll.state(), 2 * batch.events() + 8);
        }
    }

    /** Deletes the poll's counts and its ledger. */
    void delete(Poll poll) {
        panes.delete(poll.name());
        limiter.forget(poll.name());
        discardLedger(poll);
    }

    /** Discards the ledger of a poll that takes no more ballots, and so need not know who has voted. */
    void discardLedger(Poll poll) {
        if (poll.rules().identity() != Identity.NONE) {
            ledger.discard(poll.life().generation());
        }
    }

    private void mergeInOnePane(Poll poll, Batch batch, long now) {
        PollState state = poll.state();
        long pane = state.windows().paneAt(batch.latest());
        boolean late = pane < state.clock().firstOpenPane();
        WindowLimiter.Admission admission = late
                ? (items, placements) -> {
                    throw new BadEventException(
                            Reason.LATE,
                            "the poll's panes before "
                                    + state.windows().paneStart(state.clock().firstOpenPane())
                                    + " have closed; see window.grace");
                }
                : limiter.open(poll.name(), state, pane, batch.names(), batch.placements());
        if (!late && poll.rules().takesWhole(batch) && hasRoom(admission, batch)) {
            add(poll, batch, pane, now);
            return;
        }
        List<Arrival> added = new ArrayList<>();
        List<Cast> replaced = new ArrayList<>();
        int refused = 0;
        for (Arrival arrival : batch.arrivals()) {
            try {
                consider(poll, arrival, refused < MOST_SUGGESTIONS, admission, added, replaced);
            } catch (BadEventException | LimitExceededException e) {
                refused++;
                refuse(arrival, BadEventException.of(e));
            }
        }
        // Adding must come before subtracting, since a ballot may be replaced within its own batch.
        if (!added.isEmpty()) {
            add(poll, Batch.of(added), pane, now);
        }
        if (!replaced.isEmpty()) {
            subtract(poll, replaced, now);
        }
    }

    private void consider(
            Poll poll,
            Arrival arrival,
            boolean suggest,
            WindowLimiter.Admission admission,
            List<Arrival> added,
            List<Cast> replaced) {
        if (poll.rules().isClosedAt(arrival.sentAt())) {
            throw closed();
        }
        Ballot ballot = arrival.ballot();
        String label = poll.rules().check(ballot, arrival.labels(), suggest);
        Cast cast = new Cast(ballot, arrival.time(), arrival.offset(), arrival.partition());
        Cast held = label == null ? null : ledger.get(poll.state(), label);
        if (held != null && !cast.replaces(held, poll.rules().identity())) {
            activity.superseded();
            return;
        }
        if (ballot.isBlank()) {
            activity.blank();
        } else {
            admission.admit(ballot.items(), ballot.weight() * ballot.items().size());
            added.add(arrival);
        }
        if (label != null) {
            ledger.put(poll.state(), label, cast);
            poll.life().takeBallots();
        }
        if (held != null && !held.ballot().isBlank()) {
            replaced.add(held);
        }
    }

    private static boolean hasRoom(WindowLimiter.Admission admission, Batch batch) {
        try {
            admission.admit(batch.names(), batch.placements());
            return true;
        } catch (LimitExceededException e) {
            return false;
        }
    }

    private void add(Poll poll, Batch batch, long pane, long now) {
        PollState state = poll.state();
        byte[] counts = batch.counts(poll.rules().counting());
        panes.add(poll.name(), state, pane, counts, state.windows().paneAt(now));
        out.accept(new Step.Counted(poll.name(), state.revision(), pane, counts));
        state.life().takeBallots();
        activity.counted(batch.events(), batch.weight());
        if (!state.windows().isGrowing()) {
            // One client whose clock is fast must not close the panes that all the others are voting in.
            state.clock().observe(Math.min(batch.latest(), now), now, grace);
        }
    }

    private void subtract(Poll poll, List<Cast> casts, long now) {
        Windows windows = poll.state().windows();
        Map<Long, Counts> counts = new TreeMap<>();
        casts.forEach(cast -> counts.computeIfAbsent(
                        windows.paneAt(cast.time()),
                        pane -> new Counts(poll.rules().counting().kind()))
                .accept(cast.ballot()));
        Map<Long, byte[]> encoded = new TreeMap<>();
        counts.forEach((pane, sum) -> encoded.put(pane, sum.toBytes()));
        panes.subtract(poll.name(), poll.state(), encoded, windows.paneAt(now));
        limiter.forget(poll.name());
    }

    private static BadEventException closed() {
        return new BadEventException(Reason.CLOSED, "the poll has closed");
    }

    private void refuse(Arrival arrival, BadEventException cause) {
        byte[] json = EventJson.write(arrival.event()).getBytes(UTF_8);
        SourceRecord source = new SourceRecord(
                arrival.partition(), arrival.offset(), arrival.time(), null, new RecordHeaders(), json);
        out.accept(new Step.Refusal(source, cause.reason(), String.valueOf(cause.getMessage()), true));
    }
}
