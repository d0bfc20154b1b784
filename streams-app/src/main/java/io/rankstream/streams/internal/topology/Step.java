package io.rankstream.streams.internal.topology;

import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.events.Reason;
import io.rankstream.streams.internal.events.SourceRecord;

/** What one processor hands to the next within a task. A processor passes over the kinds that are not for it. */
sealed interface Step {
    /** A good ballot that is not blank, with its time and its place on the input topic. */
    record Arrival(String poll, Ballot ballot, long time, int partition, long offset) implements Step {}

    /** Offsets are about to be committed, so nothing may stay in memory. */
    record Flush() implements Step {}

    /** A poll has windows to refit. */
    record Changed(String poll) implements Step {}

    /**
     * A record that is not counted.
     *
     * @param rewritten whether the value is the event written again as JSON, its own bytes being gone by then
     */
    record Refusal(SourceRecord source, Reason reason, String message, boolean rewritten) implements Step {}
}
