package io.rankstream.formats.internal.source;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A JSON file's values: one a line, one after another, in an array, or in an array that an object wraps. A value is a
 * {@code Map}, a {@code List}, a {@code String}, a {@code Boolean} or a {@link Numeral}; a field that is null is left out.
 */
public final class JsonValues {
    /** Stands for a null in an array, and for a field that is given twice. */
    public static final Object UNUSABLE = new Object();

    private static final JsonFactory FACTORY = new JsonFactoryBuilder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(64).build())
            .build();
    private static final Pattern START = Pattern.compile("\\{\\s*+(\"|}|$)|\\[\\s*+([\\[{\"\\]]|\\d++\\s*+[,\\]]|$)");
    private static final Pattern ONE_VALUE = Pattern.compile("\\{.*}|\\[\\s*+[^\\s\\[{].*]");
    private static final Pattern WRAPPER = Pattern.compile(
            "(?i)ballots|votes|rankings|events|data|records|rows|responses|battles|comparisons|matches|games");

    /** A file of this size is parsed on a second thread. A pipe has no size, and so never is. */
    private static final long LARGE_FILE_BYTES = 1 << 22;

    private JsonValues() {}

    private record Line(long number, int length, Object value) {}

    /** A number, as it is written. */
    public record Numeral(String text, boolean isInteger) {}

    /** Takes the values in turn. */
    public interface Visitor {
        /** Returns whether to go on. */
        boolean value(long line, Object value);
    }

    /** Given in place of a value for a line that is no JSON, in a file of a value a line. */
    public record Broken(String cause) {}

    /** Whether these first lines are JSON. */
    public static boolean recognises(List<String> head) {
        return head.stream()
                .filter(line -> !line.startsWith("//"))
                .limit(1)
                .anyMatch(line -> START.matcher(line).lookingAt());
    }

    /** Whether the file has a value a line, so that a broken line spoils no other. */
    public static boolean isByLine(Source source) throws IOException {
        List<String> head = Lines.content(source.headLines()).stream()
                .filter(line -> !line.startsWith("//"))
                .limit(2)
                .toList();
        return head.stream().anyMatch(ONE_VALUE.asMatchPredicate())
                && !head.get(0).matches("\\[|\\{|\\[\\s*+\\{.*|\\[\\s*+\\[(?!.*],\\s*+\").*|\\{.*\\[");
    }

    public static void scan(Source source, Visitor visitor) throws IOException {
        if (isByLine(source)) {
            scanLines(source, visitor);
            return;
        }
        try (JsonParser json = FACTORY.createParser(source.text())) {
            try {
                boolean more = true;
                while (more && json.nextToken() != null) {
                    boolean outer =
                            json.getParsingContext().getNestingDepth() == 1 && json.hasToken(JsonToken.START_ARRAY);
                    more = outer
                            || json.hasToken(JsonToken.END_ARRAY)
                            || give(json.currentTokenLocation().getLineNr(), read(json), visitor);
                }
            } catch (JsonProcessingException e) {
                throw new BadLine(json.currentLocation().getLineNr(), complaint(e));
            }
        }
    }

    private static void scanLines(Source source, Visitor visitor) throws IOException {
        PlainJson plain = new PlainJson();
        try (Lines lines = new Lines(source)) {
            Input<Line> input = () -> nextLine(lines, plain);
            if (source.size() < LARGE_FILE_BYTES || Runtime.getRuntime().availableProcessors() == 1) {
                giveAll(input, visitor);
                return;
            }
            try (ReadAhead<Line> ahead = new ReadAhead<>(input, Line::length)) {
                giveAll(ahead, visitor);
            }
        }
    }

    private static void giveAll(Input<Line> lines, Visitor visitor) throws IOException {
        Line line = lines.next();
        while (line != null && give(line.number(), line.value(), visitor)) {
            line = lines.next();
        }
    }

    private static @Nullable Line nextLine(Lines lines, PlainJson plain) throws IOException {
        for (String text = lines.next(); text != null; text = lines.next()) {
            if (!text.startsWith("//")) {
                Object value = plain.read(text);
                return new Line(lines.number(), text.length(), value != null ? value : parse(text));
            }
        }
        return null;
    }

    /** The line's one value, or a {@link Broken}. */
    static Object parse(String line) throws IOException {
        try (JsonParser json = FACTORY.createParser(line)) {
            Object value = json.nextToken() == null ? UNUSABLE : read(json);
            return json.nextToken() == null ? value : new Broken("there is more after the JSON value");
        } catch (JsonProcessingException e) {
            return new Broken(complaint(e));
        }
    }

    private static boolean give(long line, Object value, Visitor visitor) {
        if (value instanceof Map<?, ?> fields && !fields.containsKey("items")) {
            for (Map.Entry<?, ?> field : fields.entrySet()) {
                if (field.getValue() instanceof List<?> list
                        && (WRAPPER.matcher(field.getKey().toString()).matches()
                                || (fields.size() == 1 && field.getKey().equals("results")))
                        && !list.isEmpty()
                        && list.stream().allMatch(one -> one instanceof Map || one instanceof List)
                        && Collections.disjoint(fields.keySet(), List.of("voter", "user", "voter_id", "user_id"))) {
                    return list.stream().allMatch(one -> visitor.value(line, one));
                }
            }
        }
        return visitor.value(line, value);
    }

    private static Object read(JsonParser json) throws IOException {
        if (json.hasToken(JsonToken.START_ARRAY)) {
            List<Object> list = new ArrayList<>();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                list.add(read(json));
            }
            return list;
        }
        if (json.hasToken(JsonToken.START_OBJECT)) {
            Map<String, Object> fields = new LinkedHashMap<>();
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                if (json.nextToken() != JsonToken.VALUE_NULL) {
                    fields.merge(name, read(json), (first, second) -> UNUSABLE);
                }
            }
            return fields;
        }
        return switch (json.currentToken()) {
            case VALUE_STRING -> json.getText();
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT ->
                new Numeral(json.getText(), json.hasToken(JsonToken.VALUE_NUMBER_INT));
            case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
            default -> UNUSABLE;
        };
    }

    /** Without Jackson's hints for programmers, and without the token that it quotes, which may be a voter's name. */
    private static String complaint(JsonProcessingException e) {
        return "bad JSON"
                + (e.getLocation() == null
                        ? ""
                        : " at column " + e.getLocation().getColumnNr()) + ": "
                + e.getOriginalMessage()
                        .replaceAll(
                                "(?s) \\((start marker|for \\w+ starting).*|, from `[^`]*`|: enable `.*|(?<=token) '[^']*'",
                                "");
    }
}
