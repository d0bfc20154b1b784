package io.rankstream.streams.internal.events;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Limit;
import io.rankstream.streams.internal.wire.Json;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An event as JSON, with the same rules on the topic, in a request and in a file. Fields that it does not know are
 * passed over, and a whole number may stand for a name. Every fault is a {@link BadEventException}.
 */
public final class EventJson {
    private static final List<String> FIELDS = List.of("poll", "items", "weight", "timestamp");

    private EventJson() {}

    /** Reads text that holds one event and nothing more. {@code defaultPoll} serves an event that names none. */
    public static Event parse(byte[] utf8, @Nullable String defaultPoll) {
        try (JsonParser json = Json.FACTORY.createParser(utf8)) {
            json.nextToken();
            Event event = read(json, defaultPoll);
            if (json.nextToken() != null) {
                throw new BadEventException(Reason.MALFORMED, "there is more after the JSON event");
            }
            return event;
        } catch (IOException e) {
            throw malformed(e);
        }
    }

    /** Reads the event at the parser's current token, and leaves the parser at its closing brace. */
    public static Event read(JsonParser json, @Nullable String defaultPoll) {
        try {
            return readObject(json, defaultPoll);
        } catch (IOException e) {
            throw malformed(e);
        } catch (IllegalArgumentException e) {
            throw BadEventException.of(e);
        }
    }

    /** A parser's complaint, without the excerpt and the hints for programmers that Jackson adds. */
    public static BadEventException malformed(IOException e) {
        if (e instanceof JsonProcessingException fault) {
            String cause = fault.getOriginalMessage()
                    .replaceAll("(?s) \\((start marker|for \\w+ starting).*|, from `[^`]*`|: enable `.*", "");
            JsonLocation at = fault.getLocation();
            return new BadEventException(
                    e instanceof StreamConstraintsException ? Reason.LIMIT : Reason.MALFORMED,
                    "bad JSON" + (at == null ? "" : " at column " + at.getColumnNr()) + ": " + cause);
        }
        return new BadEventException(Reason.MALFORMED, "bad JSON: " + e.getMessage());
    }

    /** One line, with no timestamp if the event has none. */
    public static String write(Event event) {
        return Json.text(json -> {
            json.writeStartObject();
            json.writeStringField("poll", event.poll());
            json.writeArrayFieldStart("items");
            for (String item : event.ballot().items()) {
                json.writeString(item);
            }
            json.writeEndArray();
            json.writeNumberField("weight", event.ballot().weight());
            if (event.timestamp() != null) {
                json.writeStringField("timestamp", event.timestamp().toString());
            }
            json.writeEndObject();
        });
    }

    private static Event readObject(JsonParser json, @Nullable String defaultPoll) throws IOException {
        if (!json.isExpectedStartObjectToken()) {
            throw invalid("an event must be a JSON object", json);
        }
        String poll = defaultPoll;
        List<String> items = null;
        long weight = 1;
        Instant timestamp = null;
        int seen = 0;
        for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
            int index = FIELDS.indexOf(field);
            if (index >= 0 && (seen & (1 << index)) != 0) {
                throw new BadEventException(Reason.INVALID, "the field '" + field + "' is given twice");
            }
            seen |= index < 0 ? 0 : 1 << index;
            if (json.nextToken() == JsonToken.VALUE_NULL) {
                continue;
            }
            switch (field) {
                case "poll" -> poll = name(json, "poll must be a string");
                case "items" -> items = items(json);
                case "weight" -> weight = weight(json);
                case "timestamp" -> timestamp = timestamp(json);
                default -> json.skipChildren();
            }
        }
        if (items == null || poll == null) {
            throw new BadEventException(Reason.INVALID, "the event has no '" + (items == null ? "items'" : "poll'"));
        }
        return new Event(poll, new Ballot(items, weight), timestamp);
    }

    private static List<String> items(JsonParser json) throws IOException {
        if (!json.isExpectedStartArrayToken()) {
            throw invalid("items must be an array of names", json);
        }
        List<String> items = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
            items.add(name(json, "an item must be a string"));
            Event.checkListed(items.size());
        }
        return items;
    }

    private static String name(JsonParser json, String rule) throws IOException {
        if (!json.hasToken(JsonToken.VALUE_STRING) && !json.hasToken(JsonToken.VALUE_NUMBER_INT)) {
            throw invalid(rule, json);
        }
        return json.getText();
    }

    private static long weight(JsonParser json) throws IOException {
        String rule = "weight must be a positive whole number";
        if (!json.currentToken().isNumeric()) {
            throw invalid(rule, json);
        }
        BigDecimal weight = json.getDecimalValue();
        if (weight.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
            throw new BadEventException(
                    Reason.LIMIT,
                    String.format(
                            "weight %s is over the limit of %d",
                            BadEventException.quote(json.getText()), Limit.WEIGHT.max()));
        }
        if (weight.compareTo(BigDecimal.ONE) < 0 || weight.stripTrailingZeros().scale() > 0) {
            throw invalid(rule, json);
        }
        return weight.longValue();
    }

    private static Instant timestamp(JsonParser json) throws IOException {
        if (json.hasToken(JsonToken.VALUE_STRING)) {
            return Timestamps.parse(json.getText());
        }
        // Python's time.time() * 1000 has a fraction. The cast clamps a huge value, which Event then refuses.
        if (json.currentToken().isNumeric()) {
            return Instant.ofEpochMilli((long) Math.floor(json.getDoubleValue()));
        }
        throw invalid("timestamp must be ISO-8601 text or epoch milliseconds", json);
    }

    private static BadEventException invalid(String rule, JsonParser json) throws IOException {
        JsonToken token = json.currentToken();
        String found;
        if (token == null) {
            found = "nothing";
        } else if (token.isStructStart()) {
            found = token == JsonToken.START_ARRAY ? "an array" : "an object";
        } else {
            found = (token == JsonToken.VALUE_STRING ? "the text " : "") + BadEventException.quote(json.getText());
        }
        return new BadEventException(Reason.INVALID, rule + ", not " + found);
    }
}
