package io.rankstream.streams.internal.polls;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rankstream.estimator.Effort;
import io.rankstream.estimator.Model;
import io.rankstream.streams.internal.events.BadEventException;
import io.rankstream.streams.internal.events.Command;
import io.rankstream.streams.internal.events.EventJson;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.settings.Identity;
import io.rankstream.streams.internal.settings.Omitted;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.text.Json;
import io.rankstream.streams.internal.text.Nearest;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A poll's definition, checked as far as it can be without the settings. Each fault is a {@link UserException} that
 * names the field.
 */
public final class Definition {
    public static final int MOST_BYTES = 256 << 10;

    private static final int LONGEST_TITLE = 200;
    private static final ObjectMapper JSON = JsonMapper.builder(Json.FACTORY.copy())
            .enable(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    /** The fields that stand for a setting. */
    private static final Map<String, Setting<?>> SETTINGS = Map.ofEntries(
            Map.entry("model", Setting.MODEL),
            Map.entry("t", Setting.MODEL_SIZE),
            Map.entry("cutoff", Setting.CUTOFF),
            Map.entry("effort", Setting.EFFORT),
            Map.entry("centre", Setting.CENTRE),
            Map.entry("items", Setting.ITEMS),
            Map.entry("identity", Setting.IDENTITY),
            Map.entry("omitted", Setting.OMITTED),
            Map.entry("blocs", Setting.BLOCS),
            Map.entry("windowSize", Setting.WINDOW_SIZE),
            Map.entry("ttl", Setting.POLL_TTL));

    private static final Map<String, List<String>> WORDS = Map.of(
            "model", Stream.of(Model.values()).map(Model::id).toList(),
            "effort", Stream.of(Effort.values()).map(Effort::id).toList(),
            "identity", Stream.of(Identity.values()).map(Identity::id).toList(),
            "omitted", Stream.of(Omitted.values()).map(Omitted::id).toList());

    private static final List<String> FIELDS = List.of(
            "title",
            "model",
            "t",
            "cutoff",
            "effort",
            "centre",
            "items",
            "strict",
            "identity",
            "omitted",
            "blocs",
            "windowSize",
            "closesAt",
            "ttl",
            "hideResults");

    /** Stands in for the definition of a poll that has none. */
    public static final Definition NONE = parse("{}");

    private final String json;
    private final Map<String, String> settings = new TreeMap<>();
    private @Nullable String title;
    private boolean strict;
    private boolean hidesResults;
    private long closesAt = Command.NEVER;

    private Definition(ObjectNode fields) {
        ObjectNode given = fields.objectNode();
        fields.properties().forEach(field -> {
            if (!FIELDS.contains(field.getKey())) {
                throw new UserException("a definition has no field " + BadEventException.quote(field.getKey())
                        + "; did you mean '" + Nearest.to(field.getKey(), FIELDS) + "'?");
            }
            if (!field.getValue().isNull()) {
                take(field.getKey(), field.getValue());
                given.set(field.getKey(), field.getValue());
            }
        });
        try {
            json = JSON.writeValueAsString(given);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("a tree can always be written", e);
        }
        refuseIfLong(json.getBytes(UTF_8).length);
    }

    public static Definition parse(String json) {
        return of(tree(json.getBytes(UTF_8)));
    }

    public static Definition of(ObjectNode fields) {
        return new Definition(fields);
    }

    /** The fields of a definition, not yet checked. */
    public static ObjectNode tree(byte[] json) {
        refuseIfLong(json.length);
        try {
            if (JSON.readTree(json) instanceof ObjectNode fields) {
                return fields;
            }
        } catch (MismatchedInputException e) {
            throw new UserException("a definition is one JSON object, which gives each field once", e);
        } catch (IOException e) {
            throw new UserException(String.valueOf(EventJson.malformed(e).getMessage()), e);
        }
        throw new UserException(
                "a definition is a JSON object, such as {\"title\": \"Lunch\", \"identity\": \"voter\"}");
    }

    /** The fields that were given, on one line. */
    public String json() {
        return json;
    }

    public @Nullable String title() {
        return title;
    }

    /** The settings that the definition changes, as text. */
    public Map<String, String> settings() {
        return Collections.unmodifiableMap(settings);
    }

    /** Whether HTTP keeps the poll's results from readers without the token, until the poll closes. */
    public boolean hidesResults() {
        return hidesResults;
    }

    boolean isStrict() {
        return strict;
    }

    /** Epoch milliseconds, or {@link Command#NEVER}. */
    long closesAt() {
        return closesAt;
    }

    /** A message about settings, in the words of the fields that stand for them. */
    static String inFieldWords(String message) {
        return message.replace("window.size", "windowSize").replace("poll.ttl", "ttl");
    }

    private void take(String field, JsonNode value) {
        switch (field) {
            case "title" -> title = title(value);
            case "strict" -> strict = flag(field, value);
            case "hideResults" -> hidesResults = flag(field, value);
            case "closesAt" -> closesAt = time(value);
            case "centre", "items" -> settings.put(field, value.isTextual() ? value.textValue() : names(field, value));
            default -> settings.put(Objects.requireNonNull(SETTINGS.get(field)).key(), word(field, value));
        }
    }

    private static boolean flag(String field, JsonNode value) {
        require(value.isBoolean(), field, "true or false");
        return value.booleanValue();
    }

    private static String word(String field, JsonNode value) {
        require(
                value.isTextual() || (value.isNumber() && Double.isFinite(value.doubleValue())),
                field,
                "text or a number");
        String text = value.isTextual()
                ? value.textValue()
                : value.decimalValue().stripTrailingZeros().toPlainString();
        List<String> words = WORDS.get(field);
        if (words != null && !words.contains(text.toLowerCase(Locale.ROOT))) {
            throw new UserException(field + " cannot be " + BadEventException.quote(text) + "; did you mean '"
                    + Nearest.to(text, words) + "'? It takes " + String.join(", ", words));
        }
        return text;
    }

    private static String title(JsonNode value) {
        String text = value.asText();
        require(
                value.isTextual()
                        && !text.isBlank()
                        && text.codePointCount(0, text.length()) <= LONGEST_TITLE
                        && UTF_8.newEncoder().canEncode(text),
                "title",
                "text of 1 to " + LONGEST_TITLE + " characters");
        return text;
    }

    /** Writes an array of names in the form that a setting lists them in. */
    private static String names(String field, JsonNode value) {
        require(
                value.isArray() && value.valueStream().allMatch(name -> name.isTextual() || name.isIntegralNumber()),
                field,
                "an array of names");
        return value.valueStream()
                .map(name -> '"' + name.asText().replace("\"", "\"\"") + '"')
                .collect(Collectors.joining(","));
    }

    private static long time(JsonNode value) {
        String expected = "an ISO-8601 time with its offset, such as 2026-03-01T18:00:00Z";
        try {
            OffsetDateTime time = OffsetDateTime.parse(value.asText());
            require(time.getYear() >= 1 && time.getYear() <= 9999, "closesAt", expected);
            return time.toInstant().toEpochMilli();
        } catch (DateTimeException e) {
            throw new UserException(
                    "closesAt must be " + expected + ", not " + BadEventException.quote(value.asText()), e);
        }
    }

    private static void require(boolean holds, String field, String expected) {
        if (!holds) {
            throw new UserException(field + " must be " + expected);
        }
    }

    private static void refuseIfLong(int bytes) {
        if (bytes > MOST_BYTES) {
            throw new UserException("the definition is over the limit of 256 KiB");
        }
    }
}
