package io.rankstream.streams.internal.events;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.rankstream.schemas.internal.LogicalType;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields of one JSON object, before it is known to be an event. */
final class JsonFields {
    /** An event's own fields, and then those that mark Kafka Connect's envelope or a change event of Debezium's. */
    private static final List<String> NOTED = List.of(
            "poll", "items", "weight", "timestamp", ConnectEnvelope.SCHEMA, ConnectEnvelope.PAYLOAD, "op", "after");

    private static final int OWN = 4;

    private @Nullable String poll;
    private @Nullable List<String> items;

    /** The tiers that inner arrays among the items give. They take precedence over the field {@code tiers}. */
    private int[] nesting = Tiers.NONE;

    private int[] tiers = Tiers.NONE;
    private long weight = 1;
    private @Nullable Instant timestamp;
    private @Nullable String id;
    private @Nullable String voter;
    private int seen;

    private JsonFields() {}

    /** Reads the object at the parser's current token, and leaves the parser at its closing brace. */
    static JsonFields read(JsonParser json, JsonTypes types) throws IOException {
        if (!json.isExpectedStartObjectToken()) {
            throw JsonValues.invalid("an event must be a JSON object", json);
        }
        JsonFields fields = new JsonFields();
        for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
            fields.note(field);
            if (json.nextToken() == JsonToken.VALUE_NULL) {
                continue;
            }
            switch (field) {
                case "poll" -> fields.poll = JsonValues.name(json, types.poll(), Event.POLL_RULE);
                case "items" -> fields.readItems(json, types.item());
                case "tiers" -> fields.tiers = tiers(json);
                case "weight" -> fields.weight = JsonValues.weight(json, types.weight());
                case "timestamp" -> fields.timestamp = JsonValues.timestamp(json, types.timestamp());
                case "id" -> fields.id = JsonValues.label(json, fields.id);
                case "voter" -> fields.voter = JsonValues.label(json, fields.voter);
                default -> json.skipChildren();
            }
        }
        return fields;
    }

    /** An event may have other fields of these names, so it is no envelope if it has items of its own. */
    boolean isConnectEnvelope() {
        return items == null && has(ConnectEnvelope.SCHEMA) && has(ConnectEnvelope.PAYLOAD);
    }

    Event toEvent(@Nullable String defaultPoll) {
        List<String> listed = listed();
        return Event.sent(
                named(defaultPoll),
                listed,
                nesting.length > 0 ? nesting : tiers,
                weight,
                timestamp,
                Labels.of(id, voter));
    }

    /** The event as the topology takes it, which spares the making of a {@code Ballot} unless there are ties. */
    DecodedEvent toDecoded() {
        if (nesting.length + tiers.length > 0) {
            return DecodedEvent.of(toEvent(null));
        }
        List<String> listed = listed();
        return DecodedEvent.of(named(null), listed, weight, timestamp, Labels.of(id, voter));
    }

    private List<String> listed() {
        if (items == null) {
            throw new BadEventException(
                    Reason.INVALID,
                    "the event has no 'items'" + (has("op") && has("after") ? Event.UNWRAP_ADVICE : ""));
        }
        return items;
    }

    private String named(@Nullable String defaultPoll) {
        String named = poll == null ? defaultPoll : poll;
        if (named == null) {
            throw new BadEventException(Reason.INVALID, "the event has no 'poll'");
        }
        return named;
    }

    private void note(String field) {
        int index = NOTED.indexOf(field);
        if (index >= 0) {
            if (index < OWN && (seen & (1 << index)) != 0) {
                throw new BadEventException(Reason.INVALID, "the field '" + field + "' is given twice");
            }
            seen |= 1 << index;
        }
    }

    private boolean has(String field) {
        return (seen & (1 << NOTED.indexOf(field))) != 0;
    }

    private void readItems(JsonParser json, LogicalType type) throws IOException {
        if (!json.isExpectedStartArrayToken()) {
            throw JsonValues.invalid(Event.ITEMS_RULE, json);
        }
        List<String> names = new ArrayList<>();
        BitSet tiedWithLast = new BitSet(0);
        while (json.nextToken() != JsonToken.END_ARRAY) {
            if (json.isExpectedStartArrayToken()) {
                for (int first = names.size(); json.nextToken() != JsonToken.END_ARRAY; ) {
                    tiedWithLast.set(names.size(), names.size() > first);
                    readName(json, type, names);
                }
            } else {
                readName(json, type, names);
            }
        }
        items = names;
        if (!tiedWithLast.isEmpty()) {
            nesting = new int[names.size()];
            Arrays.setAll(nesting, tiedWithLast::previousClearBit);
        }
    }

    private static void readName(JsonParser json, LogicalType type, List<String> names) throws IOException {
        names.add(JsonValues.name(json, type, Event.ITEM_RULE));
        Event.checkListed(names.size());
    }

    /** A field of this name that is no array of whole numbers is the sender's own, and is passed over. */
    private static int[] tiers(JsonParser json) throws IOException {
        IntArrayList tiers = new IntArrayList();
        boolean whole = json.isExpectedStartArrayToken();
        if (!whole) {
            json.skipChildren();
            return Tiers.NONE;
        }
        while (json.nextToken() != JsonToken.END_ARRAY) {
            whole &= json.hasToken(JsonToken.VALUE_NUMBER_INT) && json.getNumberType() == JsonParser.NumberType.INT;
            if (whole) {
                tiers.add(json.getIntValue());
                Event.checkListed(tiers.size());
            }
            json.skipChildren();
        }
        return whole ? tiers.toIntArray() : Tiers.NONE;
    }
}
