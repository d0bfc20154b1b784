package io.rankstream.streams.internal.events;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import io.rankstream.estimator.Ballot;
import io.rankstream.streams.internal.text.Json;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An event as JSON, with the same rules on the topic, in a request and in a file. Fields that it does not know are
 * passed over, and a whole number may stand for a name. Every fault is a {@link BadEventException}.
 */
public final class EventJson {
    private EventJson() {}

    /** Reads text that holds one event and nothing more. {@code defaultPoll} serves an event that names none. */
    public static Event parse(byte[] utf8, @Nullable String defaultPoll) {
        try {
            return onlyObject(utf8, 0, JsonTypes.PLAIN).toEvent(defaultPoll);
        } catch (IOException e) {
            throw malformed(e);
        } catch (BadEventException e) {
            throw withoutLabels(e);
        }
    }

    /** Reads the event at the parser's current token, and leaves the parser at its closing brace. */
    public static Event read(JsonParser json, @Nullable String defaultPoll) {
        try {
            return JsonFields.read(json, JsonTypes.PLAIN).toEvent(defaultPoll);
        } catch (IOException e) {
            throw malformed(e);
        } catch (BadEventException e) {
            throw withoutLabels(e);
        }
    }

    /** Reads a record's value from {@code start} on. On the topic, an event may be in Kafka Connect's envelope. */
    static DecodedEvent parseRecord(byte[] value, int start, JsonTypes types) {
        try {
            JsonFields fields = onlyObject(value, start, types);
            return fields.isConnectEnvelope() ? ConnectEnvelope.read(value, start) : fields.toDecoded();
        } catch (IOException e) {
            throw malformed(e);
        } catch (BadEventException e) {
            throw withoutLabels(e);
        }
    }

    /** Whether the bytes from {@code start} on are one JSON object. Nearly all Avro fails at its first byte. */
    static boolean isObject(byte[] value, int start) {
        int first = start;
        while (first < value.length && Character.isWhitespace(value[first])) {
            first++;
        }
        if (first == value.length || value[first] != '{') {
            return false;
        }
        try (JsonParser json = Json.FACTORY.createParser(value, start, value.length - start)) {
            json.nextToken();
            return json.skipChildren().nextToken() == null;
        } catch (IOException e) {
            return false;
        }
    }

    /** A parser's complaint, without the excerpt and the hints for programmers that Jackson adds, and with no part of an id or a voter. */
    public static BadEventException malformed(IOException e) {
        if (e instanceof JsonProcessingException fault) {
            String cause = fault.getOriginalMessage()
                    .replaceAll("(?s) \\((start marker|for \\w+ starting).*|, from `[^`]*`|: enable `.*", "");
            if (isInLabel(fault)) {
                cause = LabelText.withoutToken(cause);
            }
            JsonLocation at = fault.getLocation();
            return new BadEventException(
                    e instanceof StreamConstraintsException ? Reason.LIMIT : Reason.MALFORMED,
                    "bad JSON" + (at == null ? "" : " at column " + at.getColumnNr()) + ": " + cause);
        }
        return new BadEventException(Reason.MALFORMED, "bad JSON: " + e.getMessage());
    }

    /** One line, with no timestamp, id or voter if the event has none. */
    public static String write(Event event) {
        return Json.text(json -> {
            json.writeStartObject();
            json.writeStringField("poll", event.poll());
            json.writeArrayFieldStart("items");
            writeItems(event.ballot(), json);
            json.writeEndArray();
            json.writeNumberField("weight", event.ballot().weight());
            if (event.timestamp() != null) {
                json.writeStringField("timestamp", event.timestamp().toString());
            }
            if (event.labels().id() != null) {
                json.writeStringField("id", event.labels().id());
            }
            if (event.labels().voter() != null) {
                json.writeStringField("voter", event.labels().voter());
            }
            json.writeEndObject();
        });
    }

    /** A tie is an inner array. */
    private static void writeItems(Ballot ballot, JsonGenerator json) throws IOException {
        if (!ballot.hasTies()) {
            for (String item : ballot.items()) {
                json.writeString(item);
            }
            return;
        }
        for (List<String> group : ballot.groups()) {
            if (group.size() == 1) {
                json.writeString(group.get(0));
            } else {
                json.writeArray(group.toArray(String[]::new), 0, group.size());
            }
        }
    }

    private static boolean isInLabel(JsonProcessingException fault) {
        if (fault.getProcessor() instanceof JsonParser json) {
            for (JsonStreamContext at = json.getParsingContext(); at != null; at = at.getParent()) {
                if (at.getCurrentName() != null && LabelText.isLabel(at.getCurrentName())) {
                    return true;
                }
            }
        }
        return false;
    }

    /** A refusal may quote a string, and that string may be a whole event that was encoded twice. */
    private static BadEventException withoutLabels(BadEventException refusal) {
        return new BadEventException(refusal.reason(), LabelText.hide(String.valueOf(refusal.getMessage()), true));
    }

    private static JsonFields onlyObject(byte[] utf8, int start, JsonTypes types) throws IOException {
        try (JsonParser json = Json.FACTORY.createParser(utf8, start, utf8.length - start)) {
            json.nextToken();
            JsonFields fields = JsonFields.read(json, types);
            if (json.nextToken() != null) {
                throw new BadEventException(Reason.MALFORMED, "there is more after the JSON event");
            }
            return fields;
        }
    }
}
