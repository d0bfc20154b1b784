package io.rankstream.streams.internal.topology;

import io.rankstream.streams.internal.time.Windows;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Combines one input partition's ballots into a {@link Batch} for each poll and pane, so that a hot poll crosses the
 * shuffle as a few records a commit. Holding them in memory is safe only because of {@link CommitSignal}.
 */
final class Combiner implements Processor<String, Step, String, byte[]> {
    /** Encoded bytes, which fit one record. The objects behind them take several times as much. */
    private static final int MOST_HELD = 800_000;

    private final Windows windows;
    private final Map<Slot, BatchBuilder> batches = new LinkedHashMap<>();
    private ProcessorContext<String, byte[]> context;
    private int held;

    private record Slot(String poll, long pane) {}

    Combiner(Windows windows) {
        this.windows = windows;
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        this.context = context;
        // After a failed transaction the same instance starts again, and is given those ballots again.
        batches.clear();
        held = 0;
    }

    @Override
    public void process(Record<String, Step> record) {
        if (record.value() instanceof Step.Arrival arrival) {
            BatchBuilder batch = batches.computeIfAbsent(
                    new Slot(arrival.poll(), windows.paneAt(arrival.time())), slot -> new BatchBuilder());
            held -= batch.size();
            batch.add(arrival);
            held += batch.size();
        }
        if (held > MOST_HELD || record.value() instanceof Step.Flush) {
            flush();
        }
    }

    private void flush() {
        batches.forEach((slot, batch) -> {
            for (byte[] piece : Shuffle.send(context.taskId().partition(), batch.toBytes())) {
                context.forward(new Record<>(slot.poll(), piece, context.currentSystemTimeMs()));
            }
        });
        batches.clear();
        held = 0;
    }
}
