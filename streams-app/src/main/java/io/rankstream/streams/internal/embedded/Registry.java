package io.rankstream.streams.internal.embedded;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rankstream.schemas.internal.SubjectNames;
import io.rankstream.streams.internal.embedded.RegistryFile.Entry;
import io.rankstream.streams.internal.embedded.RegistryFile.Reference;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/**
 * Subjects and versions of Avro and JSON schemas, and Avro's compatibility, by Confluent's rules. Nothing is ever
 * deleted. All contexts share one series of ids, so an id means the same under any subject.
 */
final class Registry {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Path file;
    private volatile RegistryFile stored;

    /** One version of a subject. */
    record Version(String subject, int version, int id) {}

    Registry(Path file) {
        this.file = file;
        this.stored = RegistryFile.read(file);
    }

    static UUID guid(Entry entry) {
        StringBuilder identity = new StringBuilder(entry.holdsAvro() ? "" : entry.schemaType()).append(entry.schema());
        entry.references().forEach(to -> identity.append('\n').append(List.of(to.name(), to.subject(), to.version())));
        return UUID.nameUUIDFromBytes(identity.toString().getBytes(StandardCharsets.UTF_8));
    }

    Entry schema(int id) {
        if (id < 1 || id > stored.schemas().size()) {
            throw new RegistryError(RegistryError.NO_SCHEMA, "Schema " + id + " not found");
        }
        return stored.schemas().get(id - 1);
    }

    int idOf(String guid) {
        return IntStream.rangeClosed(1, stored.schemas().size())
                .filter(id -> guid(schema(id)).toString().equalsIgnoreCase(guid))
                .findFirst()
                .orElseThrow(() -> new RegistryError(RegistryError.NO_SCHEMA, "Schema " + guid + " not found"));
    }

    Set<String> subjects() {
        return stored.subjects().keySet();
    }

    /** {@code number} counts from 1, and -1 is the latest. */
    Version version(String subject, int number) {
        List<Integer> ids = ids(subject);
        int version = number == -1 ? ids.size() : number;
        if (version < 1 || version > ids.size()) {
            throw new RegistryError(RegistryError.NO_VERSION, "Version " + number + " not found");
        }
        return new Version(subject, version, ids.get(version - 1));
    }

    Version lookUp(String subject, Entry entry) {
        int index = ids(subject).indexOf(find(entry));
        if (index < 0) {
            throw new RegistryError(RegistryError.NO_SCHEMA, "Schema not found");
        }
        return version(subject, index + 1);
    }

    synchronized Version register(String subject, Entry entry) {
        List<Integer> ids = new ArrayList<>(stored.subjects().getOrDefault(subject, List.of()));
        int id = find(entry);
        if (!ids.contains(id)) {
            List<String> conflicts = conflicts(subject, entry);
            if (!conflicts.isEmpty()) {
                throw new RegistryError(RegistryError.INCOMPATIBLE, String.join("; ", conflicts));
            }
            List<Entry> schemas = new ArrayList<>(stored.schemas());
            if (id > schemas.size()) {
                schemas.add(entry);
            }
            ids.add(id);
            save(RegistryFile.of(schemas, with(stored.subjects(), subject, ids), stored.levels()));
        }
        return version(subject, ids.indexOf(id) + 1);
    }

    /** Why the schema cannot be the subject's next version; empty if it can. Only Avro is compared, and only with Avro. */
    List<String> conflicts(String subject, Entry entry) {
        if (!entry.holdsAvro()) {
            return List.of();
        }
        String level = level(subject);
        List<Integer> ids = stored.subjects().getOrDefault(subject, List.of()).stream()
                .filter(id -> schema(id).holdsAvro())
                .toList();
        Schema proposed = parse(entry);
        List<String> conflicts = new ArrayList<>();
        for (int id : level.endsWith("_TRANSITIVE") ? ids : ids.subList(Math.max(0, ids.size() - 1), ids.size())) {
            if (level.matches("(BACKWARD|FULL).*")) {
                addConflicts(proposed, parse(schema(id)), conflicts);
            }
            if (level.matches("(FORWARD|FULL).*")) {
                addConflicts(parse(schema(id)), proposed, conflicts);
            }
        }
        return conflicts;
    }

    /** The subject "" stands for all, and a context's prefix for all in that context. */
    String level(String subject) {
        return Stream.of(subject, SubjectNames.contextOf(subject), "")
                .map(stored.levels()::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("BACKWARD");
    }

    synchronized void setLevel(String subject, String level) {
        if (!level.matches("NONE|(BACKWARD|FORWARD|FULL)(_TRANSITIVE)?")) {
            throw new RegistryError(RegistryError.INVALID_LEVEL, "Invalid compatibility level");
        }
        save(RegistryFile.of(stored.schemas(), stored.subjects(), with(stored.levels(), subject, level)));
    }

    private void save(RegistryFile changed) {
        changed.write(file);
        stored = changed;
    }

    private List<Integer> ids(String subject) {
        List<Integer> ids = stored.subjects().get(subject);
        if (ids == null) {
            throw new RegistryError(RegistryError.NO_SUBJECT, "Subject '" + subject + "' not found");
        }
        return ids;
    }

    /** The id of the same schema, however it is laid out, or else the next id. */
    private int find(Entry entry) {
        Object wanted = meaning(entry);
        int known = stored.schemas().size();
        return IntStream.rangeClosed(1, known)
                .filter(id -> schema(id).references().equals(entry.references())
                        && meaning(schema(id)).equals(wanted))
                .findFirst()
                .orElse(known + 1);
    }

    /** Returns a value that is equal for any two texts of one schema. */
    private Object meaning(Entry entry) {
        if (entry.holdsAvro()) {
            return parse(entry).toString();
        }
        try {
            JsonNode tree = JSON.readTree(entry.schema());
            if (tree.isObject() || tree.isBoolean()) {
                return tree;
            }
            throw new RegistryError(RegistryError.INVALID_SCHEMA, "Invalid schema: a JSON Schema is an object");
        } catch (JsonProcessingException e) {
            throw new RegistryError(RegistryError.INVALID_SCHEMA, "Invalid schema: " + e.getOriginalMessage());
        }
    }

    private Schema parse(Entry entry) {
        try {
            return parse(entry, new Schema.Parser().setValidateDefaults(false), new HashSet<>());
        } catch (RuntimeException e) {
            // Avro's parser throws several kinds, some of them the JDK's own.
            throw new RegistryError(RegistryError.INVALID_SCHEMA, "Invalid schema: " + e.getMessage());
        }
    }

    private Schema parse(Entry entry, Schema.Parser parser, Set<Integer> followed) {
        for (Reference reference : entry.references()) {
            int id = version(reference.subject(), reference.version()).id();
            if (followed.add(id)) {
                parse(schema(id), parser, followed);
            }
        }
        return parser.parse(entry.schema());
    }

    private static void addConflicts(Schema reader, Schema writer, List<String> conflicts) {
        SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getResult()
                .getIncompatibilities()
                .forEach(fault ->
                        conflicts.add(fault.getType() + " at " + fault.getLocation() + ": " + fault.getMessage()));
    }

    private static <V> Map<String, V> with(Map<String, V> map, String key, V value) {
        Map<String, V> changed = new TreeMap<>(map);
        changed.put(key, value);
        return changed;
    }
}
