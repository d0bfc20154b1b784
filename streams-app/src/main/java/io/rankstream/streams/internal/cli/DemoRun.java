package io.rankstream.streams.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.Reason;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.links.VoteLink;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.report.Text;
import io.rankstream.streams.internal.service.Service;
import io.rankstream.streams.internal.tasks.Activity;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;

/** Feeds a demo's service, and keeps the screen up to date. */
final class DemoRun {
    private static final Duration STEP = Duration.ofMillis(100);
    /** A file goes in over this many steps, so that the consensus can be seen to form. */
    private static final int FILE_STEPS = 40;

    private static final String VOTERS_POLL = "your-vote";

    private static final int LARGEST_STEP = 20_000;
    /** Longer than it takes a snapshot to be committed and read back. */
    private static final int QUIET_STEPS = 15;

    private final Terminal terminal;
    private final Service service;
    private final LiveView view;
    private final StopSignal stop;
    private final List<String> addresses = new ArrayList<>();
    private String status = "";
    private long eventsSent;

    DemoRun(Terminal terminal, Service service, LiveView view, StopSignal stop, List<String> network) {
        this.terminal = terminal;
        this.service = service;
        this.view = view;
        this.stop = stop;
        service.description().forEach(terminal.err()::println);
        addresses.addAll(service.description().subList(0, 2));
        network.forEach(this::announce);
    }

    void simulate(DemoFeed feed) {
        say("Simulated voters rank lunch, and now and then change their minds. Ctrl-C stops.");
        stepUntil(() -> service.notReady().isEmpty());
        offerVote();
        long start = System.nanoTime();
        do {
            send(feed.due(Duration.ofNanos(System.nanoTime() - start)));
        } while (step());
    }

    /**
     * Sends the files, waits for their last snapshot, and then waits for Ctrl-C if it is to {@code stay}. Where
     * one ballot {@code replaces} another, the service counts both as it goes, and only the snapshot says how many stand.
     *
     * @param unseen the polls to define first, with their omitted items unseen
     */
    void replay(Inputs inputs, Set<String> unseen, boolean stay, boolean replaces) {
        say("Sending " + Text.count(inputs.events(), "event") + "…");
        stepUntil(() -> service.notReady().isEmpty());
        if (!stop.isRaised()) {
            unseen.forEach(poll -> service.define(poll, Definition.parse("{\"omitted\": \"unseen\"}")));
        }
        long perStep = Math.min(LARGEST_STEP, inputs.events() / FILE_STEPS + 1);
        List<Event> pending = new ArrayList<>();
        inputs.replay(event -> {
            if (!stop.isRaised() && pending.add(event) && pending.size() >= perStep) {
                send(pending);
                pending.clear();
                step();
            }
        });
        send(pending);
        Activity activity = service.activity();
        int quiet = 0;
        while (quiet < QUIET_STEPS && step()) {
            boolean idle = activity.events() + activity.blanks() + activity.supersededEvents() + refused(activity)
                            >= eventsSent
                    && activity.pollsPending() == 0;
            quiet = idle ? quiet + 1 : 0;
        }
        if (!stop.isRaised()) {
            say("Done: " + Text.count((long) activity.ballots(), "ballot")
                    + (replaces ? " taken, of which some may have been replaced" : " counted")
                    + (refused(activity) == 0 ? "." : ", and " + Text.count(refused(activity), "dead letter") + ".")
                    + (stay ? " The dashboard stays up until Ctrl-C." : ""));
            if (stay) {
                offerVote();
            }
            stepUntil(() -> !stay);
        }
    }

    /** Opens a poll for real voters, under rules of its own whatever the demo's flags say. */
    private void offerVote() {
        if (stop.isRaised()) {
            return;
        }
        ObjectNode fields = Definition.tree("""
                {"title": "Where shall we have lunch?", "identity": "voter", "strict": true, "windowSize": "all",
                 "model": "igm", "omitted": "below", "blocs": 1, "centre": []}""".getBytes(UTF_8));
        DemoFeed.DISHES.forEach(fields.putArray("items")::add);
        service.define(VOTERS_POLL, Definition.of(fields));
        VoteLink link = VoteLink.issue(VOTERS_POLL, service.openLinks(VOTERS_POLL), OptionalInt.empty())
                .get(0);
        announce("Vote       " + link.url(service.publicUrl()));
        announce("Wall       " + link.wallUrl(service.url()));
    }

    private void announce(String line) {
        addresses.add(line);
        if (!terminal.interactive()) {
            terminal.out().flush();
            terminal.err().println(line);
        }
    }

    private void send(List<Event> events) {
        try {
            service.store(events).join();
            eventsSent += events.size();
        } catch (CompletionException e) {
            throw FailureException.because("cannot send the ballots", e);
        }
    }

    private void stepUntil(BooleanSupplier done) {
        boolean going = step();
        while (going && !done.getAsBoolean()) {
            going = step();
        }
    }

    /** Redraws and waits a moment. False once the user has asked to stop. */
    private boolean step() {
        service.throwIfFailed();
        List<String> footer = new ArrayList<>(addresses);
        footer.add(status);
        view.draw(footer);
        return !stop.await(STEP);
    }

    private void say(String line) {
        status = line;
        if (!terminal.interactive()) {
            terminal.out().flush();
            terminal.err().println(line);
        }
    }

    private static long refused(Activity activity) {
        return Arrays.stream(Reason.values()).mapToLong(activity::deadLetters).sum();
    }
}
