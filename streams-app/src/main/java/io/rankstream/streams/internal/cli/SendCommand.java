package io.rankstream.streams.internal.cli;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.table.TimeOptions.Need;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.cluster.Topics;
import io.rankstream.streams.internal.desk.PollDesk;
import io.rankstream.streams.internal.desk.PollException;
import io.rankstream.streams.internal.events.BadEventException;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.Reason;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.polls.Rules;
import io.rankstream.streams.internal.report.Text;
import io.rankstream.streams.internal.service.EventProducer;
import io.rankstream.streams.internal.settings.Identity;
import io.rankstream.streams.internal.settings.Omitted;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "send",
        description = {
            "Sends a file's ballots to the running service.",
            "It reads everything first, so a bad row stops it before anything is sent."
        })
final class SendCommand extends KafkaCommand {
    /** Long enough to ride out a broker's restart. */
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @Mixin
    private InputOptions input;

    /** Not a setting here: it says what the events carry, while the settings say how an undefined poll counts. */
    @Mixin
    private IdentityFlag identity;

    @Mixin
    private OmittedFlag omitted;

    private final AtomicLong events = new AtomicLong();
    private final AtomicLong ballots = new AtomicLong();
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    /** Reads the files through, refusing what Kafka or the topology would. */
    static Inputs check(InputOptions input, Terminal terminal, Settings settings) {
        input.follow(settings);
        return input.check(terminal, Need.IF_PRESENT, SendCommand::check);
    }

    private static void check(Event event) {
        try {
            EventProducer.check(event);
        } catch (BadEventException e) {
            throw new BadRow(String.valueOf(e.getMessage()));
        }
    }

    @Override
    void run(Terminal terminal, Settings settings) {
        Identity carried = identity.or(settings.get(Setting.IDENTITY).id());
        input.carry(carried);
        input.omissions().give(omitted.given());
        try (Inputs inputs = check(input, terminal, settings);
                Cluster cluster = Cluster.connect(settings)) {
            new Topics(cluster).createRankings();
            boolean countsOnce = checkRules(inputs, cluster, carried, terminal);
            InputOptions.warnOfIgnoredVoters(inputs, terminal);
            if (carried != Identity.NONE && !countsOnce) {
                terminal.err()
                        .println("warning: not every poll is defined with the identity '" + carried.id()
                                + "'; the others count every ballot, unless the service has that setting");
            }
            try (EventProducer producer = new EventProducer(cluster, PATIENCE);
                    Progress progress = new Progress(terminal, "Sending", inputs.events())) {
                sendAll(inputs, producer, progress, secondSending(carried, countsOnce));
            }
            terminal.err()
                    .println("Sent " + Text.count(ballots.get(), "ballot") + " in " + Text.count(events.get(), "event")
                            + " to the topic " + settings.get(Setting.TOPIC_RANKINGS) + " at "
                            + Text.safe(cluster.address()) + ".");
        }
    }

    /** What a second sending would do to the events that Kafka has already. */
    static String secondSending(Identity carried, boolean countsOnce) {
        if (countsOnce) {
            return "sending the file again counts none of them twice";
        }
        return "sending the file again would count those twice"
                + (carried == Identity.NONE ? "" : " in any poll whose identity is not '" + carried.id() + "'");
    }

    /**
     * A ballot that its poll would refuse stops the command, as a bad row does, where the rules can be read. Returns
     * whether every poll is known to go by the label that the events carry.
     */
    private boolean checkRules(Inputs inputs, Cluster cluster, Identity carried, Terminal terminal) {
        if (new Topics(cluster).hasRules()) {
            try (PollDesk desk = new PollDesk(cluster)) {
                if (desk.hasAnyRules()) {
                    long now = System.currentTimeMillis();
                    followOmitted(inputs, terminal, poll -> {
                        try {
                            return desk.knownRulesIfOpen(poll, now).settings().omitted() == Omitted.UNSEEN;
                        } catch (PollException e) {
                            throw new UserException(e.getMessage() + "; nothing was sent", e);
                        }
                    });
                    Set<Identity> asked = EnumSet.noneOf(Identity.class);
                    inputs.replay(event -> {
                        try {
                            Rules rules = desk.knownRulesIfOpen(event.poll(), now);
                            checkRules(event, rules, carried);
                            asked.add(rules.identity());
                        } catch (BadEventException | PollException e) {
                            throw new UserException(e.getMessage() + "; nothing was sent", e);
                        }
                    });
                    return carried != Identity.NONE && !asked.contains(Identity.NONE);
                }
            }
        }
        followOmitted(inputs, terminal, poll -> false);
        return carried != Identity.NONE && carried == cluster.settings().get(Setting.IDENTITY);
    }

    /** Keeps the ties of polls whose omitted items are unseen, and warns of side-by-side results that go to any other. */
    private void followOmitted(Inputs inputs, Terminal terminal, Predicate<String> unseen) {
        if (input.omissions().keepTiesIn(unseen)) {
            terminal.err()
                    .println("Ties are kept in polls whose omitted items are unseen, so the files are read again.");
            try (ReadingDisplay display = new ReadingDisplay(terminal)) {
                inputs.check(SendCommand::check, display);
            }
        }
        Optional<String> undefined = input.omissions().impliedUnseen().stream()
                .filter(unseen.negate())
                .findFirst();
        if (undefined.isPresent()) {
            terminal.err()
                    .println(
                            "warning: the poll '" + Text.safe(undefined.get())
                                    + "' gets side-by-side results, but is not defined with --omitted unseen;"
                                    + " unless the service has that setting, each winner counts as above every other item. See poll define");
        }
    }

    /** Throws {@link BadEventException} for an event that these rules refuse. */
    static void checkRules(Event event, Rules rules, Identity carried) {
        if (rules.identity() != Identity.NONE && rules.identity() != carried) {
            String field = rules.identity().id();
            throw new BadEventException(
                    Reason.INVALID,
                    "the poll '" + event.poll() + "' asks for each event's " + field
                            + ", which is sent only with --identity " + field);
        }
        rules.check(event.ballot(), event.labels());
    }

    private void sendAll(Inputs inputs, EventProducer producer, Progress progress, String secondSending) {
        inputs.replay(event -> {
            if (failure.get() == null) {
                send(event, producer);
                progress.step();
            }
        });
        producer.flush();
        Exception fault = failure.get();
        if (fault != null) {
            throw FailureException.because(
                    "Kafka acknowledged only " + Text.number(events.get()) + " of "
                            + Text.count(inputs.events(), "event")
                            + ", and " + secondSending,
                    fault);
        }
    }

    private void send(Event event, EventProducer producer) {
        try {
            producer.send(event, System.currentTimeMillis(), (place, fault) -> {
                if (fault == null) {
                    events.incrementAndGet();
                    ballots.addAndGet(
                            event.ballot().isBlank() ? 0 : event.ballot().weight());
                }
                failure.compareAndSet(null, fault);
            });
        } catch (RuntimeException e) {
            failure.compareAndSet(null, e);
        }
    }
}
