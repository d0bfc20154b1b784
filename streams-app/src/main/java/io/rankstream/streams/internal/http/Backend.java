package io.rankstream.streams.internal.http;

import io.rankstream.estimator.Ballot;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.events.BadEventException;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.links.Signer;
import io.rankstream.streams.internal.links.Voting;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.tasks.Activity;
import java.util.List;
import java.util.Optional;

/**
 * The Kafka side, as the web server needs it. Every method may be called from any thread, from the moment the server
 * is bound, and those that say how it is doing must answer at once. The others may throw
 * {@link PollException}.
 */
public interface Backend {
    /** The ballots of one request, on their way into one poll. */
    interface Posting {
        /** Throws {@link BadEventException} for an event that Kafka could not take, or the topology would not count. */
        void check(Event event);

        /**
         * Returns once Kafka has all the events, with the number that came before the poll closed. If Kafka has not
         * confirmed them within about half a minute, this throws, and some of the events may be stored.
         */
        long store(List<Event> events);
    }

    /** Ballots, with equal ones put together. Retention may have deleted others, unless they are {@code complete}. */
    record Export(List<Ballot> ballots, boolean complete) {}

    /** Whether the methods on polls may be called. This can hold before the service is ready, since Kafka takes ballots during a restore. */
    boolean hasStarted();

    /** Begins a request's ballots, under the rules that the poll has now. */
    Posting post(String poll);

    Optional<Definition> definition(String poll);

    void define(String poll, Definition definition);

    /** Returns once the poll takes no more ballots. Its final snapshot follows. */
    void closePoll(String poll);

    /** Waits a few seconds, if need be, for this instance to be given the tombstones of its snapshots. */
    void delete(String poll);

    /** Lets a defined poll be voted in by link, and gives the signer of its links. */
    Signer openLinks(String poll);

    /** Answers at once from what this instance has read so far. The result is empty for a poll with no vote links. */
    Optional<Voting> knownVoting(String poll);

    /** Returns once this instance has read every change to the poll's rules that was made before the call. */
    void catchUp(String poll);

    /** The ballots that count in the window of a poll's newest snapshot. It reads the whole input topic. */
    Export export(ModelSnapshot newest);

    /** Why ballots cannot be taken and processed now, as a phrase that anyone who reaches the port may read. */
    Optional<String> notReady();

    Activity activity();

    /** Records not yet processed. */
    long lag();
}
