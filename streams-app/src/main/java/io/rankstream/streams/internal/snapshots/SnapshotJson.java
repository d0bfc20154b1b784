package io.rankstream.streams.internal.snapshots;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.schemas.internal.GeneratedClasses;
import io.rankstream.streams.internal.text.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificData;
import org.jspecify.annotations.Nullable;

/** A snapshot as plain JSON: the schema's fields, without the type names that Avro's own JSON puts around unions. */
public final class SnapshotJson {
    private SnapshotJson() {}

    /** Writes the snapshot on one line. */
    public static String write(ModelSnapshot snapshot) {
        return Json.text(json -> write(snapshot, json));
    }

    /** Reads what {@link #write} wrote, in this release or another; throws IllegalArgumentException for all else. */
    public static ModelSnapshot read(byte[] utf8) {
        try (JsonParser json = Json.FACTORY.createParser(utf8)) {
            json.nextToken();
            return (ModelSnapshot) readRecord(ModelSnapshot.getClassSchema(), json);
        } catch (IOException | AvroRuntimeException e) {
            throw new IllegalArgumentException("not a snapshot: " + e.getMessage(), e);
        }
    }

    private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
        // Most values are names and whole numbers. They come first, since a failed test for an interface is slow.
        if (value instanceof String text) {
            json.writeString(text);
        } else if (value instanceof Integer number) {
            json.writeNumber(number);
        } else if (value instanceof Long number) {
            json.writeNumber(number);
        } else if (value instanceof IndexedRecord record) {
            json.writeStartObject();
            for (Schema.Field field : record.getSchema().getFields()) {
                json.writeFieldName(field.name());
                write(record.get(field.pos()), json);
            }
            json.writeEndObject();
        } else if (value instanceof List<?> list) {
            json.writeStartArray();
            for (Object element : list) {
                write(element, json);
            }
            json.writeEndArray();
        } else {
            json.writeObject(value);
        }
    }

    private static @Nullable Object read(Schema schema, JsonParser json) throws IOException {
        return switch (schema.getType()) {
            case UNION ->
                json.hasToken(JsonToken.VALUE_NULL)
                        ? null
                        : read(schema.getTypes().get(1), json);
            case RECORD -> readRecord(schema, json);
            case ARRAY -> readArray(schema.getElementType(), json);
            case STRING -> expect(JsonToken.VALUE_STRING, json).getText();
            case INT -> Integer.valueOf(json.getIntValue());
            case LONG -> Long.valueOf(json.getLongValue());
            case DOUBLE -> Double.valueOf(json.getDoubleValue());
            case BOOLEAN -> json.getBooleanValue();
            default -> throw new IllegalStateException("a snapshot has no " + schema.getType());
        };
    }

    private static IndexedRecord readRecord(Schema schema, JsonParser json) throws IOException {
        expect(JsonToken.START_OBJECT, json);
        SpecificData data = GeneratedClasses.INSTANCE;
        IndexedRecord record = (IndexedRecord) data.newRecord(null, schema);
        boolean[] given = new boolean[schema.getFields().size()];
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            Schema.Field field = schema.getField(name);
            if (field == null) {
                json.skipChildren();
            } else {
                record.put(field.pos(), read(field.schema(), json));
                given[field.pos()] = true;
            }
        }
        for (Schema.Field field : schema.getFields()) {
            if (!given[field.pos()]) {
                record.put(field.pos(), data.deepCopy(field.schema(), data.getDefaultValue(field)));
            }
        }
        return record;
    }

    private static List<@Nullable Object> readArray(Schema element, JsonParser json) throws IOException {
        expect(JsonToken.START_ARRAY, json);
        List<@Nullable Object> list = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
            list.add(read(element, json));
        }
        return list;
    }

    private static JsonParser expect(JsonToken token, JsonParser json) throws IOException {
        if (!json.hasToken(token)) {
            throw new IOException("expected " + token + ", found " + json.currentToken());
        }
        return json;
    }
}
