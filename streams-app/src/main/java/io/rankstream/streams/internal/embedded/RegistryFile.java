package io.rankstream.streams.internal.embedded;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.rankstream.streams.internal.bytes.StoredFormat;
import io.rankstream.streams.internal.faults.FailureException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that the embedded registry holds, as it lies in its one JSON file. Version 2 adds a {@code schemaType} to each
 * schema that is not Avro. A file with no such schema stays at version 1, so that an earlier release can still open it.
 *
 * @param schemas in the order of their ids, which start at 1
 * @param subjects for each subject, the id of each version
 * @param levels the compatibility level of each subject that has its own, and under "" that of the rest
 */
record RegistryFile(int format, List<Entry> schemas, Map<String, List<Integer>> subjects, Map<String, String> levels) {
    private static final StoredFormat FORMAT = new StoredFormat("schema registry file", 2);
    private static final int AVRO_ONLY = 1;
    private static final ObjectMapper JSON = JsonMapper.builder()
            .defaultSetterInfo(JsonSetter.Value.forValueNulls(Nulls.FAIL, Nulls.FAIL))
            .build();

    /** A schema, whose {@code schemaType} is null for Avro, and otherwise {@link #JSON_SCHEMA}. */
    record Entry(
            String schema,
            List<Reference> references,

            @JsonInclude(JsonInclude.Include.NON_NULL) @JsonSetter(nulls = Nulls.SET) @Nullable
            String schemaType) {
        static final String JSON_SCHEMA = "JSON";

        boolean holdsAvro() {
            return schemaType == null;
        }
    }

    record Reference(String name, String subject, int version) {}

    static RegistryFile of(List<Entry> schemas, Map<String, List<Integer>> subjects, Map<String, String> levels) {
        int format = schemas.stream().allMatch(Entry::holdsAvro) ? AVRO_ONLY : FORMAT.version();
        return new RegistryFile(format, schemas, subjects, levels);
    }

    static RegistryFile read(Path file) {
        if (!Files.exists(file)) {
            return of(List.of(), Map.of(), Map.of());
        }
        try {
            JsonNode content = JSON.readTree(file.toFile());
            FORMAT.check(content.path("format").asInt());
            return JSON.treeToValue(content, RegistryFile.class);
        } catch (IOException e) {
            throw FailureException.because("cannot read " + file, e);
        }
    }

    /**
     * Replaces the file in one step, and has it on disk before returning, since a ballot whose schema is lost cannot be
     * read.
     */
    void write(Path file) {
        Path next = file.resolveSibling(file.getFileName() + ".new");
        try {
            Files.write(next, JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(this));
            try (FileChannel written = FileChannel.open(next, StandardOpenOption.WRITE)) {
                written.force(true);
            }
            Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw FailureException.because("cannot write " + file, e);
        }
        syncFolder(file.toAbsolutePath().resolveSibling("."));
    }

    private static void syncFolder(Path folder) {
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        } catch (IOException e) {
            // Windows cannot open a folder, and does not need to.
        }
    }
}
