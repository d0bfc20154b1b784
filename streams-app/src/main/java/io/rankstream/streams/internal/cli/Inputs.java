package io.rankstream.streams.internal.cli;

import io.rankstream.formats.internal.BallotFiles;
import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.FileBallot;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.DiskFault;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.Labels;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.settings.Identity;
import java.util.function.Consumer;

/** A user's files, as events. */
final class Inputs implements AutoCloseable {
    private final BallotFiles files;
    private final Identity identity;
    private final Consumer<FileBallot> observer;

    /** {@code observer} sees each ballot before it becomes an event. */
    Inputs(BallotFiles files, Identity identity, Consumer<FileBallot> observer) {
        this.observer = observer;
        this.files = files;
        this.identity = identity;
    }

    /** Reads everything, once. */
    void read(Consumer<Event> consumer, BallotFiles.Listener listener) {
        explained(() -> files.read(ballot -> consumer.accept(event(ballot)), listener));
    }

    /** Reads everything in such a way that it can be checked again or {@linkplain #replay replayed}. */
    void check(Consumer<Event> consumer, BallotFiles.Listener listener) {
        explained(() -> files.check(ballot -> consumer.accept(event(ballot)), listener));
    }

    /** Gives again the events that {@link #check} read. */
    void replay(Consumer<Event> consumer) {
        explained(() -> files.replay(ballot -> consumer.accept(event(ballot))));
    }

    /** How many events were read. */
    long events() {
        return files.events();
    }

    /** Whether some ballot had a voter, and no identity was asked for. */
    boolean ignoredVoters() {
        return files.ignoredVoters();
    }

    @Override
    public void close() {
        explained(files::close);
    }

    private Event event(FileBallot ballot) {
        observer.accept(ballot);
        try {
            Labels labels = switch (identity) {
                case NONE -> Labels.NONE;
                case ID -> new Labels(ballot.label(), null);
                case VOTER -> new Labels(null, ballot.label());
            };
            labels.required(identity);
            return new Event(ballot.poll(), ballot.ballot(), ballot.timestamp(), labels);
        } catch (IllegalArgumentException e) {
            throw new BadRow(String.valueOf(e.getMessage()));
        }
    }

    /** Runs work of the formats module, and turns its faults into those that the command line shows. */
    static void explained(Runnable work) {
        try {
            work.run();
        } catch (BadFile e) {
            throw new UserException(String.valueOf(e.getMessage()), e);
        } catch (DiskFault e) {
            throw FailureException.because(String.valueOf(e.getMessage()), e);
        }
    }
}
