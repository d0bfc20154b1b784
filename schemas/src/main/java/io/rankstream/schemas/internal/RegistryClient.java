package io.rankstream.schemas.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.errors.SerializationException;

/**
 * The few calls to a Confluent-compatible registry that a serde needs. It caches nothing, and is thread-safe. A call
 * throws {@link RegistryUnavailableException} if it is worth repeating, and {@link SerializationException} if not.
 */
public final class RegistryClient {
    private static final int MOST_REFERENCES = 200;

    private final RegistryTransport transport;

    /** A schema under its id. */
    public record Registered(int id, Schema schema) {}

    public RegistryClient(Map<String, ?> config) {
        transport = new RegistryTransport(new RegistryAccess(config));
    }

    /** A boolean setting, given as text or as a value. */
    public static boolean flag(Map<String, ?> config, String key, boolean otherwise) {
        Object value = config.get(key);
        return value == null ? otherwise : (Boolean) ConfigDef.parseType(key, value, ConfigDef.Type.BOOLEAN);
    }

    public Schema schema(SchemaId id) {
        return parse(transport.call(id.path(), null, id.toString()), id.toString());
    }

    public Registered register(String subject, Schema schema) {
        return post(path(subject) + "/versions", subject, schema);
    }

    public Registered lookUp(String subject, Schema schema) {
        return post(path(subject), subject, schema);
    }

    public Registered latest(String subject) {
        String what = "the latest version of " + subject;
        JsonNode answer = transport.call(path(subject) + "/versions/latest", null, what);
        return new Registered(idIn(answer), parse(answer, what));
    }

    private Registered post(String path, String subject, Schema schema) {
        JsonNode body = JsonNodeFactory.instance.objectNode().put("schema", schema.toString());
        return new Registered(idIn(transport.call(path, body, schema.getName() + " under " + subject)), schema);
    }

    private static int idIn(JsonNode answer) {
        if (!answer.path("id").isInt()) {
            throw new RegistryUnavailableException("the schema registry's answer has no id");
        }
        return answer.path("id").intValue();
    }

    private Schema parse(JsonNode answer, String what) {
        // The registry has accepted this schema; a name or default that Java finds odd must not lose ballots.
        Schema.Parser parser = new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
        return parse(answer, what, parser, new HashSet<>());
    }

    private Schema parse(JsonNode answer, String what, Schema.Parser parser, Set<String> followed) {
        if (!answer.path("schema").isTextual()) {
            throw new RegistryUnavailableException("the schema registry's answer for " + what + " has no schema");
        }
        String type = answer.path("schemaType").asText("AVRO");
        if (!type.equals("AVRO")) {
            throw new SerializationException(what + " is " + type + ", not Avro");
        }
        for (JsonNode reference : answer.path("references")) {
            String subject = reference.path("subject").asText();
            int version = reference.path("version").asInt();
            String path = path(subject) + "/versions/" + (version < 0 ? "latest" : version + "?deleted=true");
            if (followed.add(path)) {
                if (followed.size() > MOST_REFERENCES) {
                    throw new SerializationException(what + " has over " + MOST_REFERENCES + " references");
                }
                parse(transport.call(path, null, subject + ", to which " + what + " refers"), what, parser, followed);
            }
        }
        try {
            return parser.parse(answer.path("schema").textValue());
        } catch (AvroRuntimeException | NullPointerException e) {
            // Avro reports an undefined name with a NullPointerException.
            throw new SerializationException(what + " is not a valid Avro schema: " + e.getMessage(), e);
        }
    }

    private static String path(String subject) {
        return "/subjects/" + URLEncoder.encode(subject, StandardCharsets.UTF_8).replace("+", "%20");
    }
}
