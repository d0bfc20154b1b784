package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Marks;

/** A layout's check of its own reading. It sees every row, and throws a {@link Doubt} at what the layout cannot explain. */
interface Audit {
    /** For a layout whose rows each prove themselves. */
    Audit NONE = sink -> {};

    /** Sees a row, and the marks that were read from it if it is a whole ballot. */
    default void see(Row row, Marks marks) {}

    /** Objects to strong signs of a misreading, and warns of slight ones. */
    void finish(BallotSink sink);
}
