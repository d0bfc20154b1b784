package io.rankstream.streams.internal.topology;

import io.rankstream.streams.internal.events.BadEventException;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.EventDecoder;
import io.rankstream.streams.internal.events.Reason;
import io.rankstream.streams.internal.events.SchemaPendingException;
import io.rankstream.streams.internal.events.SourceRecord;
import io.rankstream.streams.internal.events.Timestamps;
import io.rankstream.streams.internal.state.AwaitingSchema;
import io.rankstream.streams.internal.state.StoreNames;
import java.time.Duration;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Turns each input record into an arrival or a refusal, or sets it aside until the registry answers. */
final class Decoder implements Processor<SourceKey, byte[], String, Step> {
    private static final Duration RETRY_INTERVAL = Duration.ofMillis(100);
    private static final Duration TURN = Duration.ofSeconds(15);
    private static final int SCHEMAS_PER_RETRY = 64;
    private static final long BYTES_PER_RETRY = 1 << 20;

    private final Supplier<EventDecoder> decoders;
    private final Activity activity;
    private EventDecoder decoder;
    private ProcessorContext<String, Step> context;
    private AwaitingSchema awaiting;
    private int reportedSchemas;

    Decoder(Supplier<EventDecoder> decoders, Activity activity) {
        this.decoders = decoders;
        this.activity = activity;
    }

    @Override
    public void init(ProcessorContext<String, Step> context) {
        this.context = context;
        decoder = decoders.get();
        awaiting = new AwaitingSchema(context.getStateStore(StoreNames.AWAITING_SCHEMA));
        context.schedule(RETRY_INTERVAL, PunctuationType.WALL_CLOCK_TIME, now -> retry());
        context.schedule(TURN, PunctuationType.WALL_CLOCK_TIME, now -> awaiting.rotate(SCHEMAS_PER_RETRY));
    }

    @Override
    public void process(Record<SourceKey, byte[]> record) {
        RecordMetadata place = context.recordMetadata().orElseThrow();
        SourceRecord source = new SourceRecord(
                place.partition(),
                place.offset(),
                record.timestamp(),
                record.key().bytes(),
                record.headers(),
                record.value());
        try {
            forward(source);
        } catch (SchemaPendingException e) {
            awaiting.add(e.schema(), source);
        }
    }

    @Override
    public void close() {
        reportAwaited(0);
    }

    private void forward(SourceRecord source) {
        Step step;
        try {
            Event event = decoder.decode(source.headers(), source.value());
            long time = event.timestamp() == null
                    ? source.timestamp()
                    : event.timestamp().toEpochMilli();
            Timestamps.refuseIfFuture(time, context.currentSystemTimeMs());
            if (event.ballot().isBlank()) {
                activity.blank();
                return;
            }
            step = new Step.Arrival(event.poll(), event.ballot(), time, source.partition(), source.offset());
        } catch (BadEventException e) {
            step = new Step.Refusal(source, e.reason(), String.valueOf(e.getMessage()), false);
        } catch (SchemaPendingException | InterruptException e) {
            throw e;
        } catch (RuntimeException e) {
            // A fault of ours or of a parser's would otherwise meet this same record after every restart.
            step = new Step.Refusal(source, Reason.MALFORMED, "reading it failed with " + e, false);
        }
        context.forward(new Record<>("", step, 0));
    }

    private void retry() {
        if (awaiting.schemas() > 0) {
            awaiting.offer(this::tryAgain, SCHEMAS_PER_RETRY, BYTES_PER_RETRY);
            // No input record lies behind these, so no commit signal will follow them.
            context.forward(new Record<>("", new Step.Flush(), 0));
        }
        reportAwaited(awaiting.schemas());
    }

    private boolean tryAgain(SourceRecord source) {
        try {
            forward(source);
            return true;
        } catch (SchemaPendingException e) {
            return false;
        }
    }

    private void reportAwaited(int schemas) {
        activity.awaitingSchema((long) schemas - reportedSchemas);
        reportedSchemas = schemas;
    }
}
