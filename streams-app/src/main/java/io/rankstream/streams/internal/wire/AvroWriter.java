package io.rankstream.streams.internal.wire;

import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.util.function.Supplier;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serializer;

/** Writes a record in Confluent's wire format, which may add to its headers. */
@FunctionalInterface
public interface AvroWriter<T extends IndexedRecord> {
    byte[] write(Headers headers, T record);

    /** Through the serde that {@code avro.serde} names, or else through {@code ours}. */
    static <T extends IndexedRecord> AvroWriter<T> of(Settings settings, String topic, Supplier<Serializer<T>> ours) {
        if (settings.get(Setting.AVRO_SERDE).isPresent()) {
            NamedSerde named = new NamedSerde(settings.get(Setting.AVRO_SERDE).get(), settings.passThrough());
            return (headers, record) -> named.write(topic, headers, record);
        }
        Serializer<T> serializer = ours.get();
        serializer.configure(settings.passThrough(), false);
        return (headers, record) -> serializer.serialize(topic, headers, record);
    }
}
