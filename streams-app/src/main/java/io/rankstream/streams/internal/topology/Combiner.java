package io.rankstream.streams.internal.topology;

import io.rankstream.streams.internal.events.SourceRecord;
import java.util.function.Supplier;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Puts each input record through a {@link Gatherer}. It keeps the key, or {@link CommitSignal} would be repartitioned. */
final class Combiner implements FixedKeyProcessor<SourceKey, byte[], Step> {
    private final Supplier<Gatherer> gatherers;
    private FixedKeyProcessorContext<SourceKey, Step> context;
    private Gatherer gatherer;

    Combiner(Supplier<Gatherer> gatherers) {
        this.gatherers = gatherers;
    }

    @Override
    public void init(FixedKeyProcessorContext<SourceKey, Step> context) {
        // A user's own app need not have taken our properties.
        Engine.requireExactlyOnce(context.appConfigs());
        this.context = context;
        // After a failed transaction the same instance starts again, and is given the ballots that it held again.
        gatherer = gatherers.get();
    }

    @Override
    public void process(FixedKeyRecord<SourceKey, byte[]> record) {
        RecordMetadata place = context.recordMetadata().orElseThrow();
        SourceRecord source = new SourceRecord(
                place.partition(),
                place.offset(),
                record.timestamp(),
                record.key().bytes(),
                record.headers(),
                record.value());
        Step step = gatherer.take(source, context.currentSystemTimeMs());
        if (step != null) {
            context.forward(record.withValue(step).withTimestamp(0).withHeaders(new RecordHeaders()));
        }
    }
}
