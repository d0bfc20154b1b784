package io.rankstream.streams.stored;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rankstream.streams.internal.embedded.EmbeddedRegistry;
import io.rankstream.streams.internal.settings.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * The files in {@code stored/v2}, which never change. They are one application, stopped in the middle of its work.
 *
 * <ul>
 *   <li>{@code rankings.jsonl} is its input topic. A line is a record's value, unless its field {@code bytes} has the
 *       value in hex. The field {@code command} is that header in hex, and {@code "counts": false} marks a ballot that
 *       was deleted or refused. A line with a {@code partition} stands for ballots that are only on the shuffle here.
 *   <li>The {@code .records} files have its stores and its other topics. The place {@value #IN_FLIGHT} is the part of
 *       the shuffle that had not been read. The registry was down, so the last few input records were set aside.
 *   <li>{@code snapshots.jsonl} has five of its snapshots, and {@code links.jsonl} has the vote links that it handed
 *       out, each with what its holder was offered and voted for.
 * </ul>
 */
public final class VersionTwo {
    public static final Path FOLDER = Path.of("src/test/resources/stored/v2");

    static final String IN_FLIGHT = "in-flight";
    /** A few minutes after it stopped. */
    static final Instant RESTART = Instant.parse("2026-03-01T12:10:00Z");

    static final List<StoredRecord> RECORDS = Stream.of(
                    "app.records", "pieces.records.gz", "in-flight.records", "layout.records")
            .flatMap(name -> StoredRecord.read(FOLDER.resolve(name)).stream())
            .toList();
    static final List<JsonNode> INPUT = lines("rankings.jsonl");

    private VersionTwo() {}

    /** The settings that it ran under, but for the model, which was the default. */
    static Settings settings() {
        return Settings.of(Map.of(
                "output.format", "json",
                "model", "mallows",
                "window.advance", "1d",
                "window.zone", "Europe/Paris",
                "window.origin", "2026-01-05T06:00"));
    }

    /** A registry with its schemas, on a copy of their file. */
    static EmbeddedRegistry registry(Path scratch) throws IOException {
        return EmbeddedRegistry.start(Files.copy(FOLDER.resolve("schemas.json"), scratch.resolve("schemas.json")), 0);
    }

    static List<StoredRecord> in(String place) {
        return RECORDS.stream().filter(record -> record.place().equals(place)).toList();
    }

    /** The headers of the commands on its input topic. */
    static List<byte[]> commands() {
        return INPUT.stream()
                .filter(line -> line.has("command"))
                .map(line -> hex(line, "command"))
                .toList();
    }

    /** Gives the input topic's first partition to an app, from its start. */
    static void replayInput(RestoredApp app) {
        for (JsonNode line : INPUT) {
            Headers headers = new RecordHeaders();
            if (line.has("command")) {
                headers.add("rankstream.command", hex(line, "command"));
            }
            if (!line.has("partition")) {
                byte[] value =
                        line.has("bytes") ? hex(line, "bytes") : line.toString().getBytes(UTF_8);
                app.pipe(RestoredApp.INPUT, null, value, headers);
            }
        }
    }

    /** Gives an app the chosen records of the shuffle that had been read, and then all that had not. */
    static void replayShuffle(RestoredApp app, List<StoredRecord> records, Predicate<StoredRecord> chosen) {
        records.stream()
                .filter(record -> record.place().equals(RestoredApp.SHUFFLE)
                        ? chosen.test(record)
                        : record.place().equals(IN_FLIGHT))
                .forEach(record -> app.pipe(RestoredApp.SHUFFLE, record.key(), record.value(), new RecordHeaders()));
    }

    static byte[] hex(JsonNode line, String field) {
        return HexFormat.of().parseHex(line.get(field).textValue());
    }

    static List<JsonNode> lines(String file) {
        try (MappingIterator<JsonNode> lines = new ObjectMapper()
                .readerFor(JsonNode.class)
                .readValues(FOLDER.resolve(file).toFile())) {
            return lines.readAll();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
