package io.rankstream.streams.internal.ingest;

import io.rankstream.schemas.internal.SchemaId;
import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.events.SourceRecord;
import io.rankstream.streams.internal.state.AwaitingSchema;
import io.rankstream.streams.internal.tasks.Activity;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Sets aside the records whose schema the registry has not given yet, and has them read once it has. Ballots may
 * overtake each other, but not a command, so a command that finds records waiting waits too, and so does
 * each later record that may be of its poll.
 */
final class WaitingRecords {
    private static final int RETRIES_PER_TURN = 150;
    private static final int SCHEMAS_PER_RETRY = 64;
    private static final long BYTES_PER_RETRY = 1 << 20;

    private final AwaitingSchema awaiting;
    private final PartitionReader reader;
    private final Activity activity;

    /** The polls that have a waiting command, or null if the commands were stored before this task started. */
    private @Nullable Set<String> commanded;

    private int retries;
    private int reportedSchemas;

    WaitingRecords(AwaitingSchema awaiting, PartitionReader reader, Activity activity) {
        this.awaiting = awaiting;
        this.reader = reader;
        this.activity = activity;
    }

    void readOrSetAside(SourceRecord source, long now) {
        if (!isEmpty() && mustStayInOrder(source)) {
            awaiting.addInOrder(source);
            return;
        }
        SchemaId schema = reader.read(source, now);
        if (schema != null) {
            awaiting.add(schema, source);
        }
    }

    boolean isEmpty() {
        return awaiting.schemas() == 0;
    }

    void retry(long now) {
        if (++retries % RETRIES_PER_TURN == 0) {
            awaiting.rotate(SCHEMAS_PER_RETRY);
        }
        awaiting.offer(source -> reader.read(source, now) == null, SCHEMAS_PER_RETRY, BYTES_PER_RETRY);
        report(awaiting.schemas());
    }

    void close() {
        report(0);
    }

    private boolean mustStayInOrder(SourceRecord source) {
        if (!awaiting.hasRecordsInOrder()) {
            commanded = new HashSet<>();
        }
        Set<String> polls = commanded;
        if (Command.in(source.headers()) != null) {
            if (polls != null) {
                reader.pollOf(source).ifPresent(polls::add);
            }
            return true;
        }
        return awaiting.hasRecordsInOrder()
                && (polls == null || reader.pollOf(source).map(polls::contains).orElse(true));
    }

    private void report(int schemas) {
        activity.awaitingSchema((long) schemas - reportedSchemas);
        reportedSchemas = schemas;
    }
}
