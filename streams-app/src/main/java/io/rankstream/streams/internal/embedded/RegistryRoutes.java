package io.rankstream.streams.internal.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import io.rankstream.streams.internal.embedded.RegistryFile.Entry;
import io.rankstream.streams.internal.embedded.RegistryFile.Reference;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The part of Confluent's REST interface that serializers use, and its compatibility settings. */
final class RegistryRoutes {
    private final Registry registry;

    RegistryRoutes(Registry registry) {
        this.registry = registry;
    }

    /** What to answer as JSON. {@code path} is the decoded segments. */
    Object answer(String method, List<String> path, JsonNode body) {
        List<String> names = new ArrayList<>();
        return switch (method + " " + shape(path, names)) {
            case "GET " -> Map.of();
            case "GET schemas/types" -> List.of("AVRO");
            case "GET schemas/ids/*" -> describe(number(names.get(0), RegistryError.NO_SCHEMA));
            case "GET schemas/guids/*" -> describe(registry.idOf(names.get(0)));
            case "GET subjects" -> registry.subjects();
            case "GET subjects/*/versions" ->
                IntStream.rangeClosed(1, registry.version(names.get(0), -1).version())
                        .toArray();
            case "GET subjects/*/versions/*" -> describe(version(names.get(0), names.get(1)));
            case "POST subjects/*/versions" -> describe(registry.register(names.get(0), entry(body)));
            case "POST subjects/*" -> describe(registry.lookUp(names.get(0), entry(body)));
            case "POST compatibility/subjects/*/versions", "POST compatibility/subjects/*/versions/latest" -> {
                List<String> conflicts = registry.conflicts(names.get(0), entry(body));
                yield Map.of("is_compatible", conflicts.isEmpty(), "messages", conflicts);
            }
            case "GET config", "GET config/*" -> Map.of("compatibilityLevel", registry.level(String.join("", names)));
            case "PUT config", "PUT config/*" -> {
                String level = body.path("compatibility").asText();
                registry.setLevel(String.join("", names), level);
                yield Map.of("compatibility", level);
            }
            default -> throw new RegistryError(404, "The embedded registry has no such route");
        };
    }

    /** The path with a star for each segment that is the caller's to choose, which goes into {@code names}. */
    private static String shape(List<String> path, List<String> names) {
        List<String> shape = new ArrayList<>();
        for (String segment : path) {
            String before = String.join("/", shape);
            boolean chosen =
                    before.matches("(compatibility/)?subjects|subjects/\\*/versions|schemas/(ids|guids)|config");
            if (chosen) {
                names.add(segment);
            }
            shape.add(chosen ? "*" : segment.replaceAll("[*/]", "?"));
        }
        return String.join("/", shape);
    }

    private Registry.Version version(String subject, String version) {
        return registry.version(
                subject, version.equals("latest") ? -1 : number(version, RegistryError.INVALID_VERSION));
    }

    private Map<String, Object> describe(Registry.Version version) {
        Map<String, Object> answer = describe(version.id());
        answer.put("subject", version.subject());
        answer.put("version", version.version());
        return answer;
    }

    private Map<String, Object> describe(int id) {
        Entry entry = registry.schema(id);
        Map<String, Object> answer = new LinkedHashMap<>();
        answer.put("id", id);
        answer.put("guid", Registry.guid(entry).toString());
        answer.put("schemaType", "AVRO");
        answer.put("schema", entry.schema());
        if (!entry.references().isEmpty()) {
            answer.put("references", entry.references());
        }
        return answer;
    }

    private Entry entry(JsonNode body) {
        if (!body.path("schema").isTextual()
                || !body.path("schemaType").asText("AVRO").equals("AVRO")) {
            throw new RegistryError(RegistryError.INVALID_SCHEMA, "The embedded registry takes an Avro 'schema'");
        }
        List<Reference> references = new ArrayList<>();
        for (JsonNode reference : body.path("references")) {
            // "Latest" is pinned now, or the schema would change under its id.
            Registry.Version to = registry.version(
                    reference.path("subject").asText(),
                    reference.path("version").asInt());
            references.add(new Reference(reference.path("name").asText(), to.subject(), to.version()));
        }
        return new Entry(body.path("schema").textValue(), references);
    }

    private static int number(String text, int errorCode) {
        try {
            return Integer.parseInt(text);
        } catch (NumberFormatException e) {
            throw new RegistryError(errorCode, "'" + text + "' is not a number");
        }
    }
}
