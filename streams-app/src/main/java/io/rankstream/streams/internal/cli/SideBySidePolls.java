package io.rankstream.streams.internal.cli;

import io.rankstream.formats.internal.ballots.FileBallot;
import io.rankstream.streams.internal.faults.UserException;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;

/** The polls whose files hold side-by-side results, in which an item that a ballot leaves out was not shown. */
final class SideBySidePolls {
    private final Set<String> sideBySide = new LinkedHashSet<>();
    private final Set<String> others = new HashSet<>();

    /** Refuses a poll that has rankings too, since either way of counting would be wrong for some of its ballots. */
    void see(FileBallot ballot) {
        String poll = ballot.poll();
        if ((ballot.sideBySide() ? sideBySide : others).add(poll)
                && sideBySide.contains(poll)
                && others.contains(poll)) {
            throw new UserException("the poll '" + poll + "' has both side-by-side results and rankings;"
                    + " say how the items that a ballot leaves out count, with --omitted unseen or --omitted below");
        }
    }

    /** A view, which grows as the files are read. */
    Set<String> polls() {
        return Collections.unmodifiableSet(sideBySide);
    }
}
