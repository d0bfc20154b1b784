package io.rankstream.streams.internal.ingest;

import io.rankstream.schemas.internal.SchemaId;
import io.rankstream.streams.internal.events.BadEventException;
import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.events.DecodedEvent;
import io.rankstream.streams.internal.events.EventDecoder;
import io.rankstream.streams.internal.events.Reason;
import io.rankstream.streams.internal.events.SchemaPendingException;
import io.rankstream.streams.internal.events.SourceRecord;
import io.rankstream.streams.internal.events.Timestamps;
import io.rankstream.streams.internal.tasks.Activity;
import io.rankstream.streams.internal.tasks.Step;
import io.rankstream.streams.internal.windows.Windows;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A ballot's whole way from one input partition to the shuffle: it is decoded, checked, and added to an open batch. A
 * hot poll so crosses the shuffle as a few records a commit. What must be sent on waits in an outbox.
 */
public final class PartitionReader {
    private static final Logger LOG = LoggerFactory.getLogger(PartitionReader.class);

    private final EventDecoder decoder;
    private final Windows windows;
    private final Activity activity;
    private final OpenBatches batches;
    private final List<Step> outbox = new ArrayList<>();

    public PartitionReader(int partition, EventDecoder decoder, Windows windows, Activity activity) {
        this.decoder = decoder;
        this.windows = windows;
        this.activity = activity;
        this.batches = new OpenBatches(partition);
    }

    /**
     * Adds the record's ballot to a batch, or refuses it. If the registry has yet to answer, returns the awaited
     * schema.
     */
    public @Nullable SchemaId read(SourceRecord source, long now) {
        DecodedEvent event;
        long time;
        try {
            byte[] command = Command.in(source.headers());
            if (command != null) {
                batches.add(Command.fromBytes(command), source.offset());
                closeIfFull();
                return null;
            }
            event = decoder.decode(source.headers(), source.value());
            Instant timestamp = event.timestamp();
            time = timestamp == null ? source.timestamp() : timestamp.toEpochMilli();
            Timestamps.refuseIfFuture(time, now);
        } catch (SchemaPendingException e) {
            return e.schema();
        } catch (InterruptException e) {
            throw e;
        } catch (RuntimeException e) {
            refuse(source, e);
            return null;
        }
        if (event.length() == 0 && event.labels().isEmpty()) {
            activity.blank();
            return null;
        }
        if (batches.isEmpty()) {
            activity.noteAge(now - source.timestamp());
        }
        if (batches.hasCommandFor(event.poll())) {
            closeBatches();
        }
        batches.add(event, windows.paneAt(time), time, source.timestamp(), source.offset());
        closeIfFull();
        return null;
    }

    /** The record's poll, or nothing if the record cannot be read now. {@link #read} will find any fault again. */
    Optional<String> pollOf(SourceRecord source) {
        try {
            byte[] command = Command.in(source.headers());
            return Optional.of(
                    command == null
                            ? decoder.decode(source.headers(), source.value()).poll()
                            : Command.fromBytes(command).poll());
        } catch (InterruptException e) {
            throw e;
        } catch (RuntimeException e) {
            return Optional.empty();
        }
    }

    /** Moves the open batches to the outbox. */
    public void closeBatches() {
        batches.drain(outbox::add);
    }

    boolean hasOutgoing() {
        return !outbox.isEmpty();
    }

    /** Empties the outbox. */
    public void send(Consumer<Step> taker) {
        outbox.forEach(taker);
        outbox.clear();
    }

    private void closeIfFull() {
        if (batches.isFull()) {
            closeBatches();
        }
    }

    private void refuse(SourceRecord source, RuntimeException cause) {
        if (cause instanceof BadEventException bad) {
            outbox.add(new Step.Refusal(source, bad.reason(), String.valueOf(bad.getMessage()), false));
            return;
        }
        // If the exception were thrown on, the task would fail at this record after every restart, and hold up all the
        // others.
        activity.faults().decodingFailed();
        LOG.error(
                "A bug in Rankstream kept partition {}, offset {} from being read; please report it",
                source.partition(),
                source.offset(),
                cause);
        outbox.add(new Step.Refusal(
                source, Reason.INTERNAL, "a bug in Rankstream kept it from being read: " + cause, false));
    }
}
