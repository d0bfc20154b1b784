package io.rankstream.streams.internal.topology;

import io.rankstream.streams.internal.events.SourceRecord;
import io.rankstream.streams.internal.state.AwaitingSchema;
import io.rankstream.streams.internal.state.StoreNames;
import java.time.Duration;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Sets aside the records whose schema the registry has not given yet, and decodes them once it has. Every other step it
 * passes on as it is, so that what follows has one input.
 */
final class SchemaWaiter implements Processor<SourceKey, Step, String, Step> {
    private static final Duration RETRY_INTERVAL = Duration.ofMillis(100);
    private static final int RETRIES_PER_TURN = 150;
    private static final int SCHEMAS_PER_RETRY = 64;
    private static final long BYTES_PER_RETRY = 1 << 20;

    private final Supplier<Gatherer> gatherers;
    private final Activity activity;
    private ProcessorContext<String, Step> context;
    private Gatherer gatherer;
    private AwaitingSchema awaiting;
    private Ticker ticker;
    private int retries;
    private int reportedSchemas;

    SchemaWaiter(Supplier<Gatherer> gatherers, Activity activity) {
        this.gatherers = gatherers;
        this.activity = activity;
    }

    @Override
    public void init(ProcessorContext<String, Step> context) {
        this.context = context;
        gatherer = gatherers.get();
        awaiting = new AwaitingSchema(context.getStateStore(StoreNames.AWAITING_SCHEMA));
        ticker = new Ticker(context, RETRY_INTERVAL, this::retry);
        ticker.runIf(awaiting.schemas() > 0);
    }

    @Override
    public void process(Record<SourceKey, Step> record) {
        if (record.value() instanceof Step.Pending pending) {
            awaiting.add(pending.schema(), pending.source());
            ticker.runIf(true);
        } else {
            forward(record.value());
        }
    }

    @Override
    public void close() {
        ticker.runIf(false);
        reportAwaited(0);
    }

    private void retry(long now) {
        if (++retries % RETRIES_PER_TURN == 0) {
            awaiting.rotate(SCHEMAS_PER_RETRY);
        }
        awaiting.offer(source -> tryAgain(source, now), SCHEMAS_PER_RETRY, BYTES_PER_RETRY);
        // No input record lies behind these, so no commit signal will follow them.
        forward(new Step.Flush());
        ticker.runIf(awaiting.schemas() > 0);
        reportAwaited(awaiting.schemas());
    }

    private boolean tryAgain(SourceRecord source, long now) {
        Step step = gatherer.take(source, now);
        if (step instanceof Step.Pending) {
            return false;
        }
        if (step != null) {
            forward(step);
        }
        return true;
    }

    private void forward(Step step) {
        context.forward(new Record<>("", step, 0));
    }

    private void reportAwaited(int schemas) {
        activity.awaitingSchema((long) schemas - reportedSchemas);
        reportedSchemas = schemas;
    }
}
