package io.rankstream.streams.internal.ledger;

import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.settings.Identity;
import java.util.Comparator;

/** A ballot, with what puts it in order among those of its id or voter. A file's ballots are all in partition 0. */
public record Cast(Ballot ballot, long time, long offset, int partition) {
    private static final Comparator<Cast> ORDER =
            Comparator.comparingLong(Cast::time).thenComparingLong(Cast::offset).thenComparingInt(Cast::partition);

    /**
     * Whether this ballot counts in place of a held ballot with the same label. The order in which the two are read
     * does not matter.
     */
    public boolean replaces(Cast held, Identity identity) {
        int order = ORDER.compare(this, held);
        return identity == Identity.VOTER ? order > 0 : order < 0;
    }
}
