package io.rankstream.streams.internal.topology;

import io.rankstream.streams.internal.events.SourceRecord;
import java.util.function.Supplier;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Puts each input record through a {@link Combiner}. It keeps the key, or {@link CommitSignal} would be repartitioned. */
final class Decoder implements FixedKeyProcessor<SourceKey, byte[], Step> {
    private final Supplier<Combiner> combiners;
    private FixedKeyProcessorContext<SourceKey, Step> context;
    private Combiner combiner;

    Decoder(Supplier<Combiner> combiners) {
        this.combiners = combiners;
    }

    @Override
    public void init(FixedKeyProcessorContext<SourceKey, Step> context) {
        this.context = context;
        // After a failed transaction the same instance starts again, and is given the ballots that it held again.
        combiner = combiners.get();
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
        Step step = combiner.take(source, context.currentSystemTimeMs());
        if (step != null) {
            context.forward(record.withValue(step).withTimestamp(0).withHeaders(new RecordHeaders()));
        }
    }
}
