package io.rankstream.streams.internal.ingest;

import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.events.DecodedEvent;
import io.rankstream.streams.internal.shuffle.BatchBuilder;
import io.rankstream.streams.internal.shuffle.Shuffle;
import io.rankstream.streams.internal.tasks.Step;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One input partition's ballots that are yet to cross the shuffle, as a batch for each poll and pane. Holding them in
 * memory is safe only because an {@link Ingest.Signal#COMMIT} comes before every commit.
 */
final class OpenBatches {
    /** The most encoded bytes that are held, so that a batch usually fits one record. */
    private static final int MOST_HELD = 800_000;
    /** Bounds the memory taken here, and the dead letters that one batch can make in one transaction. */
    private static final long MOST_BULK = 8 << 20;

    private final int partition;
    private final Map<Slot, BatchBuilder> batches = new LinkedHashMap<>();
    private final List<Step> commands = new ArrayList<>();
    private final Set<String> commanded = new HashSet<>();
    private @Nullable Slot lastSlot;
    private @Nullable BatchBuilder last;

    /**
     * The builder for the next new batch. After a drain it has the buffers of the last, which a hot poll would grow
     * again.
     */
    private BatchBuilder next = new BatchBuilder();

    private int held;
    private long bulk;

    /** Comparable, so that the map stays fast when senders choose names whose hash codes collide. */
    private record Slot(String poll, long pane) implements Comparable<Slot> {
        @Override
        public int compareTo(Slot other) {
            return pane == other.pane ? poll.compareTo(other.poll) : Long.compare(pane, other.pane);
        }
    }

    OpenBatches(int partition) {
        this.partition = partition;
    }

    void add(DecodedEvent event, long pane, long time, long sentAt, long offset) {
        BatchBuilder batch = batch(event.poll(), pane);
        held -= batch.size();
        bulk -= batch.bulk();
        batch.add(event, time, sentAt, offset);
        held += batch.size();
        bulk += batch.bulk();
    }

    /** Holds a command until after the open batches, so that a run of commands does not cut every batch short. */
    void add(Command command, long offset) {
        commanded.add(command.poll());
        for (byte[] piece : Shuffle.send(partition, offset, command)) {
            commands.add(new Step.Shuffled(command.poll(), piece));
            held += piece.length;
        }
    }

    /**
     * Whether a command for the poll is held. A later ballot must then go in the next batches, to stay behind the
     * command.
     */
    boolean hasCommandFor(String poll) {
        return !commanded.isEmpty() && commanded.contains(poll);
    }

    boolean isEmpty() {
        return last == null;
    }

    boolean isFull() {
        return held > MOST_HELD || bulk > MOST_BULK;
    }

    /** Empties the batches and then the commands, as records for the shuffle. */
    void drain(Consumer<Step> taker) {
        batches.forEach((slot, batch) -> Shuffle.send(partition, batch.toBytes())
                .forEach(piece -> taker.accept(new Step.Shuffled(slot.poll(), piece))));
        commands.forEach(taker);
        commands.clear();
        commanded.clear();
        batches.clear();
        if (last != null) {
            next = last.recycle();
        }
        last = null;
        held = 0;
        bulk = 0;
    }

    private BatchBuilder batch(String poll, long pane) {
        if (last == null
                || lastSlot == null
                || lastSlot.pane() != pane
                || !lastSlot.poll().equals(poll)) {
            lastSlot = new Slot(poll, pane);
            last = batches.computeIfAbsent(lastSlot, slot -> takeNext());
        }
        return last;
    }

    private BatchBuilder takeNext() {
        BatchBuilder taken = next;
        next = new BatchBuilder();
        return taken;
    }
}
