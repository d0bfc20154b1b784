package io.rankstream.schemas;

import io.rankstream.schemas.internal.Frame;
import io.rankstream.schemas.internal.GeneratedClasses;
import io.rankstream.schemas.internal.RegistryClient;
import io.rankstream.schemas.internal.RegistryClient.Registered;
import io.rankstream.schemas.internal.SchemaId;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads one kind of record in Confluent's wire format. It serves as a {@code value.serializer}, a
 * {@code value.deserializer} or a Streams serde, and is thread-safe once {@linkplain #configure configured}.
 *
 * <p>For a fault of the record itself it throws {@link SerializationException}. While the registry is down or refusing
 * it throws {@link RetriableException}: a producer hands that to the callback and the future of {@code send}, and a
 * consumer gives it as the cause of a {@code RecordDeserializationException}. Such a record is sound, so try it again.
 *
 * @param <T> the generated class
 */
public abstract class RegistrySerde<T extends SpecificRecord> implements Serde<T>, Serializer<T>, Deserializer<T> {
    private final Class<T> type;
    private final Schema schema;
    private final DatumWriter<T> writer;
    private final Map<String, Registered> byTopic = new ConcurrentHashMap<>();
    private final Map<SchemaId, DatumReader<T>> readers = new ConcurrentHashMap<>();
    private volatile @Nullable RegistryClient registry;
    private volatile boolean autoRegister;
    private volatile boolean useLatest;

    RegistrySerde(Class<T> type, Schema schema) {
        this.type = type;
        this.schema = schema;
        this.writer = new SpecificDatumWriter<>(schema, GeneratedClasses.INSTANCE);
    }

    /**
     * Takes Confluent's keys, of which only {@code schema.registry.url} is needed. Kafka's clients call this for a class
     * that their settings name; call it yourself on an instance that you make.
     *
     * @throws ConfigException for a missing or bad setting, or if {@code isKey} is true
     */
    @Override
    public void configure(Map<String, ?> configs, boolean isKey) {
        if (isKey) {
            throw new ConfigException(getClass().getSimpleName() + " is for values; the key of a record is text");
        }
        registry = new RegistryClient(configs);
        autoRegister = RegistryClient.flag(configs, "auto.register.schemas", true);
        // As with Confluent's serializer, registering comes before using the latest version.
        useLatest = !autoRegister && RegistryClient.flag(configs, "use.latest.version", false);
        byTopic.clear();
        readers.clear();
    }

    @Override
    public byte @Nullable [] serialize(String topic, @Nullable T value) {
        if (value == null) {
            return null;
        }
        Registered target = byTopic.computeIfAbsent(topic, name -> schemaFor(name + "-value"));
        ByteArrayOutputStream out = new ByteArrayOutputStream(256);
        out.writeBytes(Frame.prefix(target.id()));
        try {
            if (useLatest) {
                writeAs(target.schema(), value, out);
            } else {
                writer.write(value, EncoderFactory.get().directBinaryEncoder(out, null));
            }
        } catch (IOException | RuntimeException e) {
            throw new SerializationException("cannot write this " + schema.getName() + ": " + e.getMessage(), e);
        }
        return out.toByteArray();
    }

    @Override
    public @Nullable T deserialize(String topic, byte @Nullable [] bytes) {
        return deserialize(topic, new RecordHeaders(), bytes);
    }

    @Override
    public @Nullable T deserialize(String topic, Headers headers, byte @Nullable [] bytes) {
        if (bytes == null) {
            return null;
        }
        Frame frame = Frame.of(headers, bytes);
        if (frame == null) {
            throw new SerializationException("the record is not in Confluent's wire format");
        }
        DatumReader<T> reader = readers.computeIfAbsent(
                frame.schema(),
                id -> new SpecificDatumReader<>(registry().schema(id), schema, GeneratedClasses.INSTANCE));
        try {
            return reader.read(null, decoder(bytes, frame.start()));
        } catch (IOException | AvroRuntimeException | IndexOutOfBoundsException | UnsupportedOperationException e) {
            throw new SerializationException("the record cannot be read as a " + schema.getName() + ": " + e, e);
        }
    }

    @Override
    public Serializer<T> serializer() {
        return this;
    }

    @Override
    public Deserializer<T> deserializer() {
        return this;
    }

    @Override
    public void close() {
        // The client keeps no connection of its own.
    }

    private Registered schemaFor(String subject) {
        if (useLatest) {
            return registry().latest(subject);
        }
        return autoRegister
                ? registry().register(subject, published())
                : registry().lookUp(subject, published());
    }

    /** The .avsc file itself. The generated class adds Java's string hints, which a registry takes for a change. */
    private Schema published() {
        try (InputStream file = type.getResourceAsStream(schema.getName() + ".avsc")) {
            return new Schema.Parser().parse(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Avro maps one schema to another only while reading, so the value goes through a reader. */
    private void writeAs(Schema target, T value, ByteArrayOutputStream out) throws IOException {
        ByteArrayOutputStream own = new ByteArrayOutputStream();
        writer.write(value, EncoderFactory.get().directBinaryEncoder(own, null));
        Object mapped = new GenericDatumReader<>(schema, target).read(null, decoder(own.toByteArray(), 0));
        new GenericDatumWriter<>(target).write(mapped, EncoderFactory.get().directBinaryEncoder(out, null));
    }

    private static BinaryDecoder decoder(byte[] bytes, int start) {
        return DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null);
    }

    private RegistryClient registry() {
        RegistryClient configured = registry;
        if (configured == null) {
            throw new IllegalStateException("call configure, with schema.registry.url, before using this serde");
        }
        return configured;
    }
}
