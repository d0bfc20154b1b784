package io.rankstream.streams.stored;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * A line of a {@code .records} file: the name of a store or a topic, a key and a value, the last two in hex.
 *
 * @param key empty for a record that has none
 */
@SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
public record StoredRecord(String place, byte[] key, byte[] value) {
    /** A file whose name ends in {@code .gz} is unpacked. */
    public static List<StoredRecord> read(Path file) {
        try (InputStream raw = Files.newInputStream(file);
                InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.split(" ", -1))
                    .map(parts -> new StoredRecord(
                            parts[0],
                            HexFormat.of().parseHex(parts[1]),
                            HexFormat.of().parseHex(parts[2])))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A store in memory, which holds those of the records that have its name. */
    static KeyValueStore<Bytes, byte[]> store(String name, List<StoredRecord> records) {
        KeyValueStore<Bytes, byte[]> store = Stores.inMemoryKeyValueStore(name).get();
        records.stream()
                .filter(record -> record.place().equals(name))
                .forEach(record -> store.put(Bytes.wrap(record.key()), record.value()));
        return store;
    }

    StoredRecord withValue(byte[] other) {
        return new StoredRecord(place, key, other);
    }
}
