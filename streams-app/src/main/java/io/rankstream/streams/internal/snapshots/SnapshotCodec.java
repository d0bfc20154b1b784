package io.rankstream.streams.internal.snapshots;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.schemas.ModelSnapshotSerde;
import io.rankstream.schemas.SnapshotWarning;
import io.rankstream.schemas.internal.ConfluentKeys;
import io.rankstream.schemas.internal.Frame;
import io.rankstream.schemas.internal.GeneratedClasses;
import io.rankstream.streams.internal.bytes.Pieces;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.registry.AvroWriter;
import io.rankstream.streams.internal.registry.NamedSerde;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** Snapshots as they lie on their topic: Avro in Confluent's wire format, or JSON. */
public final class SnapshotCodec {
    private SnapshotCodec() {}

    /** A record's value, and the headers that go with it. */
    @SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
    public record Encoded(Headers headers, byte[] value) {}

    /** Refuses settings under which no snapshot could be written, or which our serde would have to ignore. */
    public static void checkWritable(Settings settings) {
        if (settings.get(Setting.OUTPUT_FORMAT).equals("avro") && !settings.hasRegistry()) {
            throw new UserException("Avro snapshots need a registry: set schema.registry.url, or output.format=json");
        }
        AvroWriter.checkSettings(settings);
    }

    /** Writes in {@code output.format}. Thread-safe. */
    public static final class Writer {
        /** Writes JSON, whatever the settings. */
        public static final Writer JSON = new Writer(Settings.of(Map.of(Setting.OUTPUT_FORMAT.key(), "json")));

        private final AvroWriter<ModelSnapshot> format;

        public Writer(Settings settings) {
            if (settings.get(Setting.OUTPUT_FORMAT).equals("json")) {
                format = (headers, snapshot) -> SnapshotJson.write(snapshot).getBytes(StandardCharsets.UTF_8);
            } else {
                checkWritable(settings);
                format = AvroWriter.of(settings, settings.get(Setting.TOPIC_SNAPSHOTS), ModelSnapshotSerde::new);
            }
        }

        /** A snapshot that is too large for a record has its lists of items cut, in place, with a warning. */
        public Encoded write(ModelSnapshot snapshot) {
            List<SnapshotWarning> warnings = snapshot.getWarnings();
            while (true) {
                Headers headers = new RecordHeaders();
                byte[] value = format.write(headers, snapshot);
                int listed = snapshot.getCentre().size();
                if (value.length <= Pieces.LARGEST_VALUE || listed <= 1) {
                    return new Encoded(headers, value);
                }
                cut(snapshot, Math.max(1, (int) (0.95 * listed * Pieces.LARGEST_VALUE / value.length)), warnings);
            }
        }

        private static void cut(ModelSnapshot snapshot, int keep, List<SnapshotWarning> warnings) {
            String message = String.format(
                    Locale.ROOT,
                    "Only the first %,d of the %,d items are listed, to fit a Kafka record. The fit used them all.",
                    keep,
                    snapshot.getItems());
            snapshot.setCentre(snapshot.getCentre().subList(0, keep));
            snapshot.setRanks(first(keep, snapshot.getRanks()));
            if (snapshot.getScores() != null) {
                snapshot.setScores(first(keep, snapshot.getScores()));
            }
            if (snapshot.getBlocs() != null) {
                snapshot.getBlocs().forEach(bloc -> bloc.setCentre(first(keep, bloc.getCentre())));
            }
            if (snapshot.getStageLaws() != null) {
                snapshot.setStageLaws(first(keep, snapshot.getStageLaws()).stream()
                        .map(law -> first(keep, law))
                        .toList());
            }
            snapshot.setWarnings(Stream.concat(warnings.stream(), Stream.of(new SnapshotWarning("centre-cut", message)))
                    .toList());
        }

        private static <T> List<T> first(int most, List<T> list) {
            return list.subList(0, Math.min(most, list.size()));
        }
    }

    /** Reads either format, whatever {@code output.format} is now. */
    public static final class Reader {
        private final BiFunction<Headers, byte[], ModelSnapshot> avro;
        private final boolean readsHeader;

        public Reader(Settings settings) {
            readsHeader = ConfluentKeys.readsHeader(settings.passThrough());
            String topic = settings.get(Setting.TOPIC_SNAPSHOTS);
            if (settings.get(Setting.AVRO_SERDE).isPresent()) {
                NamedSerde named =
                        new NamedSerde(settings.get(Setting.AVRO_SERDE).get(), settings.passThrough());
                avro = (headers, value) -> resolve(named.read(topic, headers, value));
            } else if (settings.hasRegistry()) {
                ModelSnapshotSerde serde = new ModelSnapshotSerde();
                serde.configure(settings.passThrough(), false);
                avro = (headers, value) -> serde.deserialize(topic, headers, value);
            } else {
                avro = (headers, value) -> {
                    throw new SerializationException("it is Avro, and schema.registry.url is not set");
                };
            }
        }

        public ModelSnapshot read(Headers headers, byte[] value) {
            Frame frame = readsHeader ? Frame.of(headers, value) : Frame.inFrontOf(value);
            return frame == null ? SnapshotJson.read(value) : avro.apply(headers, value);
        }

        private static ModelSnapshot resolve(NamedSerde.PlainAvro plain) {
            try {
                return new SpecificDatumReader<ModelSnapshot>(
                                plain.schema(), ModelSnapshot.getClassSchema(), GeneratedClasses.INSTANCE)
                        .read(null, DecoderFactory.get().binaryDecoder(plain.bytes(), null));
            } catch (IOException e) {
                throw new SerializationException("not a snapshot: " + e.getMessage(), e);
            }
        }
    }
}
