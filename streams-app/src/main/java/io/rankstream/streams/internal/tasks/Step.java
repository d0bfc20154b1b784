package io.rankstream.streams.internal.tasks;

import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.events.Reason;
import io.rankstream.streams.internal.events.SourceRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** What one processor hands to the next within a task. A processor passes over the kinds that are not for it. */
public sealed interface Step {
    /** A record for the shuffle, which takes it to the task that has its poll. */
    @SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
    record Shuffled(String poll, byte[] bytes) implements Step {}

    /** A poll has windows to refit. If someone is waiting for the result, it is urgent. */
    record Changed(String poll, boolean urgent) implements Step {}

    /** Encoded counts that were added to a pane, which took the poll to this revision. */
    @SuppressWarnings("ArrayRecordComponent")
    record Counted(String poll, long revision, long pane, byte[] counts) implements Step {}

    /** A record for the snapshot topic. With no value, it deletes its key. */
    @SuppressWarnings("ArrayRecordComponent")
    record Publish(String key, byte @Nullable [] value, Headers headers) implements Step {
        public static Publish tombstone(String key) {
            return new Publish(key, null, new RecordHeaders());
        }
    }

    /** A command for the input topic. */
    record Send(Command command) implements Step {}

    /**
     * A record that is not counted.
     *
     * @param rewritten whether the value is the event written again as JSON, its own bytes being gone by then
     */
    record Refusal(SourceRecord source, Reason reason, String message, boolean rewritten) implements Step {}
}
