package io.rankstream.streams.internal.events;

import io.rankstream.schemas.internal.Frame;
import io.rankstream.schemas.internal.RegistryClient;
import io.rankstream.schemas.internal.SchemaId;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.wire.NamedSerde;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a record of the input topic, be it Avro in Confluent's wire format or JSON. Not thread-safe. */
public final class EventDecoder {
    private static final Logger LOG = LoggerFactory.getLogger(EventDecoder.class);
    private static final long NAMED_SERDE_REST_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final String topic;
    private final @Nullable WriterSchemas schemas;
    private final @Nullable NamedSerde named;
    private final EventAvro avro = new EventAvro();
    private @Nullable SchemaId lastId;
    private @Nullable Schema lastSchema;
    private long namedRestsUntil = System.nanoTime();

    private EventDecoder(String topic, @Nullable WriterSchemas schemas, @Nullable NamedSerde named) {
        this.topic = topic;
        this.schemas = schemas;
        this.named = named;
    }

    /** Makes decoders that share what they learn from the registry. */
    public static Supplier<EventDecoder> factory(Settings settings) {
        String topic = settings.get(Setting.TOPIC_RANKINGS);
        NamedSerde named = settings.get(Setting.AVRO_SERDE)
                .map(name -> new NamedSerde(name, settings.passThrough()))
                .orElse(null);
        WriterSchemas schemas = named == null && settings.hasRegistry()
                ? new WriterSchemas(new RegistryClient(settings.passThrough())::schema)
                : null;
        return () -> new EventDecoder(topic, schemas, named);
    }

    /** Throws {@link BadEventException} for a bad record, and {@link SchemaPendingException} for one to try again. */
    public DecodedEvent decode(Headers headers, byte @Nullable [] value) {
        if (value == null || value.length == 0) {
            throw new BadEventException(Reason.EMPTY, "the record has no value");
        }
        Frame frame;
        try {
            frame = Frame.of(headers, value);
        } catch (SerializationException e) {
            throw new BadEventException(Reason.MALFORMED, "bad Avro: " + e.getMessage());
        }
        if (frame == null) {
            return DecodedEvent.of(EventJson.parse(value, null));
        }
        return named == null
                ? avro.read(schema(frame.schema()), value, frame.start())
                : decodeWith(named, frame.schema(), headers, value);
    }

    private Schema schema(SchemaId id) {
        if (schemas == null) {
            throw new BadEventException(Reason.UNKNOWN_SCHEMA, "it is Avro, and schema.registry.url is not set");
        }
        if (lastSchema == null || !id.equals(lastId)) {
            lastSchema = schemas.get(id);
            lastId = id;
        }
        return lastSchema;
    }

    private DecodedEvent decodeWith(NamedSerde serde, SchemaId id, Headers headers, byte[] value) {
        // That serde asks the registry on this thread, so after an outage it is left alone for a while.
        if (System.nanoTime() - namedRestsUntil < 0) {
            throw new SchemaPendingException(id);
        }
        NamedSerde.PlainAvro plain;
        try {
            // A deserializer may change the headers, and a record that is kept needs them as they came.
            plain = serde.read(topic, new RecordHeaders(headers.toArray()), value);
        } catch (RuntimeException e) {
            if (!NamedSerde.isOutage(e)) {
                throw new BadEventException(Reason.MALFORMED, "avro.serde cannot read it: " + e.getMessage());
            }
            LOG.warn("Keeping Avro events until their schema can be had: {}", e.getMessage());
            namedRestsUntil = System.nanoTime() + NAMED_SERDE_REST_NANOS;
            throw new SchemaPendingException(id);
        }
        return avro.read(plain.schema(), plain.bytes(), 0);
    }
}
